"""One student's answers to one exercise, and what fits them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from grader.arithmetic import places_needed
from grader.errors import Unsolvable
from grader.exercises.steps import Cell, Value, is_worked
from grader.exercises.work import Work
from grader.marking.agreement import agrees, asked_places, nearer_reading
from grader.marking.following import ALL_STEPS, CALCULATOR, Contradicted, Following, Habit
from grader.marking.typed import Answer
from grader.problemset.variant import Variant

Slips = Mapping[str, Hashable]
_RETRIES = 4
_HABITS = [
    Habit(as_written=False),
    *(
        Habit(as_written, rounds, more, cut)
        for more, cut in ((0, False), (0, True), (1, False), (1, True), (2, False))
        for rounds in ((ALL_STEPS,), (ALL_STEPS, CALCULATOR), (CALCULATOR,))
        for as_written in (True, False)
    ),
]
_USUAL_HABITS = _HABITS[:4]  # all that is spent on a slip that shows no promise yet


@dataclass
class Fit:
    """The answers that one way of working accounts for."""

    matched: set[Cell]
    work: Work  # with what each cell should hold, given the student's earlier answers


class Paper:
    def __init__(self, variant: Variant, answers: Mapping[Cell, Answer], decimals: int) -> None:
        self.variant = variant
        self.answers = {cell: answer for cell, answer in answers.items() if answer.value is not None}
        self.decimals = decimals
        self.steps = variant.kind.named
        self.marked = [cell for cell in variant.cells if cell in self.answers]
        key = variant.key.cells
        self.on_key = {c for c in self.marked if agrees(self.steps[c[0]], self.answers[c], key[c], decimals)}
        self._passed: dict[int, list[Cell] | None] = {}

    def misses(self, fit: Fit) -> list[Cell]:
        return [cell for cell in self.marked if cell not in fit.matched]

    @cached_property
    def columns(self) -> dict[str, list[Cell]]:
        columns = defaultdict(list)
        for cell in self.marked:
            columns[cell[0]].append(cell)
        return columns

    @cached_property
    def trivial(self) -> set[Cell]:
        """Columns of zeros, or of one value throughout, which would make every later step free."""
        barred: set[Cell] = set()
        for cells in self.columns.values():
            values = {self.answers[cell].value for cell in cells}
            off_key = sum(cell not in self.on_key for cell in cells)
            if len(values) == 1 and (off_key >= min(2, len(cells)) if values == {0} else off_key >= 3):
                barred.update(cells)
        return barred

    def fit(
        self, slips: Slips, own: bool = True, against: Fit | None = None, assumed: Mapping[Cell, Value] | None = None
    ) -> Fit | None:
        """What fits if the student worked with these slips, however they rounded.

        None if this spoils too many of the answers that fit in `against`.
        """
        try:
            fit = self.follow(slips, Habit(), own, against, assumed)
        except Contradicted:
            return None
        for habit in self._habits(fit, on_trial=against is not None and len(fit.matched) <= len(against.matched)):
            fit.matched |= self.follow(slips, habit, own, None, assumed).matched
        if own and against is None and len(self.misses(fit)) > 1:
            fit.matched |= self._within_hidden_places(slips, fit)
        return fit

    def _within_hidden_places(self, slips: Slips, fit: Fit) -> set[Cell]:
        """The answers that follow from a wrong one, if the calculator held more of it than was written."""
        near = [cell for cell in self._near_misses(fit) if self.steps[cell[0]].form.kind == "real"]
        found = set()
        for as_written in (True, False) if near else ():
            ends = [self.follow(slips, Habit(as_written, nudge=nudge), True).work.cells for nudge in (-1, 1)]
            for cell in (cell for cell in near if all(is_worked(end.get(cell)) for end in ends)):
                low, high = sorted(end[cell] for end in ends)
                unit = 10.0 ** -max(self.answers[cell].places or 0, self.decimals)
                if high - low > 1e-12 and low - unit < self.answers[cell].value < high + unit:
                    found.add(cell)
        return found

    def _near_misses(self, fit: Fit) -> set[Cell]:
        values = fit.work.cells
        misses = self.misses(fit)
        is_inexact = bool(misses) and (self._is_inexact or any(self._has_more_places(cell) for cell in self.marked))
        return {cell for cell in misses if is_inexact and self._is_near(cell, values.get(cell))}

    def _has_more_places(self, cell: Cell) -> bool:
        """A slip can lead from exact values to ones that have to be rounded."""
        return (self.answers[cell].places or 0) >= self.decimals and cell != self.marked[-1]

    def follow(
        self,
        slips: Slips,
        habit: Habit,
        own: bool,
        against: Fit | None = None,
        assumed: Mapping[Cell, Value] | None = None,
        explained: bool = False,
    ) -> Fit:
        """If a wrong answer leads to a dead end, such as ln 0, the rest is worked again without it."""
        barred = set(self.trivial) if own else set()
        fits: list[Fit] = []
        while len(fits) <= _RETRIES:
            following = Following(self.answers, self.steps, self.decimals, habit, own)
            following.barred, following.assumed, following.passed = barred, assumed or {}, self._passed
            following.on_key = () if own else self.on_key
            if against:
                following.settled, following.patience = (
                    against.matched,
                    min(len(self.misses(against)), 3) + self._is_inexact,
                )
            w = Work(self.variant.starts, slips, following, self.variant.question.wanted, explained)
            fits.append(Fit(following.matched, w))
            try:
                self.variant.kind.work(w)
                break
            except (Unsolvable, ArithmeticError, ValueError):
                if not following.carried:
                    break
                barred.add(following.carried[-1])
        first = fits[0]
        for later in fits[1:]:
            first.matched |= later.matched - first.work.cells.keys()
            first.work.cells = {**later.work.cells, **first.work.cells}
        return first

    def _habits(self, fit: Fit, on_trial: bool) -> Iterator[Habit]:
        """Other ways of rounding, for as long as some answer is near enough for rounding to explain it."""
        unwritten = [name for name in self._inexact_steps if name not in self.columns]
        singly = [Habit(True, (name,), 0, cut) for name in unwritten for cut in (False, True)]
        near = self._near_misses(fit)
        for habit in _USUAL_HABITS if on_trial else [*_HABITS, *singly]:
            if near <= fit.matched:
                return
            yield habit

    @cached_property
    def _inexact_steps(self) -> list[str]:
        """The steps, but for the very last cell, whose values rounding would change."""
        cells = list(self.variant.key.cells.items())
        last = max((index for index, (cell, _) in enumerate(cells) if cell in self.answers), default=0)
        names = {
            name: None
            for index, ((name, _), value) in enumerate(cells[: last + 1])
            if type(value) is float
            or (
                type(value) is Fraction
                and index < last
                and places_needed(value, asked_places(self.steps[name], self.decimals)) is None
            )
        }
        return list(names)

    @property
    def _is_inexact(self) -> bool:
        return bool(self._inexact_steps)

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

    def _is_near(self, cell: Cell, value: Value) -> bool:
        step = self.steps[cell[0]]
        if not is_worked(value) or step.form.kind == "formula":
            return False
        if step.form.kind not in ("real", "whole"):
            return bool(self._sway[step.name])
        gap = abs(nearer_reading(self.answers[cell], value).value - value)
        if gap > 0.3 * abs(value) + 100 * 10.0**-self.decimals + (step.form.kind == "whole"):
            return False
        least = 3 * 10.0**-self.decimals if step.form.kind == "real" else step.table is None
        return bool(gap <= 5 * self._sway[step.name] + least + 0.002 * abs(value))
