"""How easily an answer could fit by luck, and so how much a fit is worth as evidence."""

import math
from collections.abc import Collection, Iterable
from fractions import Fraction

from grader.arithmetic import Number, places_needed
from grader.exercises.graph.steps import Cell, Step, Value
from grader.marking.paper import Paper

# A column is worked with care, worked shakily, or guessed: the share of stray answers, and how common each is.
_STUDENTS = ((0.1, 0.7), (0.5, 0.2), (1.0, 0.1))
_CAREFUL = 0.15


def chance_of(step: Step, value: Value, column: list[Value]) -> float:
    """The chance that a guess is this value. `column` holds the key's values, which show what a guess is like."""
    form = step.form
    if form.kind == "digits":
        return 10.0 ** -(form.digits or 3)
    if form.kind in ("group", "formula"):
        return 0.01
    if form.kind == "choice":
        return min(max(1 / len(form.labels), column.count(value) / (len(column) + 3)), 0.6)
    usual = column.count(value) / (len(column) + 3) if len(column) > 1 else 0
    size = max(max(map(abs, column)) if len(column) > 1 else 2 * abs(value), 1e-9)
    if form.low is not None and form.high is not None:
        size = min(size, form.high - form.low)
    return min(max(1 / (float(size) * _steps_per_unit(value, column) + 1), usual, 1e-4), 0.5)


def _steps_per_unit(value: Number, column: list[Value]) -> int:
    """How fine the values are: 0.667 among sixths is one of few."""
    simple = Fraction(value).limit_denominator(60)
    if not any(isinstance(own, float) for own in column) and abs(float(simple - value)) < 0.001:
        return int(max(simple.denominator, *(own.denominator for own in column if own.denominator <= 60), 1))
    places = places_needed(Fraction(value), 4)
    return int(10 ** (4 if places is None else places))


class Evidence:
    def __init__(self, paper: Paper) -> None:
        self.columns = paper.columns
        self.chances: dict[Cell, float] = {}
        for name, cells in paper.columns.items():
            step = paper.steps[name]
            column = list(paper.variant.key.column(step).values())
            self.chances.update({cell: chance_of(step, paper.answers[cell].value, column) for cell in cells})

    def of(self, matched: Collection[Cell]) -> float:
        """The logarithm of how much likelier the paper is with these fits than as pure guesswork."""
        total = 0.0
        for cells in self.columns.values():
            logs = [math.log(share) + self._log_odds(cells, matched, stray) for stray, share in _STUDENTS]
            top = max(logs)
            total += top + math.log(sum(math.exp(log - top) for log in logs))
        return total

    def of_column(self, name: str, matched: Collection[Cell]) -> float:
        return self._log_odds(self.columns[name], matched, _CAREFUL)

    def _log_odds(self, cells: Iterable[Cell], matched: Collection[Cell], stray: float) -> float:
        return sum(math.log((1 - stray) / self.chances[cell] + stray if cell in matched else stray) for cell in cells)
