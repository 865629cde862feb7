"""The class list, as typed by hand or exported from Canvas, Moodle, Blackboard, D2L or Classroom."""

import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

from grader import limits
from grader.classroom import titles
from grader.errors import GraderError, quoted
from grader.files.sheets import Row, read_sheet
from grader.files.text import one_line, read_bytes

CANVAS_COLUMNS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
_NOT_STUDENTS = ("points possible", "date", "points", "class average", "average", "total")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+[eE]\+[0-9]+")


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    identifiers: dict[str, str] = field(default_factory=dict)  # by role: campus number, login, email...
    canvas: dict[str, str] = field(default_factory=dict)  # copied unchanged into the Canvas import file


def numbered_students(copies: int) -> list[Student]:
    if not 0 < copies <= limits.STUDENTS:
        raise GraderError(f"the number of copies must be from 1 to {limits.STUDENTS:,}.")
    return [Student(str(number)) for number in range(1, copies + 1)]


def read_roster(path: Path, notices: list[str], id_column: str | None = None) -> list[Student]:
    def role_of(title: str) -> str | None:
        if id_column and title.casefold() == id_column.casefold():
            return "chosen"
        return titles.role_of(title)

    sheet = read_sheet(read_bytes(path), str(path), lambda title: role_of(title) is not None)
    roles = [role_of(title) for title in sheet.heading.cells] if sheet else []
    if sheet is None or not set(roles) & ({"chosen"} if id_column else set(titles.IDENTIFIERS)):
        cause = (
            f"there is no column {quoted(id_column)}."
            if id_column
            else (
                "a roster needs a heading row with an id column, such as `id`, `Student ID`, `Username` or `Email`. "
                "Name yours with --id-column."
            )
        )
        raise GraderError(cause, str(path), sheet.heading.line if sheet else 1)
    if len(sheet.rows) > limits.STUDENTS:
        raise GraderError(f"a roster can have at most {limits.STUDENTS:,} students.", str(path))
    reader = _RosterReader(str(path), sheet.heading.cells, roles, notices)
    for row in sheet.rows:
        reader.add(row)
    if not reader.students:
        raise GraderError("there are no students below the heading.", str(path), sheet.heading.line)
    return [student for student, _ in reader.students.values()]


class _RosterReader:
    def __init__(self, file: str, heading: list[str], roles: list[str | None], notices: list[str]) -> None:
        self.file, self.heading, self.roles, self.notices = file, heading, roles, notices
        self.is_canvas = "SIS Login ID" in heading or {"Student", "ID", "Section"} <= set(heading)
        # Canvas's ID is its own count, not the campus number.
        order = (titles.CAMPUS, titles.LOGIN, titles.PLAIN_ID) if self.is_canvas else titles.IDENTIFIERS
        self.order = [role for role in ("chosen", *order) if role in roles]
        self.students: dict[str, tuple[Student, int]] = {}

    def add(self, row: Row) -> None:
        cells = [unicodedata.normalize("NFC", one_line(cell)) for cell in row.cells]
        known = {role: cell for role, cell in reversed(list(zip(self.roles, cells, strict=False))) if role and cell}
        identifiers = {role: own for role in self.order if (own := titles.clean_identifier(known.get(role, "")))}
        name = known.get(titles.NAME) or " ".join(filter(None, (known.get(titles.FIRST), known.get(titles.LAST))))
        if self.roles[-1] == titles.NAME and any(cells[len(self.roles) :]):
            name = ", ".join(filter(None, cells[len(self.roles) - 1 :]))  # Last, First without quotes
        if self._is_no_student(row, cells, identifiers, name):
            return
        id = self._id(row, identifiers, name)
        canvas = {title: cell for title, cell in zip(self.heading, cells, strict=False) if title in CANVAS_COLUMNS}
        self._keep(Student(id, name[:200], identifiers, canvas if self.is_canvas else {}), row.line)

    def _is_no_student(self, row: Row, cells: list[str], identifiers: dict[str, str], name: str) -> bool:
        login = identifiers.get(titles.LOGIN, "")
        is_test = name in ("Student, Test", "Test Student") or re.fullmatch("[0-9a-f]{40}", login)
        if (self.is_canvas and is_test and titles.CAMPUS not in identifiers) or login.endswith("_previewuser"):
            self.notices.append(f"{self.file}, line {row.line}: left out the test student.")
            return True
        if cells[: len(self.heading)] == self.heading:
            return True
        is_remark = cells[0].casefold() in _NOT_STUDENTS
        if not identifiers and (is_remark or (not name and self.is_canvas)):
            return True
        if (is_remark and len(self.order) == 1 and self.roles[0] in self.order) or not (identifiers or name):
            self.notices.append(f"{self.file}, line {row.line}: this names no student, so it is left out.")
            return True
        return False

    def _id(self, row: Row, identifiers: dict[str, str], name: str) -> str:
        if not identifiers:
            raise GraderError(f"{quoted(name)} has no id.", self.file, row.line)
        role, id = next(iter(identifiers.items()))
        if _ROUNDED.fullmatch(id):
            cause = f"a spreadsheet has rounded the id {quoted(id)}. Export the list again, with ids as text."
            raise GraderError(cause, self.file, row.line)
        if len(id) > 200:
            raise GraderError("an id can have at most 200 characters.", self.file, row.line)
        if role != self.order[0] and any(self.order[0] in s.identifiers for s, _ in self.students.values()):
            self.notices.append(f"{self.file}, line {row.line}: there is no {self.order[0]}, so the id is {id}.")
        return id

    def _keep(self, student: Student, line: int) -> None:
        earlier, first = self.students.setdefault(student.id, (student, line))
        if first == line:
            return
        if earlier.name != student.name:
            raise GraderError(
                f"the id {quoted(student.id)} is also on line {first}, with another name.", self.file, line
            )
        self.notices.append(f"{self.file}, line {line}: {student.id} is also on line {first}, and gets one sheet.")
