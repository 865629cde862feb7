"""Formulas over the rows of a table: the row before, and totals of a column."""

import math
from collections.abc import Callable

from grader.arithmetic import Number, divide
from grader.errors import Unsolvable
from grader.exercises.graph.steps import Value
from grader.formulas.evaluation import finite
from grader.formulas.functions import TOTALS
from grader.formulas.tree import Apply, Formula, Num, Word, apply, names_in, rewrite

Row = dict[str, Value]


ROW = "row"  # the row's own number, in formulas


def _variance(values: list[Number]) -> Number:
    if len(values) < 2:
        raise Unsolvable("a variance needs at least two rows.")
    mean = divide(sum(values), len(values))
    return divide(sum((value - mean) ** 2 for value in values), len(values) - 1)


_OVER_ROWS: dict[str, Callable[[list[Number]], Number]] = {
    "sum": sum,
    "count": lambda values: sum(map(bool, values)),
    "last": lambda values: values[-1],
    "min": min,
    "max": max,
    "variance": _variance,
    "sd": lambda values: math.sqrt(_variance(values)),
}


def literal(value: Value) -> Formula:
    return Word(value) if isinstance(value, str) else Num(value)


def results_of(formula: Formula) -> list[Formula]:
    """The branches that an `if` can end in."""
    if isinstance(formula, Apply) and formula.operator == "if":
        return [result for branch in formula.arguments[1:] for result in results_of(branch)]
    return [formula]


def for_row(formula: Formula, before: Row) -> Formula:
    def earlier(node: Formula) -> Formula | None:
        is_prev = isinstance(node, Apply) and node.operator == "prev"
        return literal(before[next(iter(names_in(node)))]) if is_prev else None

    return rewrite(formula, earlier) if before else formula


def is_total(node: Formula) -> bool:
    return isinstance(node, Apply) and (
        node.operator in TOTALS or (node.operator in ("min", "max") and len(node.arguments) == 1)
    )


def over_rows(node: Formula, rows: list[Row], totals: Row) -> Formula | None:
    if not (isinstance(node, Apply) and is_total(node)):
        return None
    inner = rewrite(node.arguments[0], lambda part: over_rows(part, rows, totals))
    values = [finite(inner, {**totals, **row}) for row in rows]
    if node.operator == "mean":
        return apply("/", Num(sum(values)), Num(len(values)))
    return Num(_OVER_ROWS[node.operator](values))
