"""The record of what a build issued. Marking reads this, never the set file's present questions."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from grader.classroom.directory import Directory
from grader.classroom.roster import Student
from grader.digits.shelf import Shelf
from grader.errors import GraderError
from grader.files.output import checksum, finish_interrupted
from grader.files.text import read_bytes
from grader.problemset.exercise import Exercise
from grader.problemset.set_file import ProblemSet
from grader.problemset.variant import Variant

FORMAT = 1
RECORD = "instructor/record.json"


@dataclass
class Issue:
    """What one student was given."""

    student: Student
    stem: str  # of their files' names
    rerolls: int = 0
    enrolled: bool = True  # on the latest roster
    draws: dict[str, Any] = field(default_factory=dict)  # by exercise: its parameters, starts and finer places
    key: list[Any] = field(default_factory=list)  # their lines of the printed key

    def variant(self, exercise: Exercise) -> Variant:
        draw = self.draws[exercise.id]
        return Variant(
            exercise, exercise.question(draw["parameters"]), draw["parameters"], draw["starts"], draw.get("places", {})
        )

    def note(self, variant: Variant) -> Variant:
        self.draws[variant.exercise.id] = {"parameters": variant.parameters, "starts": variant.starts}
        if variant.finer:
            self.draws[variant.exercise.id]["places"] = variant.finer
        return variant

    def code(self, problem_set: ProblemSet) -> str:
        """Saved with a sheet's answers, to tell them from those to a sheet that it replaces."""
        return origin(problem_set.title, problem_set.seed, self.student.id, self.rerolls)[:8]


@dataclass
class Record:
    set_path: str  # from the build folder, where that can be said
    set_text: str
    tables: dict[str, str]  # the text of the instructor's own
    formats: Sequence[str]
    issues: list[Issue]

    @cached_property
    def problem_set(self) -> ProblemSet:
        return ProblemSet(self.set_text, "the set as issued", Shelf(Path(), self.tables))

    @cached_property
    def directory(self) -> Directory:
        return Directory(issue.student for issue in self.issues)

    def find(self, name: str) -> Issue | None:
        ids = self.directory.matches(name)
        return next((issue for issue in self.issues if {issue.student.id} == ids), None)

    def encode(self) -> bytes:
        head = {"set_path": self.set_path, "set_text": self.set_text, "tables": self.tables, "formats": self.formats}
        students = ",\n".join(json.dumps({**vars(issue), "student": asdict(issue.student)}) for issue in self.issues)
        return f'{json.dumps({"format": FORMAT, **head}, indent=1)[:-2]},\n "issues": [\n{students}\n]}}\n'.encode()


def has_record(folder: Path) -> bool:
    if folder.is_dir():
        finish_interrupted(folder)
    return (folder / RECORD).is_file()


def read_record(folder: Path) -> Record:
    if not has_record(folder):
        raise GraderError(
            "this is not a folder made by `grader build`. Give the folder that was its --out.", str(folder)
        )
    path = folder / RECORD
    try:
        content = json.loads(read_bytes(path, 10**9))
        if content.pop("format") != FORMAT:
            raise GraderError("this build is from a newer version of grader. Upgrade to open it.", str(path))
        issues = [Issue(**{**issue, "student": Student(**issue["student"])}) for issue in content.pop("issues")]
        return Record(**content, issues=issues)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise GraderError("the record of this build is damaged. Restore it from a copy.", str(path)) from None


def origin(*parts: object) -> str:
    """Stands for all that a file is made from."""
    return checksum(json.dumps(parts, sort_keys=True).encode())


def changes(issued: ProblemSet, present: ProblemSet) -> dict[str, str]:
    """What has happened to each issued exercise that is no longer as it was."""
    now = {exercise.id: exercise for exercise in present.exercises}
    found = {}
    for exercise in issued.exercises:
        if exercise.id not in now:
            found[exercise.id] = "has been removed"
        elif _has_changed(exercise, now[exercise.id]):
            found[exercise.id] = "has changed"
    return found


def _has_changed(issued: Exercise, present: Exercise) -> bool:
    try:
        return issued.wording != present.wording
    except GraderError:  # its table has gone or is spoilt
        return True
