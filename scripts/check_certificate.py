#!/usr/bin/env python3
"""Check paradd certificates without trusting paradd: Python 3.9 or later, and no packages.

usage: check_certificate.py FILE...

Prints one line for each file. The exit status is 0 if all are right, 1 if one is wrong, and 2 if one cannot be read.
docs/formats.md defines the four formats, and docs/theory.md says why each check is a proof.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

Vector = tuple[int, ...]
MAX_CARRIES = 200_000
MAX_ANTICIPATION = 64


class Refused(Exception):
    """The certificate proves nothing."""


def demand(condition: object, otherwise: str) -> None:
    if not condition:
        raise Refused(otherwise)


def integers(values: Any) -> Vector:
    demand(isinstance(values, list) and all(type(v) is int for v in values), "expected a list of integers")
    return tuple(values)


def natural(value: Any) -> int:
    demand(type(value) is int and value >= 0, "expected an integer that is not negative")
    return int(value)


def plus(x: Vector, y: Vector, factor: int = 1) -> Vector:
    return tuple(a + factor * b for a, b in zip(x, y))


def convolve(f: Sequence[int], g: Sequence[int]) -> list[int]:
    product = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        for j, b in enumerate(g):
            product[i + j] += a * b
    return product


class Claim:
    """The system that a certificate speaks of. An element is its coordinates in 1, omega, omega^2, ..."""

    def __init__(self, document: dict[str, Any]) -> None:
        self.ring = integers(document["ring"])
        demand(len(self.ring) > 1 and self.ring[-1] == 1, "the ring needs a monic polynomial of degree 1 or more")
        self.degree = len(self.ring) - 1
        self.zero = self.integer(0)
        self.base = self.element(document["base"])
        self.alphabet = {self.element(digit) for digit in document["alphabet"]}
        self.digits = [self.element(digit) for digit in document["input"]]
        demand(self.zero in self.alphabet and self.zero in self.digits, "0 must be a digit and an input digit")
        self.anticipation = natural(document["anticipation"])
        demand(self.anticipation <= MAX_ANTICIPATION, f"the anticipation is past the limit of {MAX_ANTICIPATION}")
        self.entering = self.digits
        for _ in range(self.anticipation):
            self.entering = [self.times(self.base, digit) for digit in self.entering]
        if document.get("unblocked") is not None:
            self.check_blocks(document["unblocked"])

    def integer(self, n: int) -> Vector:
        return (n,) + (0,) * (self.degree - 1)

    def element(self, values: Any) -> Vector:
        x = integers(values)
        demand(len(x) == self.degree, f"an element needs {self.degree} coordinates")
        return x

    def times(self, x: Vector, y: Vector) -> Vector:
        product = convolve(x, y)
        while len(product) > self.degree:
            top = product.pop()
            for i in range(self.degree):
                product[len(product) - self.degree + i] -= top * self.ring[i]
        return tuple(product)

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
        """An element y and an integer n with base * y = n, from Newton's identities and Cayley-Hamilton."""
        units = [tuple(int(i == j) for j in range(self.degree)) for i in range(self.degree)]
        cofactor = self.integer(1)
        for step in range(1, self.degree):
            product = self.times(self.base, cofactor)
            trace = sum(self.times(product, unit)[i] for i, unit in enumerate(units))
            cofactor = plus(product, self.integer(trace // step), -1)
        product = self.times(self.base, cofactor)
        demand(product[0] != 0 and product == self.integer(product[0]), "one cannot divide by the base")
        return cofactor, product[0]

    def what_it_adds(self) -> str:
        """A digit d is a step if A + d lies among the input digits; n passes add a sum of n steps."""
        inputs = set(self.digits)
        steps = [d for d in self.alphabet if all(plus(a, d) in inputs for a in self.alphabet)]
        limit = 2 * max(abs(c) for digit in self.alphabet for c in digit)
        reached, frontier, passes = set(steps), set(steps), 1
        while frontier and not reached >= self.alphabet:
            frontier = {plus(x, d) for x in frontier for d in steps} - reached
            frontier = {x for x in frontier if all(abs(c) <= limit for c in x)}
            reached |= frontier
            passes += 1
        if not frontier:
            return "converter: only converts its input digits, which are too few to add"
        return "adder: adds at once" if passes == 1 else f"adder: adds in {passes} passes"

    def what_it_rules_out(self) -> str:
        within_sums = all(any(plus(w, a, -1) in self.alphabet for a in self.alphabet) for w in self.digits)
        what = "addition" if within_sums else "conversion of these input digits"
        return f"impossible: no parallel {what} with anticipation {self.anticipation}"


def check_adder(claim: Claim, document: dict[str, Any]) -> str:
    carry = [claim.element(q) for q in document["carry"]]
    rows = [integers(row) for row in document["next"]]
    demand(carry and len(rows) == len(carry), "`carry` and `next` need one entry for each state")
    demand(all(len(row) == len(claim.digits) for row in rows), "a row of `next` needs one entry for each digit")
    demand(all(min(row) >= 0 and max(row) < len(rows) for row in rows), "`next` names a state that is not there")
    demand(carry[0] == claim.zero and rows[0][claim.digits.index(claim.zero)] == 0, "zeros must not carry")
    shifted = {q: claim.times(claim.base, q) for q in set(carry)}
    for w, digit in enumerate(claim.entering):
        for carry_in, carry_out in {(q, carry[row[w]]) for q, row in zip(carry, rows)}:
            written = plus(plus(digit, carry_in), shifted[carry_out], -1)
            demand(written in claim.alphabet, f"digit {digit} with carry {carry_in} writes {written}")
    # Two states are in one class after k rounds if no word of k digits tells their carries apart.
    classes: list[object] = list(carry)
    for memory in range(min(natural(document["memory"]), len(rows)) + 1):
        if len(set(classes)) == 1:
            return f"{claim.what_it_adds()}, memory {memory}, {len(rows)} states"
        first_with: dict[tuple[object, ...], int] = {}
        classes = [first_with.setdefault(tuple(classes[t] for t in row), s) for s, row in enumerate(rows)]
    raise Refused(f"the last {document['memory']} digits do not decide the carry")


def check_rounding(claim: Claim, document: dict[str, Any]) -> str:
    formula = document["formula"]
    rule, weights, offset = integers(formula["rule"]), integers(formula["weights"]), natural(formula["offset"])
    demand(claim.anticipation == 0 and len(rule) > 1 and weights, "expected a rule, weights and no anticipation")
    demand(natural(formula["shift"]) <= 62, "the shift is past the limit of 62")
    scale = 2 ** formula["shift"]
    demand(offset < scale, "zeros must not carry")
    value = claim.zero
    for coefficient in reversed(rule):
        value = plus(claim.times(claim.base, value), claim.integer(coefficient))
    demand(value == claim.zero, "the base is not a root of the rule")
    demand(all(digit == claim.integer(digit[0]) for digit in claim.digits), "the input digits must be integers")
    # scale * z is a constant, plus terms in the input digits, plus terms in the remainders of the roundings.
    residual = [-c for c in convolve(rule, weights)]
    residual[0] += scale
    ends = (min(claim.digits)[0], max(claim.digits)[0])
    terms = [(c * ends[0], c * ends[1]) for c in residual] + [(0, c * (scale - 1)) for c in rule]
    least = -((offset * sum(rule) - sum(map(min, terms))) // scale)
    greatest = (sum(map(max, terms)) - offset * sum(rule)) // scale
    fits = all(claim.integer(z) in claim.alphabet for z in range(least, greatest + 1))
    demand(fits, f"the written digits are only bounded by {least}..{greatest}")
    return f"{claim.what_it_adds()}, memory {len(weights) + len(rule) - 2}"


class Carries:
    """Every carry that can follow 0, numbered from 0, and those that are not ruled out yet."""

    def __init__(self, claim: Claim) -> None:
        self.is_zero = [digit == claim.zero for digit in claim.entering]
        cofactor, norm = claim.reciprocal()
        digits_in_class: dict[Vector, list[Vector]] = {}
        for digit in claim.alphabet:
            scaled = claim.times(digit, cofactor)
            digits_in_class.setdefault(tuple(c % norm for c in scaled), []).append(scaled)
        carries, number = [claim.zero], {claim.zero: 0}
        legal: dict[Vector, frozenset[int]] = {}
        self.follow: list[list[frozenset[int]]] = []
        for carry in carries:
            demand(len(carries) < MAX_CARRIES, f"there are {MAX_CARRIES} carries or more, which is the limit")
            totals = [plus(digit, carry) for digit in claim.entering]
            for total in set(totals).difference(legal):
                scaled = claim.times(total, cofactor)
                partners = digits_in_class.get(tuple(c % norm for c in scaled), [])
                outs = {tuple(c // norm for c in plus(scaled, partner, -1)) for partner in partners}
                for out in outs.difference(number):
                    number[out] = len(carries)
                    carries.append(out)
                legal[total] = frozenset(number[out] for out in outs)
            self.follow.append([legal[total] for total in totals])
        self.alive = set(range(len(carries)))

    def word(self, values: Any) -> Vector:
        word = integers(values)
        demand(word and all(0 <= w < len(self.is_zero) for w in word), "a word is empty, or names no input digit")
        return word

    def settled(self, word: Vector) -> list[int]:
        """The carries that can come back after one word. After zeros only 0 may."""
        found = []
        for start in self.alive & {0} if all(self.is_zero[w] for w in word) else self.alive:
            now = {start}
            for w in word:
                now = {q for carry in now for q in self.follow[carry][w] if q in self.alive}
            if start in now:
                found.append(start)
        return found

    def basin(self, word: Vector, targets: Iterable[int]) -> set[int]:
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
        apart, count = list(combinations(self.alive, 2)), -1
        while len(apart) != count:
            count = len(apart)
            for a, b in apart:
                if all(any(partners[q] & others for q in ours) for ours, others in zip(rows[a], rows[b])):
                    partners[a].add(b)
                    partners[b].add(a)
            apart = [(a, b) for a, b in apart if b not in partners[a]]
        return partners


def check_obstruction(claim: Claim, document: dict[str, Any]) -> str:
    carries = Carries(claim)
    for word in map(carries.word, document["words"]):
        carries.alive = carries.basin(word, carries.settled(word))
    demand(0 not in carries.alive, "the carry 0 survives every word")
    return claim.what_it_rules_out()


def check_elimination(claim: Claim, document: dict[str, Any]) -> str:
    carries = Carries(claim)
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
    return claim.what_it_rules_out()


CHECKS = {
    "paradd-adder/1": check_adder,
    "paradd-rounding/1": check_rounding,
    "paradd-obstruction/1": check_obstruction,
    "paradd-elimination/1": check_elimination,
}


def check(text: bytes) -> str:
    """What the certificate proves. Raises Refused if it proves nothing."""
    try:
        document = json.loads(text)
        demand(document["format"] in CHECKS, f"the format {document['format']!r} is unknown")
        return CHECKS[document["format"]](Claim(document), document)
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise Refused(f"malformed: {error!r}") from error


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
