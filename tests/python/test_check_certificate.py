"""Tests of scripts/check_certificate.py: python3 -m unittest discover tests/python"""

import json
import sys
import unittest
from collections.abc import Iterable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))

from check_certificate import Refused, check, convolve, is_reducible

Document = dict[str, Any]


def digits(values: Iterable[Any], degree: int = 1) -> list[list[Any]]:
    return [[value] + [0] * (degree - 1) for value in values]


def adder(base: Any, alphabet: Iterable[int], *converters: Document) -> Document:
    system = {"ring": [0, 1], "base": [base], "alphabet": digits(alphabet)}
    return {"format": "paradd-adder/2", **system, "converters": converters}


def by_last_digit(carry_of: dict[int, int]) -> Document:
    """The machine whose carry depends on one digit."""
    carries = sorted(set(carry_of.values()), key=abs)
    row = [carries.index(carry) for carry in carry_of.values()]
    machine = {"memory": 1, "carry": digits(carries), "next": [row] * len(carries)}
    return {"input": digits(carry_of), "anticipation": 0, **machine}


def verdict(document: Document) -> str:
    return check(json.dumps(document).encode())


# The worked example of docs/theory.md.
BINARY_BARRIER = {
    "format": "paradd-barrier/1",
    "ring": [0, 1],
    "base": [2],
    "alphabet": digits([0, 1]),
    "input": digits([0, 1, 2]),
    "word": [1],
    "bridges": [[], [2]],
}
# Base 3/2 on -2..2.
ADD_ONE = by_last_digit({w: 2 * (w > 0) for w in range(-2, 4)})
SUBTRACT_ONE = by_last_digit({w: -2 * (w < 0) for w in range(-3, 3)})
# Base 2 on -1..1, for the input digits 0..2.
# A state is the classes of the last two digits, and shows the older's carry.
DELAYED = {
    "input": digits([0, 1, 2]),
    "anticipation": 1,
    "memory": 2,
    "classes": [0, 1, 1],
    "carry": digits([0, 0, 1, 1]),
    "next": [[0, 1], [2, 3], [0, 1], [2, 3]],
}


class Case(unittest.TestCase):
    def refuses(self, document: Document, why: str) -> None:
        with self.assertRaisesRegex(Refused, why):
            verdict(document)


class Barriers(Case):
    def test_the_worked_example_holds_with_and_without_a_rule(self) -> None:
        for rule in (None, [-2, 1], [0, 4, 0, -1]):
            self.assertEqual(
                verdict({**BINARY_BARRIER, "rule": rule}), "impossible: no parallel addition with any anticipation"
            )

    def test_each_returning_carry_needs_a_bridge(self) -> None:
        for bridges in ([], [[]], [[1]]):
            self.refuses({**BINARY_BARRIER, "bridges": bridges}, "can be crossed")

    def test_a_false_rule_is_refused(self) -> None:
        self.refuses({**BINARY_BARRIER, "rule": [-3, 1]}, "not a root")
        self.refuses({**BINARY_BARRIER, "rule": [10**6] + [1] * 8000}, "not a root")
        self.refuses({**BINARY_BARRIER, "rule": [10**6] + [1] * 100_000}, "degree is past the limit")
        self.refuses({**BINARY_BARRIER, "rule": [-4, 2]}, "not primitive")
        self.refuses({**BINARY_BARRIER, "rule": [2, -3, 1]}, "no coefficient")

    def test_fractions_need_a_rule(self) -> None:
        halves = {**BINARY_BARRIER, "alphabet": digits([0, "1/2"]), "input": digits([0, "1/2", 1])}
        self.refuses(halves, "needs a rule")
        self.assertIn("impossible", verdict({**halves, "rule": [-2, 1]}))

    def test_carries_with_denominators_are_not_lost(self) -> None:
        # This system has an adder. It would seem to have none if the carries 1/2 and -1/2 were left out.
        system = {"alphabet": digits(["-1/2", 0, "1/2"]), "input": digits([-1, "-1/2", 0, "1/2", 1]), "rule": [-2, 1]}
        for w in range(5):
            self.refuses({**BINARY_BARRIER, **system, "word": [w], "bridges": [[], [0], [4]]}, "can be crossed")

    def test_limits_and_malformed_values(self) -> None:
        self.refuses({**BINARY_BARRIER, "base": [1]}, "200000 carries")
        self.refuses({**BINARY_BARRIER, "base": [f"1/{2**4096}"]}, "denominator")
        self.refuses({**BINARY_BARRIER, "base": [2**8192]}, "8192 bits")
        self.refuses({**BINARY_BARRIER, "word": []}, "empty")
        self.refuses({**BINARY_BARRIER, "word": [-1]}, "not there")
        for coordinate in ("1/0", "1e999999999", "2.0", 2.0, True, None):
            self.refuses({**BINARY_BARRIER, "base": [coordinate]}, "integer or a fraction")


