"""The steps in which random numbers are read."""

import math

from grader import limits
from grader.exercises.graph.steps import WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.methods.base import Feed
from grader.exercises.sources.base import Source
from grader.files.fields import Field
from grader.prose.text import say


def generous(expected: float) -> int:
    """Room for a count that depends on the numbers. A student's start that needs more is drawn again."""
    return math.ceil(round(expected + 3 * math.sqrt(expected), 6)) + 2


def check_hand_sized(spec: Field, expected: float) -> None:
    if expected > limits.NUMBERS / 2:
        raise spec.error(f"this would read about {expected:,.0f} random numbers, too many for hand work.")


class Numbers:
    """The steps that read one input's random numbers."""

    def __init__(
        self,
        source: Source,
        table: WorkTable,
        by_row: bool,
        prefix: str = "",
        sparse: bool = False,
        quiet: bool = False,
    ) -> None:
        self.source = source
        self.by_row = by_row
        whose = f" ({prefix.replace('_', ' ').strip()})" if prefix else ""
        label = ("Random no." + whose if whose else "Random number") if source.digits else say("$u$#1", whose)
        self.steps = source.steps(prefix, table, label, quiet, sparse)
        self.usual = [] if source.is_listed or table.open_on or quiet else list(self.steps)

    def feed(self, w: Work) -> Feed:
        return Feed(w, self.source, self.steps, self.by_row)
