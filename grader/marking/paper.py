"""One student's answers to one exercise, and what fits them."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

from grader.errors import Unsolvable
from grader.exercises.graph.steps import Cell, Value, is_worked
from grader.exercises.graph.work import Work
from grader.marking.agreement import agrees
from grader.marking.following import Following, Habit
from grader.marking.rounding import USUAL_HABITS, Rounding
from grader.marking.typed import Answer
from grader.problemset.variant import Variant

Slips = Mapping[str, Hashable]
_RETRIES = 4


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
        self.rounding = Rounding(variant, self.answers, self.marked, decimals)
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
    ) -> Fit:
        """What fits if the student worked with these slips, however they rounded.

        Raises Contradicted if that spoils too many of the answers that fit in `against`.
        """
        fit = self.follow(slips, Habit(), own, against, assumed)
        near = self._near_misses(fit)
        if against and 5 * len(near) < len(self.misses(fit)):
            return fit  # rounding cannot save a slip that leaves so much else unexplained
        is_promising = against is None or len(fit.matched | near) > len(against.matched | self._near_misses(against))
        for habit in self.rounding.habits if near and is_promising else USUAL_HABITS:
            if near <= fit.matched:
                break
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
        return {cell for cell in self.misses(fit) if self.rounding.is_near(cell, fit.work.cells.get(cell))}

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
                following.settled = against.matched
                following.patience = min(len(self.misses(against)), 3) + self.rounding.can_matter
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
