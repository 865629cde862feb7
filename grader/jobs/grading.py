"""`grader grade`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from grader.classroom.handed_in import HANDED_IN
from grader.classroom.overrides import HEADING
from grader.classroom.record import no_record
from grader.classroom.roster import Student
from grader.errors import GraderError
from grader.files.csv_text import csv_bytes
from grader.files.locks import at_the_desk, writing
from grader.files.output import Output
from grader.jobs.classbook import OVERRIDES, Classbook
from grader.jobs.collecting import collect, set_aside
from grader.jobs.common import File, Progress, no_progress, page_of, read_formats
from grader.jobs.press import Press
from grader.jobs.results import Marks, StudentMarks, student_marks
from grader.marking.marks import MarkedPaper
from grader.prose.blocks import Page
from grader.rendering import gradebooks, spreadsheets
from grader.rendering.feedback import feedback_blocks, points_text
from grader.rendering.report import report_blocks

MARKS = "instructor/marks/"
FEEDBACK = MARKS + "feedback/"


def grade(
    folder: File,
    answers: File | Iterable[File] = (),
    *,
    add: bool = False,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    feedback: Iterable[str] | None = None,
    set_file: File | None = None,
    progress: Progress | None = None,
) -> Marks:
    """Marks `answers` (tables, answer files, folders or zips) against what the build in `folder` issued.

    They replace those read before, unless `add`; with none, those are marked again. `columns` maps titles to cells,
    steps or `id`. `feedback` lists the formats of the feedback pages, or is "none"; by default those of the build.
    """
    paths = [Path(answers)] if isinstance(answers, str | os.PathLike) else [Path(path) for path in answers]
    if not (Path(folder) / "instructor").is_dir():
        raise no_record(Path(folder))
    with writing(Path(folder)) as recovered:
        book = Classbook(Path(folder), None if set_file is None else Path(set_file))
        formats = read_formats(book.record.formats if feedback is None else feedback)
        book.recall()
        put_out = collect(book, paths, columns or {}, encoding, add) if paths else {}
        kept, said = set_aside(book, put_out)
        return _mark_and_write(book, formats, kept, [*recovered, *said], progress or no_progress)


def _mark_and_write(
    book: Classbook, formats: Sequence[str], kept: Mapping[str, bytes], said: list[str], progress: Progress
) -> Marks:
    notices = [*book.all_notices(), *said]
    papers = book.mark_all(notices, progress)
    if not papers:
        raise GraderError("no student of this build has answers to mark.", str(book.folder))
    missing = [
        id for id, issue in book.issues.items() if issue.enrolled and not (id in papers and papers[id].is_attempted)
    ]
    if missing:
        notices.append(f"No answers from {', '.join(missing)}.")
    notices += gradebooks.moodle_advice(_enrolled(book), papers)
    marked = [student_marks(book.issues[id].student, paper) for id, paper in papers.items()]
    with Output(book.folder, is_ours=True) as output, Press(output, formats, book.templates, book.set.paper) as press:
        for name, data in {**marks_files(book, papers), "cells.csv": _cells_file(marked)}.items():
            output.write(MARKS + name, data)
        output.write(f"{MARKS}report.html", press.html.page(report_page(book, papers, notices)).encode())
        _write_feedback(press, book, papers, marked, progress)
        for name, data in {**kept, HANDED_IN: book.handed_in.encode()}.items():
            output.write_state(name, data)
    # Not with the rest, since the desk may have made this file meanwhile.
    with at_the_desk(book.folder), suppress(OSError), (book.folder / OVERRIDES).open("xb") as file:
        file.write(csv_bytes([HEADING]))
    return Marks(book.folder / MARKS, marked, missing, notices + output.notices)


def report_page(book: Classbook, papers: Mapping[str, MarkedPaper], notices: Sequence[str]) -> Page:
    return page_of(book.set, "report", "Class report", report_blocks(book.listed(papers), papers, notices))


def feedback_page(book: Classbook, student: str, paper: MarkedPaper) -> Page:
    return page_of(book.set, "feedback", "Feedback", feedback_blocks(paper), book.issues[student].student)


def _enrolled(book: Classbook) -> list[Student]:
    """Moodle refuses the whole file for one user that it cannot find, so those who have left stay out."""
    return [issue.student for issue in book.issues.values() if issue.enrolled]


def marks_files(book: Classbook, papers: Mapping[str, MarkedPaper]) -> dict[str, bytes]:
    exercises, title = [exercise.id for exercise in book.set.exercises], book.set.title
    rows = spreadsheets.marks_rows(book.listed(papers), papers, exercises)
    return {
        "marks.csv": csv_bytes(rows),
        "marks.xlsx": spreadsheets.xlsx_bytes(rows, numeric=range(2, 5 + len(exercises))),
        "canvas.csv": csv_bytes(gradebooks.canvas_rows(title, _enrolled(book), papers), for_excel=False),
        "moodle.csv": csv_bytes(gradebooks.moodle_rows(title, _enrolled(book), papers), for_excel=False),
    }


def _cells_file(marked: Sequence[StudentMarks]) -> bytes:
    cells = [
        [student.id, name, cell.answer, cell.status, cell.slip or "", points_text(cell.points)]
        for student in marked
        for name, cell in student.cells.items()
    ]
    return csv_bytes([["id", "cell", "answer", "status", "slip", "points"], *cells])


def _write_feedback(
    press: Press, book: Classbook, papers: Mapping[str, MarkedPaper], marked: Sequence[StudentMarks], progress: Progress
) -> None:
    """With no formats this makes nothing, but still removes the pages that are out of date."""
    if press.formats or (book.folder / FEEDBACK).is_dir():
        options = repr([exercise.options for exercise in book.set.exercises])
        for done, marks in enumerate(marked):
            progress("Feedback", done, len(marked))
            issue = book.issues[marks.id]
            made_from = press.origin(
                book.record.set_text,
                options,
                issue.draws,
                repr([m.variant.starts for m in papers[marks.id].exercises]),
                repr(marks),
                repr(papers[marks.id].overrides),
            )
            press.print(FEEDBACK + issue.stem, made_from, partial(feedback_page, book, marks.id, papers[marks.id]))
    press.wait()
    press.output.remove_stale(FEEDBACK)
