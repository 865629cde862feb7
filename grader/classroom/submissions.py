"""Gathers answers from tables, answer files, folders and zips. No bad row or file stops the rest."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.classroom import titles
from grader.classroom.answer_file import AnswerFile, looks_like_answer_file, read_answer_file
from grader.classroom.columns import ID, Columns
from grader.classroom.directory import Directory
from grader.errors import GraderError, quoted
from grader.files.archives import folder_files, zipped_files
from grader.files.sheets import Row, Sheet, is_workbook, read_sheet
from grader.files.text import one_line, read_bytes

_LONG = {
    "item": ("cell", "step", "question", "item", "part", "field", "key"),
    "answer": ("answer", "response", "value"),
    "exercise": ("exercise",),
    "row": ("row", "index"),
}
_LONG_ROLES = {title: role for role, own in _LONG.items() for title in own}


@dataclass
class Submission:
    place: str
    answers: dict[str, str] = field(default_factory=dict)
    sheet: str = ""
    saved: str = ""
    flags: list[str] = field(default_factory=list)


class Gatherer:
    def __init__(self, directory: Directory, columns: Columns) -> None:
        self.directory = directory
        self.columns = columns
        self.submissions: dict[str, Submission] = {}
        self.notices: list[str] = []

    def read(self, path: Path) -> None:
        """A fault in the very file that was named is an error; one within a folder or zip is a notice."""
        if not path.is_dir():
            self._read_file(read_bytes(path), str(path), path.name, depth=0)
            return
        for file in folder_files(path):
            try:
                self._read_file(read_bytes(file), str(file), file.relative_to(path).as_posix(), depth=1)
            except GraderError as error:
                self.notices.append(f"{error} It is left out.")

    def _read_file(self, data: bytes, file: str, name: str, depth: int) -> None:
        if looks_like_answer_file(data):
            self._take_answer_file(read_answer_file(data, file), file, name)
        elif data.startswith(b"PK") and data[2:4] in (b"\3\4", b"\5\6") and not is_workbook(data, file):
            self._read_zip(data, file, name, depth)
        elif data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8")) or data[:60].lower().lstrip().startswith(
            b"<!doctype html"
        ):
            raise GraderError("this is a page or a picture, not an answer file or a table.", file)
        else:
            self._take_table(self._sheet(data, file), file, name)

    def _read_zip(self, data: bytes, file: str, name: str, depth: int) -> None:
        if depth > 1:
            raise GraderError("this zip lies too deep within others. Unpack it first.", file)
        for member, content in zipped_files(data, file):
            try:
                if isinstance(content, GraderError):
                    raise content
                # A zip within a zip is not opened, since its size was not counted.
                self._read_file(content, f"{file}/{member}", f"{name}/{member}" if depth else member, depth=2)
            except GraderError as error:
                self.notices.append(f"{error} It is left out.")

    def _sheet(self, data: bytes, file: str) -> Sheet:
        def is_title(title: str) -> bool:
            return bool(titles.role_of(title) or self.columns.target(title) or titles.squeezed(title) in _LONG_ROLES)

        sheet = read_sheet(data, file, is_title)
        if sheet is None:
            cause = f"no heading row names a student or an answer. {self.columns.hint('')}"
            raise GraderError(cause, file, 1)
        return sheet

    # Who

    def _who(self, names: Sequence[str], place: str, file_name: str | None = None) -> str | None:
        """The first identifier that fits decides. Another that fits someone else is reported."""
        found = [matches for name in names if (matches := self.directory.matches(name))]
        if not names and file_name:
            found = [matches] if (matches := self.directory.in_file_name(file_name)) else []
        sure = [next(iter(matches)) for matches in found if len(matches) == 1]
        if sure:
            if other := next((student for student in sure if student != sure[0]), None):
                self.notices.append(f"{place}: this names both {sure[0]} and {other}. It is taken as {sure[0]}'s.")
            elif names and len(self.directory.matches(names[0])) != 1:
                self.notices.append(
                    f"{place}: {quoted(one_line(names[0]))} names no one student. "
                    f"By the rest of the row it is {sure[0]}."
                )
            return sure[0]
        said = quoted(one_line(names[0])) if names else "this"
        why = (
            f"could be any of {', '.join(sorted(found[0]))}"
            if found
            else "is not on the roster"
            if names
            else "names no student"
        )
        self.notices.append(f"{place}: {said} {why}, so these answers are not marked.")
        return None

    def _identity_columns(self, heading: list[str]) -> list[list[int]]:
        """Best first. First and last name go together."""
        roles = [
            titles.CAMPUS
            if self.columns.target(title) == ID
            else None
            if self.columns.target(title)
            else titles.role_of(title)
            for title in heading
        ]
        if "Start time" in heading and roles[0] == titles.PLAIN_ID:
            roles[0] = None  # Microsoft Forms counts its responses there
        singles = [[k] for role in (*titles.IDENTIFIERS, titles.NAME) for k, own in enumerate(roles) if own == role]
        parts = [k for k, own in enumerate(roles) if own in (titles.FIRST, titles.LAST)]
        return [*singles, parts] if parts else singles

    # What

    def _take_answer_file(self, content: AnswerFile, file: str, name: str) -> None:
        student = self._who([content.student] if content.student else [], file, name)
        if student is None:
            return
        answers = {target: text for title, text in content.answers.items() if (target := self._target(title, file))}
        if content.answers and not answers:
            raise GraderError("these answers are to another set.", file)
        self._add(student, Submission(file, answers, content.sheet, content.saved))

    def _target(self, title: str, place: str) -> str | None:
        target = self.columns.target(title)
        if target is None and not self.columns.is_bookkeeping(title):
            self.notices.append(
                f"{place}: {quoted(one_line(title))} is not asked, so it is ignored. {self.columns.hint(title)}"
            )
        return None if target == ID else target

    def _take_table(self, sheet: Sheet, file: str, name: str) -> None:
        heading = sheet.heading.cells
        identity = self._identity_columns(heading)
        long = {_LONG_ROLES.get(titles.squeezed(title)): k for k, title in reversed(list(enumerate(heading)))}
        is_long = "item" in long and "answer" in long
        if not is_long and not any(self.columns.target(title) not in (None, ID) for title in heading):
            cause = (
                f"no column holds an answer. {self.columns.hint('')} Map your own with --column 'TITLE=exercise.step'."
            )
            raise GraderError(cause, file, sheet.heading.line)
        if not identity and not self.directory.in_file_name(name):
            raise GraderError(
                "no column names the student. Add `id`, or map yours with --column 'TITLE=id'.",
                file,
                sheet.heading.line,
            )
        people = self._people(sheet, identity, file, name, once=is_long)
        if is_long:
            self._take_long(people, long, file)
        else:
            self._take_wide(people, sheet.heading, file)

    def _people(
        self, sheet: Sheet, identity: list[list[int]], file: str, name: str, once: bool
    ) -> Iterable[tuple[str, Row]]:
        known: dict[tuple[str, ...], str | None] = {}
        for row in sheet.rows:
            if row.cells[: len(sheet.heading.cells)] == sheet.heading.cells:
                continue
            names = tuple(
                text
                for own in identity
                if (text := " ".join(row.cells[k] for k in own).strip()) and text != "anonymous"
            )
            if not once or names not in known:
                known[names] = self._who(
                    names, f"{file}, line {row.line}", name if len(sheet.rows) == 1 or not identity else None
                )
            if student := known[names]:
                yield student, row

    def _take_wide(self, people: Iterable[tuple[str, Row]], heading: Row, file: str) -> None:
        place = f"{file}, line {heading.line}"
        targets = [self._target(title, place) for title in heading.cells]
        for target, count in Counter(filter(None, targets)).items():
            if count > 1:
                self.notices.append(f"{place}: {count} columns hold {target}. The last one filled in counts.")
        for student, row in people:
            answers = {target: text for target, text in zip(targets, row.cells, strict=False) if target and text}
            submission = Submission(f"{file}, line {row.line}", answers)
            if any(row.cells[len(targets) :]):
                submission.flags.append(
                    f"{submission.place} has more cells than the heading, so answers may have moved"
                )
            self._add(student, submission)

    def _take_long(self, people: Iterable[tuple[str, Row]], long: dict[str | None, int], file: str) -> None:
        gathered: dict[str, Submission] = {}
        targets: dict[str, str | None] = {}
        for student, row in people:
            place, text = f"{file}, line {row.line}", row.cells[long["answer"]]
            title = ".".join(
                filter(None, (row.cells[long[part]] for part in ("exercise", "item", "row") if part in long))
            )
            if title not in targets:
                targets[title] = self._target(title, place)
            submission = gathered.setdefault(student, Submission(place))
            if (target := targets[title]) and text:
                if submission.answers.get(target, text) != text:
                    self.notices.append(f"{place}: {student} answers {target} again. This later answer counts.")
                submission.answers[target] = text
        for student, submission in gathered.items():
            self._add(student, submission)

    def _add(self, student: str, new: Submission) -> None:
        """Files may each hold part of a paper. Where they overlap, the later one counts."""
        old = self.submissions.setdefault(student, new)
        if old is new:
            return
        if new.saved and new.saved < old.saved:
            old, new = new, old
        steps = [{".".join(name.split(".")[:2]) for name in own.answers} for own in (old, new)]
        if steps[0] & steps[1] or old.place.rpartition(", line")[0] == new.place.rpartition(", line")[0] != "":
            self.notices.append(
                f"{student} is repeated: {old.place} and {new.place}. Where both answer, the second counts."
            )
        kept = {name: text for name, text in old.answers.items() if name.rpartition(".")[0] not in new.answers}
        self.submissions[student] = Submission(
            new.place, {**kept, **new.answers}, new.sheet, new.saved, old.flags + new.flags
        )
