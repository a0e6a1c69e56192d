"""A parallel adder. It needs no package, and loads in SageMath with load("FILE.py").

A number is a list of digits, most significant first. A digit is an integer, a fraction, a tuple of
coordinates in 1, omega, omega**2, ..., or an element of a Sage number field made by omega.

    z = add(x, y)    # its last FRACTION digits lie to the right of those of x and y
    value(z, FRACTION)    # the exact coordinates of x + y
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Union

Vector = tuple[Union[int, Fraction], ...]


class Machine(NamedTuple):
    """It starts in state 0. An input digit reads the column of `next` that `classes` gives it."""

    classes: list[int]
    carry: list[Vector]
    next: list[list[int]]


class Formula(NamedTuple):
    """k[j] = (offset + sum of weights[i] * w[j - i]) >> bits. After w[j], the carry is sum of factors[i] * k[j - i]."""

    offset: int
    weights: list[int]
    bits: int
    factors: list[Vector]


class Converter(NamedTuple):
    """Its anticipation is shift + delay."""

    # The sums that it converts.
    input: list[Vector]
    algorithm: Union[Machine, Formula]
    # A sum enters multiplied by the block base to this power.
    shift: int
    # The carry that is known after a sum is that of the position so many places to its right.
    delay: int
    memory: int


# DATA: paradd replaces these lines, which hold base 3/2 on the digits 0..4.
RING: Vector = (-1, 1)
BASE: Vector = (Fraction(3, 2),)
BLOCK: int = 1
ALPHABET: list[Vector] = [(a,) for a in range(5)]
SPELLING: dict[Vector, list[int]] = {a: [k] for k, a in enumerate(ALPHABET)}
STEPS: dict[Vector, list[Vector]] = {(a,): [(int(k < a),) for k in range(4)] for a in range(5)}
_MACHINE = Machine([0, 0, 0, 1, 1, 1], [(0,), (2,)], [[0, 1], [0, 1]])
CONVERTERS: list[Converter] = [Converter([(w,) for w in range(6)], _MACHINE, shift=0, delay=0, memory=1)]
PASS_CONVERTERS: list[int] = [0, 0, 0, 0]

# END OF DATA

PASSES: int = len(PASS_CONVERTERS)
FRACTION: int = BLOCK * sum(CONVERTERS[k].shift + CONVERTERS[k].delay for k in PASS_CONVERTERS)
_DEGREE = len(RING) - 1
_ZERO: Vector = (0,) * _DEGREE
_ONE: Vector = (1,) + _ZERO[1:]
_DIGITS = set(ALPHABET)
_RATIONAL_DIGITS = not any(any(a[1:]) for a in ALPHABET)


def _plus(x: Vector, y: Vector, factor: int = 1) -> Vector:
    return tuple(a + factor * b for a, b in zip(x, y))


def _times(x: Vector, y: Vector) -> Vector:
    product = _ZERO
    for c in reversed(x):
        shifted = (0,) + product[:-1]
        product = tuple(s - product[-1] * m + c * b for s, m, b in zip(shifted, RING, y))
    return product


def _power(x: Vector, exponent: int) -> Vector:
    result = _ONE
    for _ in range(exponent):
        result = _times(result, x)
    return result


def _horner(digits: Sequence[Vector]) -> Vector:
    total = _ZERO
    for digit in digits:
        total = _plus(_times(BASE, total), digit)
    return total


def _vector(digit: Any) -> Vector:
    if isinstance(digit, (tuple, list)):
        coordinates = list(digit)
    else:
        coordinates = digit.list() if hasattr(digit, "list") else [digit]
    if len(coordinates) > _DEGREE:
        raise ValueError(f"{digit!r} is not an element of the field")
    # Sage's rationals print as fractions do.
    exact = [c if isinstance(c, (int, Fraction)) else Fraction(str(c)) for c in coordinates]
    return tuple(c.numerator if c.denominator == 1 else c for c in exact) + _ZERO[len(exact) :]


def _blocks(number: Sequence[Any]) -> list[Vector]:
    digits = [_vector(digit) for digit in number]
    for digit, given in zip(digits, number):
        if digit not in _DIGITS:
            raise ValueError(f"{given!r} is not a digit of the alphabet")
    digits = [_ZERO] * (-len(digits) % BLOCK) + digits
    return [_horner(digits[k : k + BLOCK]) for k in range(0, len(digits), BLOCK)]


def _run_machine(machine: Machine, indices: list[int]) -> list[Vector]:
    state, out = 0, []
    for index in indices:
        state = machine.next[state][machine.classes[index]]
        out.append(machine.carry[state])
    return out


def _run_formula(formula: Formula, sums: list[int]) -> list[Vector]:
    def convolved(factors: Sequence[Any], xs: list[int]) -> list[Any]:
        return [sum(f * xs[j - i] for i, f in enumerate(factors[: j + 1])) for j in range(len(xs))]

    k = [(formula.offset + total) >> formula.bits for total in convolved(formula.weights, sums)]
    return list(zip(*(convolved(factors, k) for factors in zip(*formula.factors))))


def carries(sums: Sequence[Any], converter: int = 0) -> list[Vector]:
    """The carry that is known after each digit, for a list of input digits of CONVERTERS[converter]."""
    chosen = CONVERTERS[converter]
    index_of = {w: k for k, w in enumerate(chosen.input)}
    try:
        indices = [index_of[_vector(w)] for w in reversed(sums)]
    except KeyError as error:
        raise ValueError(f"{error} is not an input digit") from None
    if isinstance(chosen.algorithm, Machine):
        return _run_machine(chosen.algorithm, indices)[::-1]
    return _run_formula(chosen.algorithm, [int(chosen.input[k][0]) for k in indices])[::-1]


def convert(sums: Sequence[Any], converter: int = 0) -> list[Vector]:
    """Rewrites input digits of CONVERTERS[converter] as block digits. Its anticipation gives how many of them lie
    right of the point."""
    chosen = CONVERTERS[converter]
    padded = [_ZERO] * max(chosen.memory, chosen.shift + chosen.delay) + [_vector(w) for w in sums]
    base = _power(BASE, BLOCK)
    shift = _power(base, chosen.shift)
    out = carries(padded, converter)
    delayed = padded[chosen.delay :] + [_ZERO] * chosen.delay
    return [
        _vector(_plus(_plus(_times(shift, w), carry_in), _times(base, carry_out), -1))
        for w, carry_out, carry_in in zip(delayed, out, out[1:] + [_ZERO])
    ]


def add(x: Sequence[Any], y: Sequence[Any]) -> list[Any]:
    """The digits of x + y: integers or fractions if the alphabet's are, and otherwise tuples."""
    if PASSES == 0:
        raise ValueError("the input digits are too few to add: only convert() works")
    total, addend = _blocks(x), _blocks(y)
    fraction = 0
    for number, converter in enumerate(PASS_CONVERTERS):
        steps = [STEPS[block][number] for block in addend] + [_ZERO] * fraction
        total = [_ZERO] * (len(steps) - len(total)) + total
        steps = [_ZERO] * (len(total) - len(steps)) + steps
        total = convert([_plus(a, b) for a, b in zip(total, steps)], converter)
        fraction += CONVERTERS[converter].shift + CONVERTERS[converter].delay
    digits = [ALPHABET[k] for block in total for k in SPELLING[block]]
    first = next((k for k, digit in enumerate(digits) if digit != _ZERO), len(digits))
    digits = [_ZERO] * (FRACTION + 1 - len(digits) + first) + digits[first:]
    return [digit[0] if _RATIONAL_DIGITS else digit for digit in digits]


def value(number: Sequence[Any], fraction: int = 0) -> tuple[Fraction, ...]:
    """The coordinates of a number whose last `fraction` digits lie right of the point."""
    # Solves BASE**fraction * result = total by Gauss-Jordan elimination.
    scale = _power(BASE, fraction)
    columns = [_times(scale, _ZERO[:k] + _ONE[: _DEGREE - k]) for k in range(_DEGREE)]
    columns.append(_horner([_vector(digit) for digit in number]))
    rows = [[Fraction(column[k]) for column in columns] for k in range(_DEGREE)]
    for k in range(_DEGREE):
        pivot = rows.pop(next(j for j in range(k, _DEGREE) if rows[j][k]))
        pivot = [c / pivot[k] for c in pivot]
        rows = [[c - row[k] * p for c, p in zip(row, pivot)] for row in rows]
        rows.insert(k, pivot)
    return tuple(row[-1] for row in rows)