class Rings(Case):
    # The second and the last have factors modulo every prime.
    IRREDUCIBLE = [(0, 1), (1, 0, 0, 0, 1), (-1, -1, 1), (-2, 0, 0, 1), (10**30, 1, 1), (1, 0, -10, 0, 1)]

    def test_a_product_is_reducible_and_its_factors_are_not(self) -> None:
        for f in self.IRREDUCIBLE:
            self.assertFalse(is_reducible(f), f)
            for g in self.IRREDUCIBLE:
                self.assertTrue(is_reducible(tuple(convolve(f, g))), (f, g))

    def test_a_proof_over_a_reducible_ring_says_so(self) -> None:
        system = {"ring": [-1, 0, 1], "base": [2, 0], "alphabet": digits([0, 1], 2), "input": digits([0, 1, 2], 2)}
        self.assertIn("that is reducible", verdict({**BINARY_BARRIER, **system}))


class Adders(Case):
    def test_each_converter_runs_as_often_as_some_digit_needs(self) -> None:
        both = adder("3/2", range(-2, 3), ADD_ONE, SUBTRACT_ONE)
        self.assertEqual(verdict(both), "adder: adds in 4 passes, memory 1, 4 states")
        self.assertIn("only converts", verdict(adder("3/2", range(-2, 3), ADD_ONE)))

    def test_a_pass_must_be_able_to_add_zero(self) -> None:
        up, down = by_last_digit({0: 0, 1: 1, 2: 1}), by_last_digit({0: 0, -1: -1, -2: -1})
        self.assertIn("only converts", verdict(adder(2, [-1, 0, 1], up, down)))

    def test_a_converter_that_adds_at_once_is_used_alone(self) -> None:
        few, full = (by_last_digit({w: (w > 5) - (w < -5) for w in range(-n, n + 1)}) for n in (7, 12))
        for converters in ((few, full), (full, few)):
            self.assertIn("adds at once", verdict(adder(10, range(-6, 7), *converters)))

    def test_classes_delay_the_carry_by_the_anticipation(self) -> None:
        self.assertIn("memory 2, 4 states", verdict(adder(2, [-1, 0, 1], DELAYED)))
        for anticipation in (0, 2):
            self.refuses(adder(2, [-1, 0, 1], {**DELAYED, "anticipation": anticipation}), "writes")
        self.refuses(adder(2, [-1, 0, 1], {**DELAYED, "memory": 1}), "do not decide")
        self.refuses(adder(2, [-1, 0, 1], {**DELAYED, "classes": [0, 1, -1]}), "a column for each")
        self.refuses(adder(2, [-1, 0, 1], {**DELAYED, "clases": []}), "unknown keys")

    def test_a_formula_may_read_ahead(self) -> None:
        # In base 10, a weight of 0 for the digit ahead changes nothing.
        formula = {"rule": [10, -1], "weights": [0, 102, 10], "offset": 512, "shift": 10}
        converter = {"input": digits(range(-12, 13)), "anticipation": 1, "formula": formula}
        self.assertEqual(
            verdict(adder(10, range(-6, 7), converter)), "adder: adds at once, memory 3, anticipation 1, locality 4"
        )
        self.refuses(adder(10, range(-6, 7), {**converter, "anticipation": 0}), "only bounded")
        self.refuses(adder(10, range(-6, 7), {**converter, "anticipation": 4}), "more than the formula reads")
        self.refuses(adder(10, range(-6, 7), {**converter, "memory": 3}), "not both")

    def test_the_first_formats_take_no_fractions(self) -> None:
        old = {**adder("3/2", range(-2, 3)), **ADD_ONE, "format": "paradd-adder/1"}
        self.refuses(old, "list of integers")


if __name__ == "__main__":
    unittest.main()
