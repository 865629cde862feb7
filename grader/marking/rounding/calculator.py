"""A formula, worked as a student may work it."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

from grader.arithmetic import divide
from grader.errors import Unsolvable
from grader.formulas.evaluation import evaluate, operate
from grader.formulas.functions import CALCULATOR, OPERATIONS, power
from grader.formulas.tree import Apply, Formula, Num, apply, names_in, single_changes, walk
from grader.marking.rounding.rough import Pen, Rough, Stage
from grader.marking.rounding.spans import ends_within

_CONSTANTS = {"pi": (math.pi, ((3.14, 3.14), (3.141, 22 / 7))), "e": (math.e, ((2.718, 2.7183), (2.72, 2.72)))}
_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
_MOST_ARRANGEMENTS = 6


class Calculator:
    """A `liberal` one also takes the constants as books give them, and the formula in other arrangements."""

    def __init__(self, pen: Pen, liberal: bool) -> None:
        self.pen = pen
        self.liberal = liberal
        self._is_derived = False

    def calculate(self, formula: Formula, values: Mapping[str, Any], is_derived: bool) -> Any:
        if not self.liberal:
            return evaluate(formula, values, self._operate)
        self._is_derived = is_derived
        known = {**{name: self._constant(name) for name in _CONSTANTS}, **values}
        value, others = evaluate(formula, known, self._operate), []
        for arranged in arrangements(formula) if type(value) is Rough else ():
            with suppress(Unsolvable):
                others.append(evaluate(arranged, known, self._operate))
        others = [other for other in others if not isinstance(other, str)]
        return self.pen.any_of(value, others) if others else value

    def _constant(self, name: str) -> Rough:
        return Rough(*_CONSTANTS[name], self.pen, Stage.KEPT)

    def _operate(self, operator: str, arguments: list[Any]) -> Any:
        result = self._rounded(operator, arguments)
        others = self._other_routes(operator, arguments) if self.liberal else []
        return self.pen.any_of(result, others) if others else result

    def _rounded(self, operator: str, arguments: list[Any]) -> Any:
        if all(map(self._is_exact, arguments)):
            result = operate(operator, arguments)
            return self.pen.point(result) if type(result) is float else result
        if operator == "^":
            return self._power(*arguments)
        if operator in CALCULATOR or operator in ("mod", "round"):
            return self.pen.apply(OPERATIONS[operator], *arguments)
        if operator in ("+", "-", "*", "/") and Rough not in map(type, arguments):
            return self.pen.apply(OPERATIONS[operator], *arguments, is_sum=operator in "+-")
        return OPERATIONS[operator](*arguments)

    def _power(self, base: Any, exponent: Any) -> Rough:
        if float(base) < 0:  # only the exact exponent says whether there is a root
            return self.pen.apply(lambda number: power(number, _plain(exponent)), base)
        return self.pen.apply(power, base, exponent)

    def _is_exact(self, value: Any) -> bool:
        return type(value) in (int, str) or (type(value) is Fraction and ends_within(float(value), self.pen.places))

    def _other_routes(self, operator: str, arguments: list[Any]) -> list[Any]:
        """To divide by 12 is to multiply by 1/12, rounded; and e may be keyed in as a number."""
        if operator == "exp":
            return [self._power(self._constant("e"), arguments[0])]
        if operator == "/" and _is_constant(arguments[1]):
            return [self.pen.point(arguments[0]) * divide(1, arguments[1])]
        if operator == "*" and self._is_derived:
            pairs = (arguments, arguments[::-1])
            return [one / divide(1, other) for one, other in pairs if type(one) is Rough and _is_constant(other)]
        return []


def _plain(value: Any) -> Any:
    return value.value if type(value) is Rough else value


def _is_constant(value: Any) -> bool:
    return type(value) is not Rough and value not in (0, 1, -1)


@lru_cache(256)
def arrangements(formula: Formula) -> list[Formula]:
    """The same formula with one part written otherwise, where that can make a rounding count for more."""
    return list(islice(single_changes(formula, _rearranged), _MOST_ARRANGEMENTS))


def _rearranged(node: Formula) -> Iterator[Formula]:
    match node:
        case Apply("sqrt" | "cbrt", (base,)):
            yield from _powers(base, _ROOTS[node.operator])
        case Apply("^", (base, exponent)) if not names_in(exponent):
            yield from _powers(base, evaluate(exponent))
        case Apply("/", (top, Apply("^", (base, exponent)))):
            yield apply("*", top, apply("^", apply("/", Num(1), base), exponent))
        case Apply("/", (top, Apply("sqrt" | "cbrt" as root, (base,)))):
            yield apply("*", top, apply(root, apply("/", Num(1), base)))
        case Apply("/", (Apply("+" | "-" as sign, (left, right)), bottom)):
            yield apply(sign, apply("/", left, bottom), apply("/", right, bottom))
        case Apply("/", (Apply("*", (left, right)), bottom)):
            yield apply("*", left, apply("/", right, bottom))
        case Apply("*", (Apply("*", (first, second)), third)):
            yield apply("*", first, apply("*", second, third))
        case Apply("ln", (Apply("/", (top, bottom)),)):
            yield apply("-", apply("ln", top), apply("ln", bottom))


def _powers(base: Formula, exponent: Any) -> Iterator[Formula]:
    if exponent < 0:
        yield apply("/", Num(1), apply("^", base, Num(-exponent)))
        yield apply("^", apply("/", Num(1), base), Num(-exponent))
    if exponent != int(exponent):  # a constant taken out of the root
        for constant in dict.fromkeys(node.value for node in walk(base) if isinstance(node, Num) and node.value > 1):
            inside = apply("^", apply("/", base, Num(constant)), Num(exponent))
            yield apply("*", apply("^", Num(constant), Num(exponent)), inside)
