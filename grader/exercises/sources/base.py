"""Where random numbers come from, and the stream of them that one pass reads."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from grader import limits
from grader.arithmetic import Number, counted, divide
from grader.digits.chance import Chance
from grader.errors import Unsolvable
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import Form, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.prose.blocks import Block, Text
from grader.prose.text import say


class Draw(NamedTuple):
    """One random number: u is number/scale."""

    number: int
    scale: int
    text: str
    places: Sequence[int] = ()

    @property
    def u(self) -> Number:
        return divide(self.number, self.scale)

    @classmethod
    def of(cls, text: str, places: Sequence[int] = ()) -> "Draw":
        return cls(int(text), 10 ** len(text), text, places)

    @classmethod
    def uniform(cls, text: str) -> "Draw":
        return cls(*Fraction(text).as_integer_ratio(), text)


class Source(ABC):
    is_listed = False  # the sheet lists the numbers themselves
    is_own = False  # each student has a start of their own

    def __init__(self, name: str, digits: int | None) -> None:
        self.name = name  # of the input it feeds; empty for the exercise's one stream
        self.digits = digits  # None for values of u
        self.needed = 0  # what the sheet offers: generous, if the true count depends on the numbers
        self.is_uneven = False

    def reserve(self, count: int, uneven: bool) -> None:
        self.needed += count
        self.is_uneven |= uneven

    def offered(self, key: Work) -> int:
        """How many numbers the sheet makes room for. It never tells how many the key reads."""
        used = len(key.stream(self).seen)
        return self.needed * max(1, -(-used // max(self.needed, 1)))

    def choose(self, chance: Chance) -> list[int]:
        """A start, drawn if it is the student's own."""
        return []

    def steps(self, prefix: str, table: WorkTable, label: Text, optional: bool, sparse: bool) -> list[Step]:
        form = Form("digits", digits=self.digits or 0)
        return [Step(f"{prefix}numbers", label, form, table, listed=self.is_listed, optional=optional, sparse=sparse)]

    def slips(self) -> list[Slip]:
        positions = range(min(self.needed, 60))
        weight = 1 / max(len(positions), 1)
        slips = [Slip("skipped-number", (self.name, k), weight=2 * weight, at=(self.name, k)) for k in positions]
        if (self.digits or 0) > 1:
            slips.append(Slip("dropped-zero"))
            slips += [
                Slip("transposed-digits", (self.name, k, digit), weight=weight, at=(self.name, k))
                for k in positions
                for digit in range(min((self.digits or 0) - 1, 3))
            ]
        return slips

    def open(self, w: Work) -> "Stream":
        draws = self.draws(w)
        return Stream(self, _misread(draws, w, self.name) if w.slips else draws)

    @abstractmethod
    def draws(self, w: Work) -> Iterator[Draw]: ...

    @abstractmethod
    def given(self, key: Work, subject: str) -> list[Block]:
        """What the sheet says and prints. `subject` is " for the demand", or empty."""

    @abstractmethod
    def used(self, key: Work, subject: str) -> list[Block]:
        """What the solution says and prints."""

    def as_u(self) -> list[Text]:
        """The sheet's sentence on how a number becomes u, if it is not u already."""
        return [say("A decimal point before a random number makes it $u$.")] if self.digits else []

    def start_text(self, start: Sequence[int]) -> str:
        """The student's own start in a few words, for the key."""
        return ""

    def exhausted(self, count: int) -> Unsolvable:
        return Unsolvable(f"this does not end within {counted(count, 'random number')}.")


def _misread(draws: Iterator[Draw], w: Work, name: str) -> Iterator[Draw]:
    skipped, swapped = w.slips.get("skipped-number"), w.slips.get("transposed-digits")
    for position, draw in enumerate(draws):
        text = draw.text
        if skipped == (name, position):
            continue
        if swapped and swapped[:2] == (name, position) and text.isdigit():
            at = swapped[2]
            yield Draw.of(text[:at] + text[at : at + 2][::-1] + text[at + 2 :])
        elif "dropped-zero" in w.slips and text.isdigit() and text[0] == "0":
            yield draw._replace(number=int(text.lstrip("0").ljust(len(text), "0")))
        else:
            yield draw


class Stream:
    def __init__(self, source: Source, draws: Iterator[Draw]) -> None:
        self.source = source
        self.draws = draws
        self.seen: list[Draw] = []
        self.position = 0  # may be set back, to follow a student who counted otherwise
        self.skipped: set[int] = set()

    def most(self, w: Work) -> int:
        """A slip can keep a trial from ever ending, and no student would read on for long."""
        return min(4 * self.source.needed + 100, limits.NUMBERS) if w.slips else limits.NUMBERS

    def take(self, w: Work, steps: Sequence[Step], row: int) -> Draw:
        if self.position == len(self.seen):
            draw = next(self.draws, None) if self.position < self.most(w) else None
            if draw is None:
                raise self.source.exhausted(self.position)
            self.seen.append(draw)
        draw = self.seen[self.position]
        if w.follower:
            w.reads.append((self.source.name, self.position, len(w.cells)))
        self.position += 1
        text = w.put(steps[-1], row, draw.text)
        if text is draw.text:
            return draw
        return Draw.of(text) if self.source.digits else Draw.uniform(text)
