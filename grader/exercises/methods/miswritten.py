"""A formula as a slip changes it."""

import math
from collections.abc import Container

from grader.formulas.tree import Apply, Formula, Name, Num, apply, rewrite, uses, walk

ONE_LESS_U = apply("-", Num(1), Name("u"))
_CIRCULAR = ("sin", "cos", "tan")
_ARCS = ("asin", "acos", "atan")


def calculator_slips(*formulas: Formula) -> list[str]:
    logarithm = any(uses(formula, "ln") for formula in formulas)
    angle = any(uses(formula, *_CIRCULAR, *_ARCS) for formula in formulas)
    return ["log10"] * logarithm + ["degrees"] * angle


def miscalculated(formula: Formula, slips: Container[str]) -> Formula:
    def change(node: Formula) -> Formula | None:
        if not isinstance(node, Apply) or len(node.arguments) != 1:
            return None
        inner = miscalculated(node.arguments[0], slips)
        if node.operator == "ln" and "log10" in slips:
            return apply("log10", inner)
        if node.operator in _CIRCULAR and "degrees" in slips:
            return apply(node.operator, apply("*", inner, Num(math.pi / 180)))
        if node.operator in _ARCS and "degrees" in slips:
            return apply("*", apply(node.operator, inner), Num(180 / math.pi))
        return apply(node.operator, inner)

    return rewrite(formula, change) if "log10" in slips or "degrees" in slips else formula


def with_u_for_one_less_u(formula: Formula) -> Formula:
    return rewrite(formula, lambda node: Name("u") if node == ONE_LESS_U else None)


def has_only_one_less_u(formula: Formula) -> bool:
    """Then u may stand for 1 - u, since both are uniform."""
    nodes = list(walk(formula))
    return 0 < nodes.count(ONE_LESS_U) == nodes.count(Name("u"))
