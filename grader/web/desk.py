"""The marking desk. Students are addressed by their place in the record, so no request names a file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort

from grader.classroom.overrides import read_points, save_override
from grader.classroom.record import RECORD
from grader.errors import GraderError
from grader.files.text import one_line
from grader.jobs.classbook import GATHERED, OVERRIDES, Classbook
from grader.jobs.common import page_of
from grader.jobs.grading import feedback_page, grade, report_page
from grader.marking.entries import typed_cells
from grader.marking.marks import TOTAL, MarkedPaper, Override
from grader.marking.sentences import explain, implied_working
from grader.prose.text import plain
from grader.rendering.feedback import out_of, points_text
from grader.rendering.html import Html
from grader.rendering.sheet import answer_tables, boxes, heading
from grader.web.forms import box_names, exercise_state
from grader.web.serving import guarded_app, posted, posted_answers

_DOWNLOADS = {
    "marks.csv": "text/csv",
    "marks.xlsx": "application/octet-stream",
    "canvas.csv": "text/csv",
    "moodle.csv": "text/csv",
}


def desk_app(folder: Path) -> Flask:
    desk, app = _Desk(folder), guarded_app()
    app.get("/")(desk.roster)
    app.get("/report")(desk.report)
    app.get("/download/<name>")(desk.download)
    app.get("/paper/<int:number>")(desk.paper)
    app.get("/paper/<int:number>/feedback")(desk.feedback)
    app.post("/paper/<int:number>/answers")(desk.enter)
    app.post("/paper/<int:number>/working")(desk.fill_working)
    app.post("/paper/<int:number>/override")(desk.override)
    return app


class _Desk:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._open()

    def _open(self) -> None:
        self._book = Classbook(self.folder)
        self._book.recall()
        self._opened = self._stamps()
        self._marked: dict[str, tuple[object, MarkedPaper]] = {}
        self.html = Html(self._book.templates, self._book.set.paper)

    def _stamps(self) -> list[int]:
        paths = [self.folder / name for name in (RECORD, GATHERED, self._book.record.set_path)]
        return [path.stat().st_mtime_ns if path.is_file() else 0 for path in paths]

    @property
    def book(self) -> Classbook:
        """As the files are now: `build`, `grade` or an editor may have changed them."""
        if self._stamps() != self._opened:
            self._open()
        return self._book

    def _student(self, number: int) -> str:
        students = list(self.book.issues)
        if not 0 < number <= len(students):
            abort(404, "There is no such paper.")
        return students[number - 1]

    def _mark(self, student: str, overrides: Mapping[str, Mapping[str, Override]] | None = None) -> MarkedPaper:
        book = self._book  # each request has brought it up to date once already
        own = (book.overrides([]) if overrides is None else overrides).get(student, {})
        given = (book.entries(student), own)
        if student not in self._marked or self._marked[student][0] != given:
            self._marked[student] = (given, book.mark(student, own))
        return self._marked[student][1]

    def _papers(self, notices: list[str]) -> dict[str, MarkedPaper]:
        overrides = self.book.overrides(notices)
        return {student: self._mark(student, overrides) for student in self.book.issues}

    # Pages

    def roster(self) -> str:
        notices = self.book.all_notices()
        rows = [
            (
                self._book.issues[id].student,
                out_of(paper.points, paper.possible) * paper.is_attempted,
                paper.open_flags(),
            )
            for id, paper in self._papers(notices).items()
        ]
        page = page_of(self._book.set, "desk", "Marking desk", ())
        return self.html.page(page, "desk-roster.html", rows=rows, notices=notices, downloads=_DOWNLOADS)

    def report(self) -> str:
        notices = self.book.all_notices()
        return self.html.page(report_page(self.book, self._papers(notices), notices), "desk.html")

    def download(self, name: str) -> Response:
        if name not in _DOWNLOADS:
            abort(404, "There is no such file.")
        marks = grade(self.folder, feedback=())
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        return Response((marks.folder / name).read_bytes(), mimetype=_DOWNLOADS[name], headers=headers)

    def paper(self, number: int) -> str:
        student = self._student(number)
        variants, issue = self._book.variants(student), self._book.issues[student]
        exercises = [(v.exercise.id, heading(v, ""), answer_tables(v, boxes(v))) for v in variants]
        flagged = [k for k, paper in enumerate(self._papers([]).values(), 1) if paper.open_flags() and k != number]
        links = {
            "previous": number - 1,
            "next": (number + 1) * (number < len(self._book.issues)),
            "flagged": min(flagged, key=lambda other: (other < number, other), default=0),
        }
        items = [TOTAL, *(name for v in variants for name in (v.exercise.id, *map(v.cell_name, v.cells)))]
        page = page_of(self._book.set, "desk", "Marking desk", (), issue.student)
        return self.html.page(
            page,
            "desk-paper.html",
            number=number,
            exercises=exercises,
            links=links,
            items=items,
            state=self._state(student),
        )

    def feedback(self, number: int) -> str:
        student = self._student(number)
        return self.html.page(feedback_page(self._book, student, self._mark(student)), "desk.html")

    # Entries

    def enter(self, number: int) -> dict[str, Any]:
        student = self._student(number)
        self._book.enter(student, posted_answers(box_names(self._book.variants(student))))
        return self._state(student)

    def fill_working(self, number: int) -> dict[str, Any]:
        student, id = self._student(number), posted("exercise", str)
        marked = next((own for own in self._mark(student).exercises if own.variant.exercise.id == id), None)
        if marked is None or not marked.answers:
            raise GraderError("Type the final answers first.")
        self._book.enter(
            student, {marked.variant.cell_name(cell): text for cell, text in implied_working(marked.verdicts).items()}
        )
        return self._state(student)

    def override(self, number: int) -> dict[str, Any]:
        student, item = self._student(number), posted("item", str)
        if item != TOTAL and self._book.item_of(student, item) != item:
            abort(400, "This paper has no such item.")
        override = Override(read_points(posted("points", str)), one_line(posted("comment", str))[:2000])
        save_override(self.folder / OVERRIDES, self._book.record.directory, student, item, override)
        return self._state(student)

    def _state(self, student: str) -> dict[str, Any]:
        paper, entries = self._mark(student), self._book.entries(student)
        exercises, answers = {}, {}
        for marked in paper.exercises:
            variant, slips = marked.variant, marked.verdicts.slips
            notes = {
                cell: plain(text) + (f" [{slips[cell].name}]" if cell in slips else "")
                for cell, text in explain(marked.verdicts).items()
            }
            exercises[variant.exercise.id] = exercise_state(marked, notes)
            answers.update({variant.cell_name(cell): text for cell, text in typed_cells(variant, entries)[0].items()})
        return {
            "total": out_of(paper.points, paper.possible),
            "exercises": exercises,
            "answers": answers,
            "flags": paper.open_flags(),
            "overrides": {
                item: ["" if o.points is None else points_text(o.points), o.comment]
                for item, o in paper.overrides.items()
            },
        }
