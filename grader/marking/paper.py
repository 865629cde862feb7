"""One student's answers to one exercise, and what fits them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from grader.errors import Unsolvable
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import Cell
from grader.exercises.graph.work import Work
from grader.marking.following import Answers, Contradicted, Following, Trial
from grader.marking.made_up import made_up_cells, trivial_cells
from grader.marking.markers import marker_of
from grader.marking.rounding.rough import Pen
from grader.marking.typed.answer import Answer
from grader.problemset.variant import Variant

_RETRIES = 4
_FLIPS, _FLIPS_ON_TRIAL = 16, 3  # passes spent on the doubts that rounding leaves
_DOUBTS_BEFORE_A_MISS = 6


class Habit(NamedTuple):
    """How a student rounds on the way."""

    places: int
    liberal: bool = False
    flips: frozenset[int] = frozenset()


@dataclass
class Fit:
    """The answers that one way of working accounts for."""

    following: Following
    work: Work
    habit: Habit | None

    @property
    def matched(self) -> set[Cell]:
        return self.following.matched

    @property
    def in_full(self) -> set[Cell]:
        """Those that fit at the asked places."""
        return self.following.matched - self.following.short

    def beats(self, other: "Fit") -> bool:
        return (len(self.matched), len(self.in_full)) > (len(other.matched), len(other.in_full))


class Paper:
    def __init__(self, variant: Variant, answers: Mapping[Cell, Answer]) -> None:
        self.variant = variant
        self.answers = {cell: answer for cell, answer in answers.items() if answer.value is not None}
        self.decimals = variant.exercise.options.decimals
        self.steps = variant.steps
        self.markers = {name: marker_of(step, variant.places(step), self.decimals) for name, step in self.steps.items()}
        self.marked = [cell for cell in variant.cells if cell in self.answers]
        key = variant.key.cells
        self.on_key = {cell for cell in self.marked if self.markers[cell[0]].agrees(self.answers[cell], key[cell])}

    def misses(self, fit: Fit) -> list[Cell]:
        matched = fit.matched
        return [cell for cell in self.marked if cell not in matched]

    @cached_property
    def columns(self) -> dict[str, list[Cell]]:
        columns = defaultdict(list)
        for cell in self.marked:
            columns[cell[0]].append(cell)
        return columns

    @cached_property
    def trivial(self) -> set[Cell]:
        """The answers that would make every later step free."""
        return trivial_cells(self.columns, self.answers, self.on_key) | set(self._for_passes.made_up)

    @cached_property
    def _for_passes(self) -> Answers:
        made_up = made_up_cells(self.variant, self.columns, self.answers, self.markers, self.on_key)
        return Answers(self.answers, self.markers, self.on_key, made_up)

    def fit(self, slips: Sequence[Slip], habit: Habit, carries_slips: bool = True, trial: Trial | None = None) -> Fit:
        """What fits if the student worked with these slips, however they rounded.

        Raises Contradicted if the `trial` gives up.
        """
        if trial:
            self._screen(slips, trial)
        habit = habit._replace(flips=frozenset())
        fit = self.follow(slips, habit, carries_slips, trial)
        misses, near = len(self.misses(fit)), len(fit.following.near)
        is_promising = 2 * near >= misses > 0 if trial else misses or fit.following.short
        if fit.following.formulas and not habit.liberal and is_promising:
            liberal = self.follow(slips, habit._replace(liberal=True), carries_slips)
            fit = liberal if liberal.beats(fit) else fit
        return self._with_doubts_settled(fit, slips, _FLIPS_ON_TRIAL if trial else _FLIPS)

    def _screen(self, slips: Sequence[Slip], trial: Trial) -> None:
        """Most slips fail by far, which an exact pass shows several times faster than one that rounds."""
        following = self.follow(slips, None, trial=trial).following
        unsettled = [cell for cell in self.marked if cell not in trial.settled]
        if following.matched.isdisjoint(unsettled) and 2 * len(following.near.intersection(unsettled)) < len(unsettled):
            raise Contradicted

    def _with_doubts_settled(self, fit: Fit, slips: Sequence[Slip], tries: int) -> Fit:
        """Goes the other way at the doubts that come just before a miss, wherever that fits better."""
        tried: set[int] = set()
        while len(tried) < tries and fit.habit:
            last = max(fit.habit.flips, default=-1)
            before_misses = (
                doubt
                for count in fit.following.doubts_by_miss
                for doubt in range(max(count - _DOUBTS_BEFORE_A_MISS, last + 1), count)
            )
            doubt = next((doubt for doubt in before_misses if doubt not in tried), None)
            if doubt is None:
                break
            tried.add(doubt)
            other = self.follow(slips, fit.habit._replace(flips=fit.habit.flips | {doubt}), fit.following.carries_slips)
            fit = other if other.beats(fit) else fit
        return fit

    def follow(
        self, slips: Sequence[Slip], habit: Habit | None, carries_slips: bool = True, trial: Trial | None = None
    ) -> Fit:
        """One pass; with no `habit`, an exact one, which keeps its working unless it is a trial.

        If a wrong answer leads to a dead end, such as ln 0, the rest is worked again without it.
        """
        barred = set(self.trivial)
        fits: list[Fit] = []
        while len(fits) <= _RETRIES:
            pen = habit and Pen(habit.places, max(self.variant.finer.values(), default=0), habit.flips)
            following = Following(self._for_passes, slips, pen, bool(habit and habit.liberal), carries_slips)
            following.barred, following.trial = barred, trial and replace(trial)
            work = Work(
                self.variant.starts, slips, following, self.variant.question.wanted, explained=not (habit or trial)
            )
            fits.append(Fit(following, work, habit))
            try:
                self.variant.kind.work(work)
                break
            except following.dead_ends:
                if trial and not following.matched:
                    raise Contradicted from None
                if not following.carried:
                    break
                barred.add(following.carried[-1])
        return _pieced_together(fits)

    def expected_at(self, cell: Cell, slips: Sequence[Slip]) -> float:
        """What the first wrong answer should be with these slips. The pass goes little further."""
        following = Following(self._for_passes, slips, None, False, True)
        following.trial = Trial((), 0, 1, self.decimals)
        with suppress(Contradicted, *following.dead_ends):
            self.variant.kind.work(Work(self.variant.starts, slips, following, self.variant.question.wanted))
        if cell not in following.expected:
            raise Unsolvable("with these slips the work does not come to this cell.")
        return float(following.expected[cell])


def _pieced_together(fits: list[Fit]) -> Fit:
    first = fits[0]
    for later in fits[1:]:
        first.matched.update(later.matched - first.work.cells.keys())
        first.following.short.update(later.following.short - first.work.cells.keys())
        first.following.expected = {**later.following.expected, **first.following.expected}
        first.work.cells = {**later.work.cells, **first.work.cells}
    return first
