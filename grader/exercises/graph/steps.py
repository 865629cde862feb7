"""Steps: the named quantities of an exercise. A step is one value, or a column of a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.exercises.graph.forms import REAL, Form, Value
from grader.prose.blocks import Text

Cell = tuple[str, int]  # a step's name, and its row from 1; a single value has row 0


class OpenEnd(NamedTuple):
    """A table whose length depends on the numbers drawn has a row on the sheet for all that are offered."""

    source: str | None
    numbers_per_row: int = 1


MEASURED = OpenEnd(None)  # the table's size is found from trial runs instead
_WORTH_OF_MEASURED = 5  # cells to a column; a constant, since `vary` changes the size


@dataclass(eq=False)
class WorkTable:
    """The rows that some steps share."""

    counter: Text  # the heading of the first column
    size: int
    labels: Sequence[Text] = ()  # of the rows; 1, 2, 3... if empty
    title: Text = ""
    is_set_up: bool = False  # it is worked before any random number is read
    open_on: OpenEnd | None = None
    most: int = 0  # rows, if a measured table has a limit

    @property
    def worth(self) -> int:
        """How many cells each column counts as, however many rows it has."""
        return _WORTH_OF_MEASURED if self.open_on == MEASURED else self.size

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
    blank_is_zero: bool = False  # even where the whole column is left empty

    @property
    def is_uneven(self) -> bool:
        """Whether students differ in how many cells it has."""
        return self.sparse or bool(self.table and self.table.open_on)

    def show(self, value: Value, decimals: int, dash: str = "–") -> str:
        return self.form.show(value, max(decimals, self.places or 0), dash)
