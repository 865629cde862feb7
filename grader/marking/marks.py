"""Points, from the verdicts and the instructor's overrides."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.arithmetic import Number, rounded, show
from grader.exercises.graph.steps import Cell
from grader.marking.entries import read_cells, typed_cells
from grader.marking.typed.answer import Answer
from grader.marking.verdicts import CORRECT, FOLLOW_THROUGH, UNREADABLE, WRONG, Verdicts, judge
from grader.problemset.variant import Variant

TOTAL = "total"


class Override(NamedTuple):
    points: Number | None  # None for a comment alone
    comment: str = ""
    doubt: str = ""  # why it needs a look


Overrides = Mapping[str, Override]  # by cell, exercise id or TOTAL


@dataclass
class MarkedExercise:
    variant: Variant
    answers: Mapping[Cell, Answer]
    verdicts: Verdicts
    earned: dict[Cell, Number]
    points: Number
    flags: list[tuple[str, str]]  # what needs a human look: the item, and why


@dataclass
class MarkedPaper:
    exercises: Sequence[MarkedExercise]
    overrides: Overrides
    flags: list[tuple[str, str]] = field(default_factory=list)

    @property
    def points(self) -> Number:
        return _overridden(self.overrides, TOTAL, sum(exercise.points for exercise in self.exercises))

    @property
    def possible(self) -> Number:
        return sum(exercise.variant.possible for exercise in self.exercises)

    @property
    def is_attempted(self) -> bool:
        return any(exercise.answers for exercise in self.exercises) or any(
            o.points is not None for o in self.overrides.values()
        )

    def open_flags(self) -> list[tuple[str, str]]:
        """An override or a comment on an item shows that it has had its look."""
        flags = [*self.flags, *(flag for exercise in self.exercises for flag in exercise.flags)]
        unseen = [
            (item, why) for item, why in flags if self.overrides.keys().isdisjoint((item, item.partition(".")[0]))
        ]
        return [*unseen, *self._doubtful_overrides()]

    def _doubtful_overrides(self) -> Iterator[tuple[str, str]]:
        most = {TOTAL: self.possible} if self.overrides else {}
        for variant in (exercise.variant for exercise in self.exercises if self.overrides):
            most[variant.exercise.id] = variant.possible
            most.update({variant.cell_name(cell): variant.weights[cell[0]] for cell in variant.cells})
        for item, (points, _, doubt) in self.overrides.items():
            if doubt:
                yield item, doubt
            if item not in most:
                yield item, "this override is not applied: the sheet that is marked has no such cell"
            elif points is not None and rounded(points, 2) > rounded(most[item], 2):
                yield item, f"the override gives {show(points)}, but the maximum is {show(rounded(most[item], 2))}"


def mark_paper(variants: Sequence[Variant], entries: Mapping[str, str], overrides: Overrides) -> MarkedPaper:
    return MarkedPaper([mark_exercise(variant, entries, overrides) for variant in variants], overrides)


def mark_exercise(variant: Variant, entries: Mapping[str, str], overrides: Overrides) -> MarkedExercise:
    typed, notes = typed_cells(variant, entries)
    answers = read_cells(variant, typed)
    options = variant.exercise.options
    verdicts = judge(variant, answers)
    shares = {CORRECT: 1, FOLLOW_THROUGH: options.follow_through}
    earned: dict[Cell, Number] = {}
    surcharge: Number = 0
    flags = [(variant.exercise.id, note) for note in notes]
    if verdicts.has_strange_numbers:
        flags.append((variant.exercise.id, "most of these random numbers are not on this student's sheet"))
    if verdicts.is_spared_most:
        flags.append((variant.exercise.id, "a slip ends this table early, so most of its rows earn credit unworked"))
    for cell, status in verdicts.statuses.items():
        weight, name = variant.weights[cell[0]], variant.cell_name(cell)
        earned[cell] = _overridden(overrides, name, weight * shares.get(status, 0))
        if status == WRONG and cell in verdicts.slips and not earned[cell]:
            surcharge += max(options.slip_costs.get(verdicts.slips[cell].name, 0) - weight, 0)
        if cell in answers and (status == UNREADABLE or answers[cell].note):
            flags.append((name, f"“{answers[cell].text}”: {answers[cell].note or 'this cannot be read'}"))
    points = _overridden(overrides, variant.exercise.id, max(sum(earned.values()) - surcharge, 0))
    return MarkedExercise(variant, answers, verdicts, earned, points, flags)


def _overridden(overrides: Overrides, item: str, automatic: Number) -> Number:
    points = overrides[item].points if item in overrides else None
    return automatic if points is None else points
