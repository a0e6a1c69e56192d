"""A parallel adder. It needs no package, and loads in SageMath with load("FILE.py").

A number is a list of digits, most significant first. A digit is an integer, a tuple of
coordinates in 1, omega, omega**2, ..., or an element of a Sage number field made by omega.

    z = add(x, y)    # its last FRACTION digits lie to the right of those of x and y
    value(z, FRACTION)    # the exact coordinates of x + y
"""

import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

Vector = tuple[int, ...]

# DATA: paradd replaces these lines, which hold base 3 on the digits -2..2.
RING: Vector = (-1, 1)
BASE: Vector = (3,)
ALPHABET: list[Vector] = [(-2,), (-1,), (0,), (1,), (2,)]
BLOCK: int = 1
ANTICIPATION: int = 0
MEMORY: int = 1
PASSES: int = 1
INPUT: list[Vector] = [(w,) for w in range(-4, 5)]
SPELLING: dict[Vector, list[int]] = {a: [k] for k, a in enumerate(ALPHABET)}
STEPS: dict[Vector, list[Vector]] = {a: [a] for a in ALPHABET}


def _carries(sums: list[int]) -> list[Vector]:
    return [((w + 1) // 3 - 1,) for w in sums]


# END OF DATA

FRACTION: int = PASSES * ANTICIPATION * BLOCK
_DEGREE = len(RING) - 1
_ZERO: Vector = (0,) * _DEGREE
_ONE: Vector = (1,) + _ZERO[1:]
_INPUT_INDEX = {w: k for k, w in enumerate(INPUT)}
_DIGITS = set(ALPHABET)
_INTEGER_DIGITS = not any(any(a[1:]) for a in ALPHABET)


def _plus(x: Vector, y: Vector) -> Vector:
    return tuple(a + b for a, b in zip(x, y))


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
    if len(coordinates) > _DEGREE or any(c != int(c) for c in coordinates):
        raise ValueError(f"{digit!r} is not an element of the ring")
    return tuple(int(c) for c in coordinates) + _ZERO[len(coordinates) :]


def _blocks(number: Sequence[Any]) -> list[Vector]:
    digits = [_vector(digit) for digit in number]
    for digit, given in zip(digits, number):
        if digit not in _DIGITS:
            raise ValueError(f"{given!r} is not a digit of the alphabet")
    digits = [_ZERO] * (-len(digits) % BLOCK) + digits
    return [_horner(digits[k : k + BLOCK]) for k in range(0, len(digits), BLOCK)]


def carries(sums: Sequence[Any]) -> list[Vector]:
    """The carry out of each position, for a list of digits of INPUT."""
    try:
        indices = [_INPUT_INDEX[_vector(w)] for w in reversed(sums)]
    except KeyError as error:
        raise ValueError(f"{error} is not an input digit") from None
    return _carries(indices)[::-1]


def convert(sums: Sequence[Any]) -> list[Vector]:
    """Rewrites digits of INPUT as block digits, of which ANTICIPATION lie right of the point."""
    padded = [_ZERO] * max(MEMORY, ANTICIPATION) + [_vector(w) for w in sums]
    base = _power(BASE, BLOCK)
    shift = _power(base, ANTICIPATION)
    out = carries(padded)
    return [
        tuple(map(operator.sub, _plus(_times(shift, w), carry_in), _times(base, carry_out)))
        for w, carry_out, carry_in in zip(padded, out, out[1:] + [_ZERO])
    ]


def add(x: Sequence[Any], y: Sequence[Any]) -> list[Any]:
    """The digits of x + y: integers if the alphabet's are, and otherwise tuples."""
    if PASSES == 0:
        raise ValueError("the input digits are too few to add: only convert() works")
    total, addend = _blocks(x), _blocks(y)
    for number in range(PASSES):
        steps = [STEPS[block][number] for block in addend] + [_ZERO] * (number * ANTICIPATION)
        total = [_ZERO] * (len(steps) - len(total)) + total
        steps = [_ZERO] * (len(total) - len(steps)) + steps
        total = convert([_plus(a, b) for a, b in zip(total, steps)])
    digits = [ALPHABET[k] for block in total for k in SPELLING[block]]
    first = next((k for k, digit in enumerate(digits) if digit != _ZERO), len(digits))
    digits = [_ZERO] * (FRACTION + 1 - len(digits) + first) + digits[first:]
    return [digit[0] if _INTEGER_DIGITS else digit for digit in digits]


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
