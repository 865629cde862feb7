"""All that sound work can come to in each box. A site cannot follow a student, so it must be told beforehand."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from grader.exercises.graph.forms import Value
from grader.exercises.graph.steps import Cell
from grader.exercises.graph.work import Work
from grader.marking.following import Answers, Following
from grader.marking.markers import marker_of
from grader.marking.rounding.rough import Pen
from grader.marking.rounding.spans import ends_within
from grader.problemset.variant import Variant

_DOUBTS = 8  # comparisons that rounding alone decides, each of which is also tried the other way


class _NothingWritten(Following):
    def passes_over(self, cells: Mapping[Cell, Value]) -> bool:
        """Only a table that no one would round."""
        places = self.pen.places if self.pen else 0
        return all(ends_within(float(own), places) for own in cells.values() if type(own) in (Fraction, float))


def sound_values(variant: Variant) -> dict[Cell, list[Value]]:
    """The key first. A value that may be rounded is a `Rough`, as marking has it."""
    decimals, key = variant.exercise.options.decimals, variant.key.cells
    markers = {name: marker_of(step, variant.places(step), decimals) for name, step in variant.steps.items()}
    found: dict[Cell, list[Value]] = defaultdict(list)

    def work(flips: frozenset[int]) -> Pen:
        pen = Pen(decimals, max(variant.finer.values(), default=0), flips)
        following = _NothingWritten(Answers({}, markers), (), pen, liberal=True, carries_slips=False)
        with suppress(*following.dead_ends):
            variant.kind.work(Work(variant.starts, (), following, variant.question.wanted))
        for cell, value in following.gone_on.items():
            found[cell].append(value)
        return pen

    pen = work(frozenset())
    for doubt in range(min(pen.doubts, _DOUBTS)):
        work(frozenset([doubt]))
    return {
        cell: [key[cell], *(found[cell] or [markers[cell[0]].unwritten(pen, key[cell], ())])] for cell in variant.cells
    }
