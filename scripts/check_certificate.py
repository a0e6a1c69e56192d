#!/usr/bin/env python3
"""Check paradd certificates without trusting paradd: Python 3.9 or later, and no packages.

usage: check_certificate.py FILE...

Prints one line for each file. The exit status is 0 if all are right, 1 if one is wrong, and 2 if one cannot be read.
docs/formats.md defines the six formats, and docs/theory.md says why each check is a proof.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, count, islice
from math import gcd, lcm
from operator import add
from typing import Any, NamedTuple, Union

# A coordinate is an int wherever it can be, since arithmetic on a Fraction is far slower.
Number = Union[int, Fraction]
Vector = tuple[Number, ...]
Integers = tuple[int, ...]
# For each carry, the carries that are one step away, each with the indices of the input digits that allow that step.
Steps = list[dict[int, frozenset[int]]]

FORMATS_WITH_FRACTIONS = ("paradd-adder/2", "paradd-barrier/1")
CONVERTER_KEYS = {"input", "anticipation", "memory", "carry", "next", "classes", "formula"}

MAX_CARRIES = 200_000
MAX_PARTIAL_SUMS = 2**20
MAX_ANTICIPATION = 64
MAX_CONVERTER_ANTICIPATION = 1000
MAX_CONVERTERS = 1000
# The rest hold in the formats with fractions.
MAX_DEGREE = 32
MAX_RING_BITS = 256
MAX_COORDINATE_BITS = 8192
MAX_DENOMINATOR_BITS = 4096
MAX_RULE_DEGREE = 8192
MAX_RULE_BITS = 2**17
MAX_GRAPH_BITS = 2**30
MAX_WEIGHTS = 2**16
MAX_DECIMAL_PLACES = 40_000


class Refused(Exception):
    """The certificate proves nothing."""


def demand(condition: object, otherwise: str) -> None:
    if not condition:
        raise Refused(otherwise)


def listed(values: Any) -> list[Any]:
    demand(isinstance(values, list), "expected a list")
    return list(values)


def integers(values: Any) -> Integers:
    demand(isinstance(values, list) and all(type(v) is int for v in values), "expected a list of integers")
    return tuple(values)


def natural(value: Any) -> int:
    demand(type(value) is int and value >= 0, "expected an integer that is not negative")
    return int(value)


def rational(value: Any) -> Number:
    if type(value) is int:
        return value
    is_fraction = isinstance(value, str) and re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", value)
    demand(is_fraction, 'a coordinate must be an integer or a fraction such as "3/2"')
    demand(all(len(part) <= MAX_DECIMAL_PLACES for part in value.split("/")), "a fraction is past the limit of places")
    fraction = Fraction(value)
    return fraction.numerator if fraction.denominator == 1 else fraction


def common_denominator(elements: Iterable[Vector]) -> int:
    common = 1
    for denominator in {c.denominator for element in elements for c in element}:
        common = lcm(common, denominator)
        demand(common.bit_length() <= MAX_DENOMINATOR_BITS, f"a denominator has more than {MAX_DENOMINATOR_BITS} bits")
    return common


def numerator_bits(x: Vector) -> int:
    """The most bits in the common denominator, and in a numerator over it."""
    common = lcm(*(c.denominator for c in x))
    return max(n.bit_length() for n in [common, *(int(c * common) for c in x)])


def fits(x: Vector, bits: int) -> bool:
    """Refuses too large a denominator."""
    common_denominator([x])
    return numerator_bits(x) <= bits


def height(x: Vector) -> Number:
    return max(max(x), -min(x))


def spell(x: Vector) -> str:
    return f"({', '.join(map(str, x))})"


def plus(x: Vector, y: Vector, factor: int = 1) -> Vector:
    return tuple(a + factor * b for a, b in zip(x, y))


def convolve(f: Sequence[Any], g: Sequence[Any]) -> list[Any]:
    product: list[Any] = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        for j, b in enumerate(g):
            product[i + j] += a * b
    return product


def divide_modulo(f: Sequence[int], g: Sequence[int], p: int) -> tuple[list[int], list[int]]:
    """The quotient and the remainder modulo the prime p. The remainder has no zeros at its top."""
    rest, quotient = list(f), []
    inverse = pow(g[-1], -1, p)
    while len(rest) >= len(g):
        quotient.append(rest.pop() * inverse % p)
        for place, c in enumerate(g[:-1], len(rest) + 1 - len(g)):
            rest[place] -= quotient[-1] * c
    rest = [c % p for c in rest]
    while rest and rest[-1] == 0:
        rest.pop()
    return quotient[::-1], rest


def shared_factor(f: list[int], g: list[int], exponent: int, power_of_x: int, p: int) -> list[int]:
    """The monic greatest common divisor of f and g^exponent - x^power_of_x, modulo the prime p."""
    power = [1]
    for bit in bin(exponent)[2:]:
        square = convolve(power, power)
        power = divide_modulo(convolve(square, g) if bit == "1" else square, f, p)[1]
    power += [0, 0]
    power[power_of_x] -= 1
    other = divide_modulo(power, f, p)[1]
    while other:
        f, other = other, divide_modulo(f, other, p)[1]
    return divide_modulo(f, f[-1:], p)[0]


def split_evenly(f: list[int], degree: int, p: int) -> list[list[int]]:
    """The factors of a product of distinct irreducible ones of this degree, by Cantor and Zassenhaus's method."""
    if len(f) <= degree + 1:
        return [f] if len(f) > 1 else []
    parts = (shared_factor(f, [a, 1], p**degree // 2, 0, p) for a in count())
    part = next(part for part in parts if 1 < len(part) < len(f))
    return split_evenly(part, degree, p) + split_evenly(divide_modulo(f, part, p)[0], degree, p)


def factors_modulo(f: list[int], p: int) -> list[list[int]]:
    """The irreducible factors of a monic polynomial modulo the prime p, each as often as it divides."""
    factors = []
    degree = 1
    while 2 * degree < len(f):
        for factor in split_evenly(shared_factor(f, [0, 1], p**degree, 1, p), degree, p):
            while not divide_modulo(f, factor, p)[1]:
                factors.append(factor)
                f = divide_modulo(f, factor, p)[0]
        degree += 1
    return factors + [f] if len(f) > 1 else factors


def primes_above(bits: int) -> Iterator[int]:
    """Primes k * 2^bits + 1 with k < 2^bits, each proved by Proth's theorem."""
    candidates = ((k << bits) + 1 for k in range(1, 2**bits))
    return (p for p in candidates if any(pow(a, p // 2, p) == p - 1 for a in (3, 5, 7)))


def is_reducible(ring: Integers) -> bool:
    """By Mignotte's bound, the coefficients of a factor are less than half of a prime as large as these.

    So a factor is a product of factors modulo the prime, with each coefficient taken nearest to 0.
    """
    bits = max(16, len(ring) + sum(map(abs, ring)).bit_length())
    # A prime with few factors leaves few products to try.
    options = ((factors_modulo(list(ring), p), p) for p in islice(primes_above(bits), 3))
    factors, p = min(options, key=lambda option: len(option[0]))

    def product(chosen: Iterable[list[int]]) -> list[int]:
        total = [1]
        for factor in chosen:
            total = [(c + p // 2) % p - p // 2 for c in convolve(total, factor)]
        return total

    for size in range(1, len(factors) // 2 + 1):
        for places in combinations(range(len(factors)), size):
            others = (factor for place, factor in enumerate(factors) if place not in places)
            if convolve(product(factors[place] for place in places), product(others)) == list(ring):
                return True
    return False


class System:
    """The base and alphabet that a certificate speaks of. An element is its coordinates in 1, omega, omega^2, ..."""

    def __init__(self, document: dict[str, Any]) -> None:
        self.allows_fractions = document["format"] in FORMATS_WITH_FRACTIONS
        self.ring = self.polynomial(document["ring"])
        demand(len(self.ring) > 1 and self.ring[-1] == 1, "the ring needs a monic polynomial of degree 1 or more")
        self.degree = len(self.ring) - 1
        if self.allows_fractions:
            demand(self.degree <= MAX_DEGREE, f"the degree of the ring is past the limit of {MAX_DEGREE}")
            demand(fits(self.ring, MAX_RING_BITS), f"a coefficient of the ring has more than {MAX_RING_BITS} bits")
        self.zero = self.integer(0)
        self.base = self.element(document["base"])
        self.digit_list = self.digits(document["alphabet"])
        self.alphabet = set(self.digit_list)
        self.block = 1
        if document.get("unblocked") is not None:
            self.check_blocks(document["unblocked"])
            self.block = document["unblocked"]["block"]

    def polynomial(self, values: Any) -> Integers:
        return integers(list(map(rational, listed(values))) if self.allows_fractions else values)

    def integer(self, n: int) -> Vector:
        return (n,) + (0,) * (self.degree - 1)

    def element(self, values: Any) -> Vector:
        x: Vector
        if self.allows_fractions:
            x = tuple(map(rational, listed(values)))
            demand(fits(x, MAX_COORDINATE_BITS), f"a coordinate has more than {MAX_COORDINATE_BITS} bits")
        else:
            x = integers(values)
        demand(len(x) == self.degree, f"an element needs {self.degree} coordinates")
        return x

    def digits(self, values: Any) -> list[Vector]:
        digits = [self.element(digit) for digit in listed(values)]
        demand(self.zero in digits, "0 must be a digit and an input digit")
        return digits

    def times(self, x: Vector, y: Vector) -> Vector:
        product = convolve(x, y)
        while len(product) > self.degree:
            top = product.pop()
            for i in range(self.degree):
                product[len(product) - self.degree + i] -= top * self.ring[i]
        return tuple(product)

    def shifted(self, digits: list[Vector], places: int) -> list[Vector]:
        """The digits multiplied by base^places."""
        power = self.integer(1)
        for _ in range(places):
            power = self.times(self.base, power)
            is_small = not self.allows_fractions or numerator_bits(power) <= MAX_COORDINATE_BITS
            demand(is_small, f"a power of the base has more than {MAX_COORDINATE_BITS} bits")
        return [self.times(power, digit) for digit in digits]

    def check_blocks(self, unblocked: dict[str, Any]) -> None:
        base, digits = self.element(unblocked["base"]), [self.element(digit) for digit in unblocked["alphabet"]]
        demand(1 <= natural(unblocked["block"]) <= 64, "the block length must be from 1 to 64")
        power, blocks = self.integer(1), {self.zero}
        for _ in range(unblocked["block"]):
            power = self.times(base, power)
            blocks = {plus(self.times(base, block), digit) for block in blocks for digit in digits}
            demand(len(blocks) <= len(self.alphabet), "there are more blocks than digits in the alphabet")
        demand((power, blocks) == (self.base, self.alphabet), "the blocks do not give the base and the alphabet")

    def reciprocal(self) -> tuple[Vector, int]:
        """An element y with integer coordinates, and an integer n > 0, such that base * y = n.

        They come from Newton's identities and Cayley-Hamilton, for the base with its denominators cleared.
        """
        denominator = common_denominator([self.base])
        whole = tuple(int(c * denominator) for c in self.base)
        units = [tuple(int(i == j) for j in range(self.degree)) for i in range(self.degree)]
        cofactor = self.integer(1)
        for step in range(1, self.degree):
            product = self.times(whole, cofactor)
            trace = sum(self.times(product, unit)[i] for i, unit in enumerate(units))
            cofactor = plus(product, self.integer(trace // step), -1)
        product = self.times(whole, cofactor)
        norm = int(product[0])
        demand(norm != 0 and product == self.integer(norm), "one cannot divide by the base")
        factor = denominator if norm > 0 else -denominator
        return tuple(factor * c for c in cofactor), abs(norm)

    def passes(self, inputs: list[set[Vector]]) -> list[int] | None:
        """How many passes each converter runs in one addition, given its input digits. None if they do not add.

        A digit d is an increment of a converter if A + d lies among its input digits. A pass adds 0 wherever it adds
        nothing else, so a converter is of use only if 0 is one of its increments.
        """
        offers = [[d for d in self.digit_list if all(plus(a, d) in taken for a in self.alphabet)] for taken in inputs]
        # An increment goes to the converter that has most, so that one which adds at once is used alone.
        ranking = sorted((k for k, offer in enumerate(offers) if self.zero in offer), key=lambda k: -len(offers[k]))
        once: dict[Vector, Vector] = {}
        for converter in ranking:
            for increment in offers[converter]:
                once.setdefault(increment, tuple(int(k == converter) for k in range(len(inputs))))
        limit = 2 * max(map(height, self.alphabet))
        # For each sum of increments, how often the first shortest way to it uses each converter.
        uses = dict(once)
        frontier = list(once)
        while not uses.keys() >= self.alphabet:
            if not frontier or len(uses) > MAX_PARTIAL_SUMS:
                return None
            earlier, frontier = frontier, []
            for x in earlier:
                for increment in once:
                    total = plus(x, increment)
                    if total not in uses and height(total) <= limit:
                        uses[total] = plus(uses[x], once[increment])
                        frontier.append(total)
        return [int(max(needs)) for needs in zip(*(uses[digit] for digit in self.alphabet))]

    def what_it_rules_out(self, digits: list[Vector], scope: str) -> str:
        within_sums = all(any(plus(w, a, -1) in self.alphabet for a in self.alphabet) for w in digits)
        what = "addition" if within_sums else "conversion of these input digits"
        verdict = f"impossible: no parallel {what} with {scope}"
        if is_reducible(self.ring):
            verdict += ", but only for polynomials modulo `ring`: that is reducible, "
            verdict += "so the proof says nothing about any number as base"
        return verdict


def anticipation_of(keys: dict[str, Any], limit: int) -> int:
    anticipation = natural(keys["anticipation"])
    demand(anticipation <= limit, f"the anticipation is past the limit of {limit}")
    return anticipation


class Converter(NamedTuple):
    """A machine or a formula that was found right. A formula has no states."""

    digits: list[Vector]
    anticipation: int
    memory: int
    states: int


def what_they_add(system: System, converters: list[Converter]) -> str:
    passes = system.passes([set(converter.digits) for converter in converters])
    # Each pass widens the stretch of positions that decide a digit by so many.
    reaches = [max(converter.memory, converter.anticipation) for converter in converters]
    if passes is None:
        verdict = "converter: only converts its input digits, which are too few to add"
        locality = 1 + max(reaches)
    else:
        verdict = "adder: adds at once" if sum(passes) == 1 else f"adder: adds in {sum(passes)} passes"
        locality = 1 + sum(runs * reach for runs, reach in zip(passes, reaches))
    verdict += f", memory {max(converter.memory for converter in converters)}"
    if all(converter.states for converter in converters):
        verdict += f", {sum(converter.states for converter in converters)} states"
    anticipation = max(converter.anticipation for converter in converters)
    if anticipation > 0 and system.allows_fractions:
        verdict += f", anticipation {anticipation}, locality {locality * system.block}"
    return verdict


def last_moves(rows: list[Integers], column: int, further: int) -> set[tuple[int, int]]:
    """The moves that can come last when, from any state, this column is read and then so many further ones."""
    if further == 0:
        return {(state, row[column]) for state, row in enumerate(rows)}
    states = {row[column] for row in rows}
    for _ in range(further - 1):
        states = set().union(*(rows[state] for state in states))
    return {(state, target) for state in states for target in rows[state]}


def least_memory(carry: list[Vector], rows: list[Integers], claimed: int) -> int:
    # Two states are in one group after k rounds if no word of k digits tells their carries apart.
    groups: list[object] = list(carry)
    for memory in range(min(claimed, len(rows)) + 1):
        if len(set(groups)) == 1:
            return memory
        first_with: dict[tuple[object, ...], int] = {}
        groups = [first_with.setdefault(tuple(groups[t] for t in row), s) for s, row in enumerate(rows)]
    raise Refused(f"the last {claimed} digits do not decide the carry")


def check_machine(system: System, keys: dict[str, Any], anticipation: int, classes: Any) -> Converter:
    digits = system.digits(keys["input"])
    carry = [system.element(q) for q in listed(keys["carry"])]
    rows = [integers(row) for row in listed(keys["next"])]
    if classes is None:
        columns, entering, delay = tuple(range(len(digits))), system.shifted(digits, anticipation), 0
    else:
        columns, entering, delay = integers(classes), digits, anticipation
        demand(len(columns) == len(digits) and min(columns) >= 0, "`classes` needs a column for each input digit")
    width = max(columns) + 1
    demand(carry and len(rows) == len(carry), "`carry` and `next` need one entry for each state")
    demand(all(len(row) == width for row in rows), f"a row of `next` needs {width} entries")
    demand(all(min(row) >= 0 for row in rows), "`next` names a negative state")
    # A column that no digit reads plays no part.
    place_of = {column: place for place, column in enumerate(sorted(set(columns)))}
    if len(place_of) < width:
        rows = [tuple(row[column] for column in place_of) for row in rows]
        columns = tuple(place_of[column] for column in columns)
    demand(all(max(row) < len(rows) for row in rows), "`next` names a state that is not there")
    demand(carry[0] == system.zero and rows[0][columns[digits.index(system.zero)]] == 0, "zeros must not carry")

    digits_in_column: dict[int, list[Vector]] = {}
    for column, digit in zip(columns, entering):
        digits_in_column.setdefault(column, []).append(digit)
    times_base = {q: system.times(system.base, q) for q in set(carry)}
    for column, members in digits_in_column.items():
        for carry_in, carry_out in {(carry[s], carry[t]) for s, t in last_moves(rows, column, delay)}:
            change = plus(carry_in, times_base[carry_out], -1)
            for digit in members:
                written = plus(digit, change)
                if written not in system.alphabet:
                    raise Refused(f"digit {spell(digit)} with carry {spell(carry_in)} writes {spell(written)}")
    return Converter(digits, anticipation, least_memory(carry, rows, natural(keys["memory"])), len(rows))


def check_formula(system: System, keys: dict[str, Any], anticipation: int) -> Converter:
    digits, formula = system.digits(keys["input"]), keys["formula"]
    rule, weights, offset = integers(formula["rule"]), integers(formula["weights"]), natural(formula["offset"])
    demand(len(rule) > 1 and weights, "expected a rule and weights")
    memory = len(weights) + len(rule) - 2
    demand(anticipation <= memory, "the anticipation is more than the formula reads")
    demand(natural(formula["shift"]) <= 62, "the shift is past the limit of 62")
    scale = 2 ** formula["shift"]
    demand(offset < scale, "zeros must not carry")
    divide_rule(system, rule)
    are_integers = all(digit == system.integer(int(digit[0])) for digit in digits)
    demand(are_integers, "the input digits must be integers")
    if system.allows_fractions:
        check_formula_sizes(rule, weights, [int(digit[0]) for digit in digits], scale)
    # scale * z is a constant, plus terms in the input digits, plus terms in the remainders of the roundings.
    residual = [-c for c in convolve(rule, weights)]
    residual[anticipation] += scale
    ends = (min(digits)[0], max(digits)[0])
    terms = [(c * ends[0], c * ends[1]) for c in residual] + [(0, c * (scale - 1)) for c in rule]
    least = -((offset * sum(rule) - sum(map(min, terms))) // scale)
    greatest = (sum(map(max, terms)) - offset * sum(rule)) // scale
    are_digits = all(system.integer(z) in system.alphabet for z in range(least, greatest + 1))
    demand(are_digits, f"the written digits are only bounded by {least}..{greatest}")
    return Converter(digits, anticipation, memory, 0)


def check_formula_sizes(rule: Integers, weights: Integers, digits: list[int], scale: int) -> None:
    """A formula must run on machine integers."""
    demand(len(rule) <= MAX_DEGREE + 1 and len(weights) <= MAX_WEIGHTS, "the rule or the weights are too long")
    demand(all(-(2**63) <= c < 2**63 for c in rule + weights), "the rule and the weights must fit 64 bits")
    demand(all(-(2**31) <= w < 2**31 for w in digits), "the input digits must fit 32 bits")
    spread = sum(map(abs, weights)) * (max(digits) - min(digits))
    demand(spread // scale < 2**61, "the rounded values pass 62 bits")


def divide_rule(system: System, rule: Integers) -> list[Vector]:
    """The coefficients of rule / (x - base), from the top down. The division must leave no remainder."""
    quotient = [system.zero]
    for coefficient in reversed(rule):
        quotient.append(plus(system.times(system.base, quotient[-1]), system.integer(coefficient)))
        # These numbers stay small for a true rule, and grow with every coefficient for a false one.
        if system.allows_fractions and not fits(quotient[-1], MAX_RULE_BITS):
            raise Refused("the base is not a root of the rule, or the rule's numbers are past the limits")
    demand(quotient[-1] == system.zero, "the base is not a root of the rule")
    return quotient[1:-1]


def check_adder(system: System, document: dict[str, Any]) -> str:
    machine = check_machine(system, document, anticipation_of(document, MAX_ANTICIPATION), None)
    return what_they_add(system, [machine])


def check_rounding(system: System, document: dict[str, Any]) -> str:
    demand(natural(document["anticipation"]) == 0, "a formula in this format has no anticipation")
    return what_they_add(system, [check_formula(system, document, 0)])


def check_converter(system: System, keys: Any) -> Converter:
    demand(isinstance(keys, dict), "a converter must be an object")
    demand(keys.keys() <= CONVERTER_KEYS, f"a converter has the unknown keys {sorted(keys.keys() - CONVERTER_KEYS)}")
    anticipation = anticipation_of(keys, MAX_CONVERTER_ANTICIPATION)
    keys = {key: value for key, value in keys.items() if value is not None}
    if "formula" not in keys:
        return check_machine(system, keys, anticipation, keys.get("classes"))
    demand(keys.keys() <= {"input", "anticipation", "formula"}, "a converter holds a machine or a formula, not both")
    return check_formula(system, keys, anticipation)


def check_converters(system: System, document: dict[str, Any]) -> str:
    stored = listed(document["converters"])
    demand(1 <= len(stored) <= MAX_CONVERTERS, f"there must be from 1 to {MAX_CONVERTERS} converters")
    return what_they_add(system, [check_converter(system, keys) for keys in stored])


class Bounds(NamedTuple):
    """Times `denominator`, a carry has integer coordinates. In absolute value they are at most those of `box`."""

    denominator: int
    box: Vector | None


def bounds_from_rule(system: System, digits: list[Vector], rule: Integers) -> Bounds:
    demand(not any(rule[MAX_RULE_DEGREE + 1 :]), f"the rule's degree is past the limit of {MAX_RULE_DEGREE}")
    margin = 2 * max(map(abs, rule), default=0) - sum(map(abs, rule))
    demand(margin > 0, "the rule has no coefficient that exceeds all others together")
    demand(gcd(*rule) == 1, "the rule is not primitive: its coefficients must have no common factor")
    denominator = 1
    total = system.zero
    for coefficient in divide_rule(system, rule):
        written = [system.times(coefficient, a) for a in system.alphabet]
        read = [system.times(coefficient, w) for w in digits]
        # Both lists hold 0, so their differences have the same common denominator as they have themselves.
        denominator = common_denominator([*written, *read, (Fraction(1, denominator),)])
        widest = (max(max(a) - min(w), max(w) - min(a)) for a, w in zip(zip(*written), zip(*read)))
        total = plus(total, tuple(widest))
    return Bounds(denominator, tuple(c * denominator // margin for c in total))


def legal_steps(system: System, digits: list[Vector], bounds: Bounds) -> Steps:
    """The steps between all carries within the bounds that can follow 0, which gets the number 0.

    A step that reads w and writes a has the carry out (carry in + w - a) / base. Carries are held multiplied by their
    denominator, and dividing by the base is multiplying by `cofactor` and dividing by `norm`.
    """
    cofactor, norm = system.reciprocal()
    readers: dict[Vector, set[int]] = {}
    for index, w in enumerate(digits):
        for a in system.alphabet:
            readers.setdefault(plus(w, a, -1), set()).add(index)
    # The differences w - a, by the remainder that a carry in must leave for the division to be exact.
    differences: dict[Vector, list[tuple[Vector, frozenset[int]]]] = {}
    for difference, indices in readers.items():
        scaled = [c * bounds.denominator for c in system.times(difference, cofactor)]
        rounded_up: Vector = tuple(-(-c // norm) for c in scaled)
        differences.setdefault(tuple(-c % norm for c in scaled), []).append((rounded_up, frozenset(indices)))

    carries: list[Vector] = [system.zero]
    number = {system.zero: 0}
    steps: Steps = []
    bits_left = MAX_GRAPH_BITS
    for carry in carries:
        demand(len(carries) < MAX_CARRIES, f"there are {MAX_CARRIES} carries or more, which is the limit")
        product = system.times(carry, cofactor)
        rounded_down = [c // norm for c in product]
        row = {}
        for rounded_up, allowed in differences.get(tuple(c % norm for c in product), []):
            out = tuple(map(add, rounded_down, rounded_up))
            target = number.get(out)
            if target is None:
                if bounds.box and not all(-bound <= c <= bound for c, bound in zip(out, bounds.box)):
                    continue
                if system.allows_fractions:
                    # Without a box, carries can grow with every step.
                    bits_left -= numerator_bits(out)
                    demand(bits_left >= 0, f"the carries together are past the limit of {MAX_GRAPH_BITS} bits")
                target = number[out] = len(carries)
                carries.append(out)
            row[target] = allowed
        steps.append(row)
    return steps


def word_of(values: Any, digits: list[Vector]) -> Integers:
    word = integers(values)
    demand(all(0 <= w < len(digits) for w in word), "a word names an input digit that is not there")
    return word


class Carries:
    """Every carry that can follow 0, numbered from 0, and those that are not ruled out yet."""

    def __init__(self, system: System, document: dict[str, Any]) -> None:
        self.digits = system.digits(document["input"])
        anticipation = anticipation_of(document, MAX_ANTICIPATION)
        self.scope = f"anticipation {anticipation}"
        entering = system.shifted(self.digits, anticipation)
        self.is_zero = [digit == system.zero for digit in entering]
        self.follow: list[list[frozenset[int]]] = []
        shared: dict[frozenset[int], frozenset[int]] = {}
        for row in legal_steps(system, entering, Bounds(1, None)):
            outs: list[list[int]] = [[] for _ in entering]
            for target, allowed in row.items():
                for w in allowed:
                    outs[w].append(target)
            self.follow.append([shared.setdefault(legal, legal) for legal in map(frozenset, outs)])
        self.alive = set(range(len(self.follow)))

    def word(self, values: Any) -> Integers:
        word = word_of(values, self.digits)
        demand(word, "a word is empty")
        return word

    def settled(self, word: Integers) -> list[int]:
        """The carries that can come back after one word. After zeros only 0 may."""
        found = []
        for start in self.alive & {0} if all(self.is_zero[w] for w in word) else self.alive:
            now = {start}
            for w in word:
                now = {q for carry in now for q in self.follow[carry][w] if q in self.alive}
            if start in now:
                found.append(start)
        return found

    def basin(self, word: Integers, targets: Iterable[int]) -> set[int]:
        """The carries that can reach a target at the end of a word, from every place in the word."""
        waiting = [set(self.alive) for _ in word]
        arrived: list[set[int]] = [set() for _ in word]
        news = [(0, set(targets))]
        while news:
            place, fresh = news.pop()
            arrived[place] |= fresh
            waiting[place] -= fresh
            before = (place - 1) % len(word)
            earlier = {carry for carry in waiting[before] if self.follow[carry][word[before]] & fresh}
            if earlier:
                news.append((before, earlier))
        return self.alive.intersection(*arrived)

    def forced(self) -> set[int] | None:
        """The carry 0 and all that follow from it with no choice. None if one is dead or has no way on."""
        used = [0]
        for carry in used:
            options = [legal & self.alive for legal in self.follow[carry]]
            if carry not in self.alive or not all(options):
                return None
            used.extend({q for option in options if len(option) == 1 for q in option}.difference(used))
        return set(used)

    def merging(self) -> dict[int, set[int]]:
        """For each carry, those with which it can be made equal, whatever digits come."""
        partners = {carry: {carry} for carry in self.alive}
        rows = {carry: [legal & self.alive for legal in self.follow[carry]] for carry in self.alive}
        apart, before = list(combinations(self.alive, 2)), -1
        while len(apart) != before:
            before = len(apart)
            for a, b in apart:
                if all(any(partners[q] & others for q in ours) for ours, others in zip(rows[a], rows[b])):
                    partners[a].add(b)
                    partners[b].add(a)
            apart = [(a, b) for a, b in apart if b not in partners[a]]
        return partners


def check_obstruction(system: System, document: dict[str, Any]) -> str:
    carries = Carries(system, document)
    for word in map(carries.word, document["words"]):
        carries.alive = carries.basin(word, carries.settled(word))
    demand(0 not in carries.alive, "the carry 0 survives every word")
    return system.what_it_rules_out(carries.digits, carries.scope)


def check_elimination(system: System, document: dict[str, Any]) -> str:
    carries = Carries(system, document)
    for step in document["steps"]:
        word = None if step == "merge" else carries.word(step["word"])
        used = carries.forced()
        if used is None:
            carries.alive = set()
        elif word is None:
            carries.alive = {carry for carry, partners in carries.merging().items() if partners >= used}
        else:
            basins = [carries.basin(word, [carry]) for carry in carries.settled(word)]
            carries.alive = {carry for basin in basins if basin >= used for carry in basin}
    demand(carries.forced() is None, "the steps leave every carry that must be used")
    return system.what_it_rules_out(carries.digits, carries.scope)


def reversed_steps(steps: Steps) -> Steps:
    backward: Steps = [{} for _ in steps]
    for carry, row in enumerate(steps):
        for target, allowed in row.items():
            backward[target][carry] = allowed
    return backward


def trimmed(steps: Steps) -> Steps:
    """Only the carries that can return to 0, numbered anew. 0 keeps its number."""
    backward = reversed_steps(steps)
    kept, number = [0], {0: 0}
    for carry in kept:
        for earlier in backward[carry]:
            if earlier not in number:
                number[earlier] = len(kept)
                kept.append(earlier)
    return [{number[q]: allowed for q, allowed in steps[carry].items() if q in number} for carry in kept]


def after(steps: Steps, carries: set[int], word: Integers) -> set[int]:
    """Where the word can lead from these carries."""
    for w in word:
        carries = {target for carry in carries for target, allowed in steps[carry].items() if w in allowed}
    return carries


def after_repeats(steps: Steps, carry: int, word: Integers) -> set[int]:
    """Where the word can lead from this carry when it is read any number of times, or not at all."""
    reached, fresh = {carry}, {carry}
    while fresh:
        fresh = after(steps, fresh, word) - reached
        reached |= fresh
    return reached


def check_barrier(system: System, document: dict[str, Any]) -> str:
    digits = system.digits(document["input"])
    word = word_of(document["word"], digits)
    demand(word, "the word is empty")
    bridges = [word_of(bridge, digits) for bridge in listed(document["bridges"])]
    if document.get("rule") is None:
        has_fractions = common_denominator([system.base, *system.alphabet, *digits]) > 1
        demand(not has_fractions, "a barrier with fractions needs a rule")
        bounds = Bounds(1, None)
    else:
        bounds = bounds_from_rule(system, digits, system.polynomial(document["rule"]))
    forward = trimmed(legal_steps(system, digits, bounds))
    backward = reversed_steps(forward)

    zeros = (digits.index(system.zero),)
    from_zeros, to_zeros = after_repeats(forward, 0, zeros), after_repeats(backward, 0, zeros)
    is_zeros = all(digits[w] == system.zero for w in word)
    ruled_out: set[int] = set()
    for carry in range(1 if is_zeros else len(forward)):
        if carry in ruled_out or carry not in after(forward, {carry}, word):
            continue
        from_word, to_word = after_repeats(forward, carry, word), after_repeats(backward, carry, word[::-1])
        sides = [(from_zeros, to_word), (from_word, to_zeros), (from_word, to_word)]
        is_blocked = any(after(forward, below, v).isdisjoint(above) for v in bridges for below, above in sides)
        demand(is_blocked, "every bridge can be crossed for some carry that the word leads back to itself")
        # Carries that repeats of the word join in both directions have the same two sets.
        ruled_out |= from_word & to_word
    return system.what_it_rules_out(digits, "any anticipation")


CHECKS: dict[str, Callable[[System, dict[str, Any]], str]] = {
    "paradd-adder/1": check_adder,
    "paradd-adder/2": check_converters,
    "paradd-rounding/1": check_rounding,
    "paradd-obstruction/1": check_obstruction,
    "paradd-elimination/1": check_elimination,
    "paradd-barrier/1": check_barrier,
}


def check(text: bytes) -> str:
    """What the certificate proves. Raises Refused if it proves nothing."""
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(MAX_DECIMAL_PLACES)
    try:
        document = json.loads(text)
        demand(document["format"] in CHECKS, f"the format {document['format']!r} is unknown")
        return CHECKS[document["format"]](System(document), document)
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise Refused(f"malformed: {error!r:.200}") from error


def main(paths: list[str]) -> int:
    if not paths or paths[0] in ("-h", "--help"):
        print(__doc__)
        return 0 if paths else 2
    status = 0
    for path in paths:
        try:
            with open(path, "rb") as file:
                print(f"{path}: ok: {check(file.read())}")
        except Refused as why:
            print(f"{path}: WRONG: {why}")
            status = max(status, 1)
        except OSError as error:
            print(f"{path}: cannot be read: {error.strerror}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
