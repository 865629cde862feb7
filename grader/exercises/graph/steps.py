"""Steps: the named quantities of an exercise. A step is one value, or a column of a table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from grader.arithmetic import Number, fixed, show
from grader.formulas.tree import Formula
from grader.prose.blocks import Text
from grader.prose.text import plain, say

if TYPE_CHECKING:
    from grader.exercises.sources.base import Source

Cell = tuple[str, int]  # a step's name, and its row from 1; a single value has row 0
Value = Any  # as its step's form says


@dataclass(frozen=True, eq=False)
class Form:
    """What a step's values are, and which of them are possible.

    digits   a random number, as text       whole    an exact count or state
    group    a Group                        real     a number that may be rounded
    choice   one of `labels`                formula  a Function
    remark   text that is never asked
    """

    kind: str
    low: Number | None = None
    high: Number | None = None
    digits: int = 0
    labels: Mapping[Value, str] = field(default_factory=dict)
    spellings: Mapping[str, Value] = field(default_factory=dict)  # other words for a choice


REAL = Form("real")
NOT_NEGATIVE = Form("real", low=0)
SHARE = Form("real", low=0, high=1)
COUNT = Form("whole", low=0)
REMARK = Form("remark")
FORMULA = Form("formula")


def yes_or_no(yes: str, no: str, *others: tuple[str, str]) -> Form:
    """A choice between 1 and 0, with pairs of other words for them."""
    pairs = [("yes", "no"), ("y", "n"), ("true", "false"), ("✓", "✗"), *others]
    spellings = {word: int(word == pair[0]) for pair in pairs for word in pair}
    return Form("choice", labels={1: yes, 0: no}, spellings=spellings)


@dataclass(frozen=True, eq=False)
class Function:
    """A formula as an answer. Two are the same if they agree at `points`."""

    at: Callable[[Number], Number]
    formula: Formula | None = None
    points: Sequence[float] = ()
    undone_by: Callable[[Number], Number] | None = None  # any inverse of this is right too


def is_worked(value: Value) -> bool:
    """False where a wrong formula has led to no value, or to one that has no formula."""
    if isinstance(value, Function):
        return value.formula is not None
    return value is not None


@dataclass(eq=False)
class WorkTable:
    """The rows that some steps share."""

    counter: Text  # the heading of the first column
    size: int
    labels: Sequence[Text] = ()  # of the rows; 1, 2, 3... if empty
    title: Text = ""
    is_set_up: bool = False  # it is worked before any random number is read
    # If the length depends on the numbers drawn: their source, and how many of them a row takes.
    open_on: "tuple[Source, int] | None" = None

    def label(self, row: int) -> Text:
        return self.labels[row - 1] if self.labels else str(row)


@dataclass(frozen=True, eq=False)
class Step:
    name: str
    label: Text
    form: Form = REAL
    table: WorkTable | None = None
    rule: Text = ""  # how a column is worked out, in words
    places: int | None = None  # the decimal places asked, if not the exercise's
    stated: Sequence[str] = ()  # a column that the sheet gives
    listed: bool = False  # random numbers that the sheet lists anyway
    worked: bool = False  # the solution has a column for its working
    optional: bool = False  # the solution shows it only if it is asked
    sparse: bool = False  # only some rows have it
    blank_is_zero: bool = False

    @property
    def is_uneven(self) -> bool:
        """Whether students differ in how many cells it has."""
        return self.sparse or bool(self.table and self.table.open_on)

    def show(self, value: Value, decimals: int, dash: str = "–") -> str:
        kind = self.form.kind
        if kind == "choice":
            return self.form.labels.get(value) or (value if isinstance(value, str) else show(value, decimals))
        if kind == "group":
            return str(value.text(dash))
        if kind == "formula":
            return plain(say("$#1$", value.formula, places=8)) if value.formula else "(no formula)"
        if isinstance(value, str):
            return value
        if self.form.digits and kind == "whole":
            return str(value).zfill(self.form.digits)
        if self.form.digits:
            return fixed(value, self.form.digits)
        return show(value, max(decimals, self.places or 0))
