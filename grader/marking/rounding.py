"""The ways a student may round on the way, and which answers are near enough for that to explain them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

from grader.arithmetic import places_needed
from grader.errors import Unsolvable
from grader.exercises.graph.steps import Cell, Value, is_worked
from grader.exercises.graph.work import Work
from grader.marking.agreement import asked_places, nearer_reading
from grader.marking.following import ALL_STEPS, CALCULATOR, Following, Habit
from grader.marking.typed import Answer
from grader.problemset.variant import Variant

_HABITS = [
    Habit(as_written=False),
    *(
        Habit(as_written, rounds, more, cut)
        for more, cut in ((0, False), (0, True), (1, False), (1, True), (2, False))
        for rounds in ((ALL_STEPS,), (ALL_STEPS, CALCULATOR), (CALCULATOR,))
        for as_written in (True, False)
    ),
]
USUAL_HABITS = _HABITS[:4]  # all that is spent on a slip that shows no promise yet


class Rounding:
    """Each habit costs a pass through the exercise, so they are tried only for answers that are near."""

    def __init__(self, variant: Variant, answers: Mapping[Cell, Answer], marked: Sequence[Cell], decimals: int) -> None:
        self.variant, self.answers, self.marked, self.decimals = variant, answers, marked, decimals
        self.steps = variant.kind.named

    @cached_property
    def habits(self) -> list[Habit]:
        written = {name for name, _ in self.marked}
        singly = [
            Habit(True, (name,), 0, cut) for name in self._inexact_steps if name not in written for cut in (False, True)
        ]
        return [*_HABITS, *singly]

    @cached_property
    def can_matter(self) -> bool:
        """Even where the key is exact, a slip can lead to values that have to be rounded."""
        has_rounded = any((self.answers[cell].places or 0) >= self.decimals for cell in self.marked[:-1])
        return has_rounded or bool(self._inexact_steps)

    @cached_property
    def _inexact_steps(self) -> list[str]:
        """Those whose rounding could reach an answer. A float may also hide a calculator's result within it."""
        cells = list(self.variant.key.cells.items())
        last = max((index for index, (cell, _) in enumerate(cells) if cell in self.answers), default=0)
        names = [name for (name, _), value in cells[:last] if self._is_long_fraction(name, value)]
        names += [name for (name, _), value in cells[: last + 1] if type(value) is float]
        return list(dict.fromkeys(names))

    def _is_long_fraction(self, name: str, value: Value) -> bool:
        return type(value) is Fraction and places_needed(value, asked_places(self.steps[name], self.decimals)) is None

    @cached_property
    def _sway(self) -> dict[str, float]:
        """How far the roughest rounding on the way moves each step from the key."""
        sway: dict[str, float] = defaultdict(float)
        key = self.variant.key.cells
        for cut in (False, True):
            rough = Following({}, self.steps, self.decimals, Habit(True, (ALL_STEPS, CALCULATOR), 0, cut), False)
            w = Work(self.variant.starts, None, rough, self.variant.question.wanted)
            with suppress(Unsolvable, ArithmeticError, ValueError):
                self.variant.kind.work(w)
            for cell in self.marked:
                moved = w.cells.get(cell)
                is_number = isinstance(moved, int | float | Fraction) and not isinstance(key[cell], str)
                sway[cell[0]] = max(sway[cell[0]], float(abs(moved - key[cell])) if is_number else moved != key[cell])
        return sway

    def is_near(self, cell: Cell, value: Value) -> bool:
        step = self.steps[cell[0]]
        if not self.can_matter or not is_worked(value) or step.form.kind == "formula":
            return False
        if step.form.kind not in ("real", "whole"):
            return bool(self._sway[step.name])
        gap, unit = abs(nearer_reading(self.answers[cell], value).value - value), 10.0**-self.decimals
        if gap > 0.3 * abs(value) + 100 * unit + (step.form.kind == "whole"):
            return False
        least = 3 * unit if step.form.kind == "real" else step.table is None
        return bool(gap <= 5 * self._sway[step.name] + least + 0.002 * abs(value))
