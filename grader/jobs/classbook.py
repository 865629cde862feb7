"""A build folder opened for marking. `grade` and the marking desk both work through this."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from functools import cached_property, partial
from pathlib import Path

from grader.classroom.answer_file import AnswerFile, read_answer_file
from grader.classroom.columns import Columns
from grader.classroom.overrides import read_overrides
from grader.classroom.record import Issue, changes, read_record
from grader.classroom.roster import Student
from grader.classroom.submissions import Gatherer, Submission
from grader.errors import GraderError
from grader.files.output import write_atomically
from grader.files.text import read_bytes
from grader.jobs.common import Progress
from grader.marking.copying import Classmates
from grader.marking.marks import TOTAL, MarkedPaper, Override, mark_paper
from grader.problemset.exercise import Exercise
from grader.problemset.set_file import ProblemSet
from grader.problemset.variant import Variant

OVERRIDES = "instructor/overrides.csv"
DESK = "instructor/desk"
GATHERED = "instructor/answers-read.json"


class Classbook:
    def __init__(self, folder: Path, set_file: Path | None = None) -> None:
        self.folder = folder
        self.record = read_record(folder)
        self.set = self.record.problem_set
        self.issues = {issue.student.id: issue for issue in self.record.issues}
        self.notices: list[str] = []
        self.templates: Path | None = None
        self._take_present_options(set_file or folder / self.record.set_path, required=set_file is not None)
        self._variants: dict[str, list[Variant]] = {}
        self._classmates = {e.id: Classmates(partial(self._everyone, e)) for e in self.set.exercises}
        self.submissions: dict[str, Submission] = {}
        self.reading_notices: list[str] = []

    def _take_present_options(self, path: Path, required: bool) -> None:
        """Points and marking options come from the set file as it is now; the questions, from the record."""
        if not path.is_file() and not required:
            self.notices.append(
                f"The set file is no longer at {path}, so the points and options are those issued. Name it with --set."
            )
            return
        present = ProblemSet.load(path)
        self.templates = present.templates
        for id, change in changes(self.set, present).items():
            self.notices.append(f"Exercise {id} {change} since it was issued. It is marked as it was issued.")
        now = {exercise.id: exercise.options for exercise in present.exercises}
        for exercise in self.set.exercises:
            options = now.pop(exercise.id, exercise.options)
            if options.decimals > exercise.options.decimals:
                self.notices.append(
                    f"The sheets asked for {exercise.options.decimals} decimal places "
                    f"in {exercise.id}, so no more are needed."
                )
            exercise.options = replace(options, decimals=min(options.decimals, exercise.options.decimals))
        self.notices += [f"Exercise {id} was never issued, so it is not marked." for id in now]

    def all_notices(self) -> list[str]:
        return [*self.notices, *self.reading_notices]

    def listed(self, papers: Mapping[str, MarkedPaper]) -> list[Student]:
        """Those on the roster, and those who have left but were marked."""
        return [issue.student for id, issue in self.issues.items() if issue.enrolled or id in papers]

    def variants(self, student: str) -> list[Variant]:
        if student not in self._variants:
            self._variants[student] = [self.issues[student].variant(exercise) for exercise in self.set.exercises]
        return self._variants[student]

    def _everyone(self, exercise: Exercise) -> dict[str, Variant]:
        return {student: self.variants(student)[exercise.number - 1] for student in self.issues}

    # Answers

    def columns(self, mapped: Mapping[str, str]) -> Columns:
        def most_rows(variant: Variant) -> dict[str, int | None]:
            steps = variant.question.asked
            return {
                s.name: 0 if not s.table else None if s.table.open_on or variant.parameters else s.table.size
                for s in steps
            }

        return Columns(
            {variant.exercise.id: most_rows(variant) for variant in self.variants(next(iter(self.issues)))}, mapped
        )

    def gather(self, paths: Iterable[Path], mapped: Mapping[str, str]) -> None:
        gatherer = Gatherer(self.record.directory, self.columns(mapped))
        for path in paths:
            gatherer.read(path)
        self.submissions, self.reading_notices = gatherer.submissions, gatherer.notices

    def gathered(self) -> bytes:
        """What was read, kept so that the desk and a later `grade` need not be given the files again."""
        submissions = {student: asdict(submission) for student, submission in self.submissions.items()}
        return json.dumps({"format": 1, "notices": self.reading_notices, "submissions": submissions}).encode()

    def recall(self) -> None:
        path = self.folder / GATHERED
        if not path.is_file():
            return
        try:
            content = json.loads(read_bytes(path, 10**9))
            self.submissions = {
                id: Submission(**own) for id, own in content["submissions"].items() if id in self.issues
            }
            self.reading_notices = content["notices"]
        except (ValueError, KeyError, TypeError, AttributeError):
            raise GraderError("this is damaged. Run `grader grade` with the answer files again.", str(path)) from None

    def _desk_file(self, issue: Issue) -> Path:
        return self.folder / DESK / f"{issue.stem}.json"

    def entered(self, student: str) -> AnswerFile:
        """What was typed at the desk."""
        path = self._desk_file(self.issues[student])
        return read_answer_file(read_bytes(path), str(path)) if path.is_file() else AnswerFile(student)

    def enter(self, student: str, answers: Mapping[str, str]) -> None:
        content = self.entered(student)
        content.answers.update(answers)
        content.sheet = self.issues[student].code(self.set)
        write_atomically(self._desk_file(self.issues[student]), content.encode())

    @cached_property
    def _own_titles(self) -> Columns:
        return self.columns({})

    def entries(self, student: str) -> dict[str, str]:
        handed_in = self.submissions[student].answers if student in self.submissions else {}
        typed = self.entered(student).answers
        return {**handed_in, **{name: text for name, text in typed.items() if self._own_titles.target(name) == name}}

    # Marks

    def item_of(self, student: str, item: str) -> str | None:
        variants = self.variants(student)
        names = [*(v.exercise.id for v in variants), *(v.cell_name(cell) for v in variants for cell in v.cells)]
        return item if item in names else next((name for name in names if name.casefold() == item.casefold()), None)

    def overrides(self, notices: list[str]) -> dict[str, dict[str, Override]]:
        return read_overrides(self.folder / OVERRIDES, self.record.directory, self.item_of, notices)

    def mark(self, student: str, overrides: Mapping[str, Override]) -> MarkedPaper:
        paper = mark_paper(self.variants(student), self.entries(student), overrides)
        submission = self.submissions.get(student, Submission(""))
        paper.flags += [(TOTAL, flag) for flag in submission.flags]
        if {submission.sheet, self.entered(student).sheet} - {"", self.issues[student].code(self.set)}:
            paper.flags.append((TOTAL, "these answers were typed for another sheet than the one now issued"))
        for marked in paper.exercises:
            id = marked.variant.exercise.id
            if sources := self._classmates[id].source_of(student, marked):
                paper.flags.append(
                    (id, f"these answers match the key of {' or '.join(sources)}, not this student's own")
                )
        return paper

    def mark_all(self, notices: list[str], progress: Progress) -> dict[str, MarkedPaper]:
        overrides, papers = self.overrides(notices), {}
        for done, (student, issue) in enumerate(self.issues.items()):
            progress("Marking", done, len(self.issues))
            if student in self.submissions or student in overrides or self._desk_file(issue).is_file():
                papers[student] = self.mark(student, overrides.get(student, {}))
        return papers
