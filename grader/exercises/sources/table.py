"""Random numbers read from a digit table."""

from collections.abc import Iterator, Sequence
from itertools import islice

from grader.digits.chance import Chance
from grader.digits.excerpt import excerpt
from grader.digits.reading import DIRECTIONS, Reading, read, start_columns
from grader.digits.table import Table
from grader.errors import Unsolvable
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.work import Work
from grader.exercises.sources.base import Draw, Source
from grader.prose.blocks import Block, Paragraph
from grader.prose.text import Rich, say

_FEWEST_ROWS = 3
_WHOLE_TABLE = 10  # a table of up to this many rows is printed whole
_HOW = {
    "row": "along the row, across the gaps and on into the next row",
    "column": "downward, in the same columns of each row",
    "column-digits": "digit by digit down the column",
    "blocks": "as the first digits of each block, along the rows",
}
_AT_THE_END = {
    "row": " After the last row, go on with the first.",
    "blocks": " After the last row, go on with the first.",
    "column": " From the foot, go to the top of the next columns, or to column 1 if too few are left.",
    "column-digits": " From the foot, go to the top of the next column, and after the last to column 1.",
}


class TableSource(Source):
    """A `row` or `column` of None is drawn for each student."""

    def __init__(
        self, name: str, table: Table, digits: int, direction: str, row: int | None, column: int | None
    ) -> None:
        super().__init__(name, digits)
        self.table = table
        self.size = digits
        self.direction = direction
        self.row = row
        self.column = column
        self.is_own = row is None

    def choose(self, chance: Chance) -> list[int]:
        row = chance.of("row").below(self.table.height) if self.row is None else self.row
        columns = start_columns(self.table, row, self.size, self.direction)
        if not columns or (self.column is not None and self.column not in columns):
            raise Unsolvable("the last row of the table is too short to start in.")
        return [row, columns[chance.of("column").below(len(columns))] if self.column is None else self.column]

    def slips(self) -> list[Slip]:
        likeliest = "column" if self.direction == "row" else "row"
        others = [other for other in DIRECTIONS if other not in (self.direction, likeliest)]
        moves = ("row above", "row below", "column before", "column after", "row start", "block")
        return [
            Slip("wrong-direction", likeliest),
            *(Slip("wrong-direction", other, weight=0.5) for other in others),
            *(Slip("wrong-start", (self.name, move), weight=0.3) for move in moves),
            Slip("row-column-swapped", weight=0.5),
            *(Slip("wrong-digits", more, weight=0.5) for more in (-1, 1) if self.size + more),
            *super().slips(),
        ]

    def draws(self, w: Work) -> Iterator[Draw]:
        reading = self._reading(w)
        if w.slips:
            reading = self._misplaced(reading, w)
        return (Draw.of(text, places) for text, places in read(self.table, reading))

    def _reading(self, w: Work) -> Reading:
        row, column = w.starts[self.name]
        return Reading(row, column, self.size, self.direction)

    def _misplaced(self, reading: Reading, w: Work) -> Reading:
        row, column = reading.row, reading.column
        name, move = w.slips.get("wrong-start", (None, ""))
        if name == self.name:
            row += (move == "row below") - (move == "row above")
            column += (move == "column after") - (move == "column before")
            column = {"row start": 0, "block": column * self.table.blocks[0]}.get(move, column)
        if "row-column-swapped" in w.slips:
            row, column = column, row
        digits = max(self.size + w.slips.get("wrong-digits", 0), 1)
        direction = w.slips.get("wrong-direction", self.direction)
        # Blocks may be read from the one after the start; the other ways need a place that exists.
        columns = start_columns(self.table, row, digits, direction) if 0 <= row < self.table.height else ()
        if not columns or not (column in columns or (direction == "blocks" and column < self.table.width)):
            raise Unsolvable("there is no such place in the table.")
        return Reading(row, column, digits, direction)

    def start_text(self, start: Sequence[int]) -> str:
        return f"row {self.table.label(start[0])}, col. {start[1] + 1}"

    def given(self, key: Work, subject: str) -> list[Block]:
        numbers = islice(read(self.table, self._reading(key)), max(self.offered(key), 1))
        places = [place for _, own in numbers for place in own]
        rows = self._rows(places)
        first = rows[0]
        rows += [row for row in range(first, min(first + _FEWEST_ROWS, self.table.height)) if row not in rows]
        if self.table.height <= _WHOLE_TABLE:
            rows = list(range(self.table.height))
        wraps = any(place // self.table.width < first for place in places) or min(places) < places[0]
        words = say(
            "Read #1 #2.#3", self._from(key, subject), _HOW[self.direction], _AT_THE_END[self.direction] * wraps
        )
        return [Paragraph(words, "lead"), excerpt(self.table, rows)]

    def used(self, key: Work, subject: str) -> list[Block]:
        stream = key.stream(self)
        marks = {
            place: "skipped" if position in stream.skipped else ("odd", "even")[position % 2]
            for position, draw in enumerate(stream.seen)
            for place in draw.places
        }
        struck = " Those struck out are skipped." * bool(stream.skipped)
        words = say(
            "The #1 are marked, read #2.#3", self._from(key, subject), _HOW[self.direction].split(",")[0], struck
        )
        return [Paragraph(words, "lead"), excerpt(self.table, self._rows(list(marks)), marks)] if marks else []

    def _from(self, key: Work, subject: str) -> Rich:
        row, column = key.starts[self.name]
        return say(
            "#1-digit numbers#2 from **row #3, column #4**", self.size, subject, self.table.label(row), column + 1
        )

    def _rows(self, places: Sequence[int]) -> list[int]:
        return list(dict.fromkeys(place // self.table.width for place in places))
