"""Changes that show in a column's values: an offset, a factor, a sign, a neighbouring column."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, islice, permutations
from typing import Any, NamedTuple

from grader.arithmetic import Number, ceil, divide, floor, magnitude, show_exactly, square_root
from grader.exercises.common_slips import (
    CHANGED_RULE,
    CONSTANT_FACTOR,
    CONSTANT_OFFSET,
    TERM_LEFT_OUT,
    WRONG_COLUMN,
    WRONG_SIGN,
)
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import Cell, Step
from grader.marking.following import ColumnChange
from grader.marking.paper import Fit, Paper
from grader.marking.unlisted.rows import Row, explains, is_round, noun, round_numbers_near, too_far

_NEIGHBOURS = 14


class Neighbour(NamedTuple):
    name: str
    rows_up: int
    words: str


class Change(NamedTuple):
    """`rule` is given the right value, and then the values of the `neighbours`."""

    slip: Slip
    weight: float
    words: str  # they follow "Every profit"
    rule: Callable[..., Any]
    neighbours: tuple[Neighbour, ...] = ()

    def value(self, right: Any, row: int, values: Mapping[Cell, Any]) -> Any:
        return self.rule(right, *[values.get((name, row - rows_up), 0) for name, rows_up, _ in self.neighbours])

    def in_column(self, step: Step) -> Slip:
        return self.slip.made(ColumnChange(step.name, self.value), self.weight, f"Every {noun(step)} {self.words}.")


OF_THE_VALUE = [
    Change(WRONG_SIGN, 0.3, "has the wrong sign", operator.neg),
    Change(WRONG_SIGN, 0.1, "was written without its minus sign", abs),
    Change(CHANGED_RULE, 0.2, "is 1 less the right value", lambda right: 1 - right),
    Change(CHANGED_RULE, 0.05, "is 1 divided by the right value", lambda right: divide(1, right)),
    Change(CHANGED_RULE, 0.05, "is the square of the right value", lambda right: right * right),
    Change(CHANGED_RULE, 0.05, "is the root of the right value", lambda right: square_root(abs(right))),
    Change(CHANGED_RULE, 0.1, "was rounded to a whole number", lambda right: floor(right + 0.5)),
    Change(CHANGED_RULE, 0.05, "was rounded down to a whole number", floor),
    Change(CHANGED_RULE, 0.05, "was rounded up to a whole number", ceil),
    Change(CHANGED_RULE, 0.05, "that is negative was written as 0", lambda right: max(right, 0)),
]


def offset(amount: Number, weight: float) -> Change:
    return Change(CONSTANT_OFFSET, weight, too_far(amount), lambda right: right + amount)


def factor(times: Number, weight: float) -> Change:
    words = f"is {show_exactly(times)} times the right value"
    return Change(CONSTANT_FACTOR, weight, words, lambda right: right * times)


def column_changes(paper: Paper, fit: Fit, step: Step, rows: Sequence[Row], chance: float) -> Iterator[Slip]:
    """`chance` is that of fitting one answer by luck, which is what a fitted constant costs."""
    values = {cell: float(value) for cell, value in fit.following.gone_on.items() if _is_number(paper, cell[0])}
    values.update({row.cell: row.written for row in rows})

    def fits(change: Change) -> bool:
        return explains(rows, lambda row: float(change.value(row.right, row.cell[1], values)))

    found = [change for change in OF_THE_VALUE if fits(change)]
    for tried in _fitted(rows, chance):
        found += islice(filter(fits, tried), 3)
    is_floored = getattr(step.form, "low", None) == 0
    for change in _with_neighbours(_neighbours(paper, step, values), rows, values, is_floored):
        found += [change] if fits(change) else [own for own in [_floored(change)] if is_floored and fits(own)]
    return (change.in_column(step) for change in found)


def _is_number(paper: Paper, name: str) -> bool:
    return paper.markers[name].is_numeric


def _fitted(rows: Sequence[Row], chance: float) -> Iterator[Iterator[Change]]:
    """For each shape of change, those whose constants the first misses suggest."""

    def cost(*numbers: Number) -> float:
        return math.prod(max(chance, 0.01) if is_round(number) else chance for number in numbers)

    missed = [row for row in rows if row.is_missed]
    gaps = [row.written - row.right for row in missed[:2]]
    yield (offset(k, 2 * cost(k)) for gap in gaps for k in round_numbers_near(gap) if k)
    largest = sorted((row for row in missed if row.right), key=lambda row: -abs(row.right))[:2]
    ratios = [row.written / row.right for row in largest]
    yield (factor(k, cost(k)) for ratio in ratios for k in round_numbers_near(ratio) if k not in (0, 1, -1))
    low, high = min(missed, key=lambda row: row.right), max(missed, key=lambda row: row.right)
    if len(missed) > 2 and low.right < high.right and low.written != high.written:
        slope = (high.written - low.written) / (high.right - low.right)
        yield (
            _line(k, m, cost(k, m))
            for k in round_numbers_near(slope)
            for m in round_numbers_near(low.written - float(k) * low.right)
            if m and k != 1
        )


def _line(slope: Number, added: Number, weight: float) -> Change:
    words = f"is {show_exactly(slope)} times the right value, {'plus' if added > 0 else 'less'} "
    return Change(CHANGED_RULE, weight, words + show_exactly(magnitude(added)), lambda right: slope * right + added)


def _neighbours(paper: Paper, step: Step, values: Mapping[Cell, float]) -> list[Neighbour]:
    """The columns of the same table, nearest first: those of its row, and those of the row above."""
    names = list(dict.fromkeys(name for name, _ in values if paper.steps[name].table is step.table))
    before = names[: names.index(step.name)][::-1]
    after = names[names.index(step.name) + 1 :]
    beside = [*before, *(name for name in after if name in paper.columns)]
    same_row = [Neighbour(name, 0, f"the {noun(paper.steps[name])}") for name in beside]
    nearest = [step.name, *after, *before]
    above = [Neighbour(name, 1, f"the {noun(paper.steps[name])} of the row before") for name in nearest]
    return [*same_row[: _NEIGHBOURS // 2], *above[: _NEIGHBOURS // 2]]


_WITH_ONE: list[tuple[Slip, float, str, Callable[[Any, Any], Any]]] = [
    (WRONG_COLUMN, 0.1, "is just {}", lambda right, other: other),
    (TERM_LEFT_OUT, 0.05, "is too high by {}", operator.add),
    (TERM_LEFT_OUT, 0.04, "is too low by {}", operator.sub),
    (WRONG_SIGN, 0.03, "has {} added where it should be taken off", lambda right, other: right + 2 * other),
    (WRONG_SIGN, 0.03, "has {} taken off where it should be added", lambda right, other: right - 2 * other),
    (CHANGED_RULE, 0.01, "is the right value times {}", operator.mul),
    (CHANGED_RULE, 0.01, "is the right value divided by {}", divide),
]
_WITH_TWO: list[tuple[Slip, float, str, Callable[[Any, Any, Any], Any]]] = [
    (WRONG_COLUMN, 0.008, "was worked as {} less {}", lambda right, one, other: one - other),
    (WRONG_COLUMN, 0.008, "was worked as {} plus {}", lambda right, one, other: one + other),
    (WRONG_COLUMN, 0.006, "was worked as the larger of {} and {}", lambda right, one, other: max(one, other)),
    (CHANGED_RULE, 0.006, "was worked as the smaller of {} and {}", lambda right, one, other: min(one, other)),
    (WRONG_COLUMN, 0.004, "has {} and {} exchanged in its rule", lambda right, one, other: right + one - other),
]


def _with_neighbours(
    neighbours: list[Neighbour], rows: Sequence[Row], values: Mapping[Cell, float], is_floored: bool
) -> Iterator[Change]:
    for one in neighbours:
        yield from (
            Change(slip, weight, words.format(one.words), rule, (one,)) for slip, weight, words, rule in _WITH_ONE
        )
    # There are hundreds of changes with two neighbours, so each must first give the same two misses.
    probes = sorted((row for row in rows if row.is_missed), key=lambda row: not row.written)[:2]
    near = [{one: values.get((one.name, row.cell[1] - one.rows_up), 0) for one in neighbours} for row in probes]

    def gives(rule: Callable[..., float], probe: int, one: Neighbour, other: Neighbour) -> bool:
        value = rule(probes[probe].right, near[probe][one], near[probe][other])
        written = probes[probe].written
        return abs(value - written) <= 2 * probes[probe].slack or (is_floored and value < 0 == written)

    for slip, weight, words, rule in _WITH_TWO:
        is_symmetric = rule(0, 1, 2) == rule(0, 2, 1)
        for one, other in (combinations if is_symmetric else permutations)(neighbours, 2):
            if gives(rule, 0, one, other) and gives(rule, 1, one, other):
                yield Change(slip, weight, words.format(one.words, other.words), rule, (one, other))


def _floored(change: Change) -> Change:
    return change._replace(weight=change.weight / 2, rule=lambda *values: max(change.rule(*values), 0))
