"""A table from CSV, xlsx, xls or ods. The first bytes say which; the name of the file may lie."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from grader import limits
from grader.errors import GraderError
from grader.files.archives import open_zip
from grader.files.text import decode, one_line

_DELIMITERS = ",;\t|"
_HEADING_ROWS = 30  # a heading is looked for this far down
_REFERENCE = re.compile(rb'<(?:\w+:)?c [^>]{0,200}?r="([A-Z]{1,3})([0-9]{1,7})"')


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    heading: Row
    rows: list[Row]  # each at least as long as the heading


def is_workbook(data: bytes, file: str) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return True
    if not data.startswith(b"PK\x03\x04"):
        return False
    with open_zip(data, file) as archive:
        return bool({"[Content_Types].xml", "content.xml"} & set(archive.namelist()))


def read_sheet(data: bytes, file: str, is_title: Callable[[str], bool]) -> Sheet | None:
    """Of all sheets, separators and rows, the heading is the one with the most titles that the caller knows."""
    best: tuple[int, int, Callable[[], list[Row]]] | None = None
    for start, every in _readings(data, file):
        for index, row in enumerate(start):
            score = sum(is_title(one_line(cell)) for cell in row.cells[: limits.CELLS // 1000] if cell)
            if score and (best is None or score > best[0]):
                best = (score, index, every)
    if best is None:
        return None
    heading, *rows = best[2]()[best[1] :]
    width = len(heading.cells)
    if len(rows) > limits.ROWS or len(rows) * width > limits.CELLS:
        raise _too_large(file)
    padded = [Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in rows]
    return Sheet(Row(heading.line, [one_line(cell) for cell in heading.cells]), padded)


def _too_large(file: str) -> GraderError:
    return GraderError(f"a table can have at most {limits.ROWS:,} rows and {limits.CELLS:,} cells.", file)


def _readings(data: bytes, file: str) -> Iterator[tuple[list[Row], Callable[[], list[Row]]]]:
    """Each way to read the file: its first rows, and how to get all."""
    if is_workbook(data, file):
        for rows in _workbook(data, file):
            yield rows[:_HEADING_ROWS], rows.copy
        return
    text = decode(data, file)
    if text.count("\n") > limits.ROWS:
        raise _too_large(file)
    for delimiter in _DELIMITERS:
        yield _csv_rows(text, delimiter, _HEADING_ROWS), partial(_csv_rows, text, delimiter)


def _csv_rows(text: str, delimiter: str, most: int = limits.ROWS) -> list[Row]:
    """A quote that is never closed spoils its own line, not all that follow."""
    lines = text.split("\n")
    rows: list[Row] = []
    position = 0
    while position < len(lines) and len(rows) < most:
        cells, used = _csv_row(lines, position, delimiter)
        if any(cells := [_unwrapped(cell.strip()) for cell in cells]):
            rows.append(Row(position + 1, cells))
        position += used
    return rows


def _csv_row(lines: list[str], position: int, delimiter: str) -> tuple[list[str], int]:
    line = lines[position]
    if '"' not in line:
        return line.split(delimiter), 1
    ahead = [own + "\n" for own in lines[position : position + 200]] if line.count('"') % 2 else [line]
    for source, strict in ((ahead, True), ([line], False)):
        reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=strict)
        try:
            if strict or not line.count('"') % 2:
                return next(reader), reader.line_num
        except csv.Error:
            continue
    return [cell.strip('"') for cell in line.split(delimiter)], 1


def _unwrapped(cell: str) -> str:
    """Exports write ="0012" to keep the zeros."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def _workbook(data: bytes, file: str) -> list[list[Row]]:
    from python_calamine import CalamineWorkbook

    if data.startswith(b"PK"):
        with open_zip(data, file) as archive:
            _check_extent(archive, file)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a Rust panic is no Exception
        raise GraderError("this workbook cannot be opened. Is it damaged, or locked with a password?", file) from None
    sheets = [[Row(line, [_as_text(cell) for cell in cells]) for line, cells in enumerate(grid, 1)] for grid in grids]
    return [[row for row in rows if any(row.cells)] for rows in sheets]


def _check_extent(archive: zipfile.ZipFile, file: str) -> None:
    """One stray cell in the far corner would have the reader fill billions of empty ones."""
    for name in archive.namelist():
        if "worksheets/" in name and name.endswith(".xml"):
            try:
                references = _REFERENCE.findall(archive.read(name))
            except Exception:
                raise GraderError("this workbook is damaged.", file) from None
            letters = max((column for column, _ in references), key=lambda c: (len(c), c), default=b"A")
            width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
            if width * max((int(row) for _, row in references), default=0) > limits.CELLS:
                raise _too_large(file)


def _as_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e15 else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ")
    return str(cell).strip()
