"""One pass through an exercise's steps.

A kind works its exercise once, in plain Python, and hands each value to `Work.put`, going on with what
that returns. For the key it returns the value itself. For marking, a follower returns what the student
wrote, so that every later rule is applied to the student's own answers. The graph of steps is thus traced
afresh on each pass, and its shape can depend on the numbers: a rejection run, a day with no order.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from grader.arithmetic import Number
from grader.exercises.graph.steps import Cell, Step, Value
from grader.formulas.evaluation import Rounder

if TYPE_CHECKING:
    from grader.exercises.sources.base import Source, Stream

Held = TypeVar("Held")
Starts = Mapping[str, Sequence[int]]  # by source: a row and column, or a generator's seed


class Follower(Protocol):
    note: Rounder | None
    own: bool  # whether wrong answers are carried on, too

    def carry(self, step: Step, cell: Cell, value: Value, also: Sequence[Value]) -> Value:
        """The value to go on with."""

    def written(self, step: Step) -> dict[int, Value]:
        """The student's answers to a step, by row."""

    def passes_over(self, cells: Mapping[Cell, Value]) -> bool:
        """Takes these cells as worked, if the student's answers give no cause to work them again."""


class Work:
    def __init__(
        self,
        starts: Starts,
        slips: Mapping[str, Hashable] | None = None,
        follower: Follower | None = None,
        wanted: Collection[str] | None = None,
        explained: bool = False,
    ) -> None:
        self.starts = starts
        self.slips: Mapping[str, Any] = slips or {}
        self.follower = follower
        self.note = follower.note if follower else None
        self.wanted = wanted
        self.explained = explained
        self.cells: dict[Cell, Value] = {}
        self.workings: dict[Cell, tuple[str, tuple[Any, ...]]] = {}
        self.struck: set[Cell] = set()  # random numbers that were skipped
        self.streams: dict[str, Stream] = {}
        self.reads: list[tuple[str, int, int]] = []  # source, position, and how many cells came before
        self.points: list[tuple[Any, Any]] = []  # for the picture

    def put(self, step: Step, row: int, value: Held, why: str = "", *shown: Any, also: Sequence[Value] = ()) -> Held:
        """`why` is a template for `say`: the sum with its numbers put in if it starts with $, else a reason.

        `also` holds what other sound routes from the same earlier values lead to.
        """
        cell = (step.name, row)
        self.cells[cell] = value
        if self.explained and why:
            self.workings[cell] = (why, shown)
        if self.follower is None:
            return value
        carried: Held = self.follower.carry(step, cell, value, also)
        return carried

    def wants(self, *steps: Step) -> bool:
        """Lets a kind leave out final steps that no one will look at."""
        return self.wanted is None or any(step.name in self.wanted for step in steps)

    def noted(self, value: Number) -> Number:
        """A calculator's result that is no step of its own, which a student may yet round."""
        return self.note(value) if self.note else value

    def stream(self, source: "Source") -> "Stream":
        if source.name not in self.streams:
            self.streams[source.name] = source.open(self)
        return self.streams[source.name]

    def column(self, step: Step) -> dict[int, Value]:
        return {row: value for (name, row), value in self.cells.items() if name == step.name}
