"""Formulas over the rows of a table: the row before, and totals of a column."""

from collections.abc import Callable

from grader.arithmetic import Number, divide, square_root
from grader.errors import Unsolvable
from grader.exercises.graph.forms import Value
from grader.formulas.functions import TOTALS
from grader.formulas.tree import Apply, Formula, Name, Num, Word, apply, names_in, rewrite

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
    "sd": lambda values: square_root(_variance(values)),
}


def literal(value: Value) -> Formula:
    return Word(value) if isinstance(value, str) else Num(value)


def results_of(formula: Formula) -> list[Formula]:
    """The branches that an `if` can end in."""
    if isinstance(formula, Apply) and formula.operator == "if":
        return [result for branch in formula.arguments[1:] for result in results_of(branch)]
    return [formula]


def before(name: str) -> str:
    """The name under which a row holds a value of the row before."""
    return f"prev({name})"


def with_rows_before(formula: Formula) -> Formula:
    def named(node: Formula) -> Formula | None:
        is_prev = isinstance(node, Apply) and node.operator == "prev"
        return Name(before(next(iter(names_in(node))))) if is_prev else None

    return rewrite(formula, named)


def is_total(node: Formula) -> bool:
    return isinstance(node, Apply) and (
        node.operator in TOTALS or (node.operator in ("min", "max") and len(node.arguments) == 1)
    )


def over_rows(node: Formula, each_row: Callable[[Formula], list[Number]]) -> Formula | None:
    """A total as its number. `each_row` gives the value of a formula in each row."""
    if not (isinstance(node, Apply) and is_total(node)):
        return None
    values = each_row(rewrite(node.arguments[0], lambda part: over_rows(part, each_row)))
    if node.operator == "mean":
        return apply("/", Num(sum(values)), Num(len(values)))
    return Num(_OVER_ROWS[node.operator](values))
