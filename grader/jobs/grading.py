"""`grader grade`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from grader.classroom.overrides import HEADING
from grader.errors import GraderError
from grader.files.csv_text import csv_bytes
from grader.files.output import Output
from grader.jobs.classbook import GATHERED, OVERRIDES, Classbook
from grader.jobs.common import File, Progress, no_progress, page_of, read_formats
from grader.jobs.press import Press
from grader.jobs.results import Marks, StudentMarks, student_marks
from grader.marking.marks import MarkedPaper
from grader.prose.blocks import Page
from grader.rendering import spreadsheets
from grader.rendering.feedback import feedback_blocks, points_text
from grader.rendering.report import report_blocks

MARKS = "instructor/marks/"
FEEDBACK = MARKS + "feedback/"


def grade(
    folder: File,
    answers: File | Iterable[File] = (),
    *,
    columns: Mapping[str, str] | None = None,
    feedback: Iterable[str] | None = None,
    set_file: File | None = None,
    progress: Progress | None = None,
) -> Marks:
    """Marks `answers` (tables, answer files, folders or zips) against what the build in `folder` issued.

    With no `answers` it marks those last read again. `columns` maps titles to cells, steps or `id`.
    `feedback` lists the formats of the feedback pages; by default those of the build.
    """
    book = Classbook(Path(folder), None if set_file is None else Path(set_file))
    formats = read_formats(book.record.formats if feedback is None else feedback)
    paths = [Path(answers)] if isinstance(answers, str | os.PathLike) else [Path(path) for path in answers]
    if paths:
        book.gather(paths, columns or {})
    else:
        book.recall()
    notices = book.all_notices()
    papers = book.mark_all(notices, progress or no_progress)
    if not papers or (paths and not book.submissions):
        said = "".join(f"\n  {notice}" for notice in book.reading_notices[:10])
        raise GraderError(f"no student of this build has answers to mark.{said}", str(paths[0] if paths else folder))
    missing = [
        id for id, issue in book.issues.items() if issue.enrolled and not (id in papers and papers[id].is_attempted)
    ]
    notices += [f"No answers from {', '.join(missing)}."] * bool(missing)
    marked = [student_marks(book.issues[id].student, paper) for id, paper in papers.items()]
    with Output(book.folder) as output, Press(output, formats, book.templates, book.set.paper) as press:
        _write_tables(output, book, papers, marked)
        output.write(f"{MARKS}report.html", press.html.page(report_page(book, papers, notices)).encode())
        _write_feedback(press, book, papers, marked, progress or no_progress)
        output.write_state(GATHERED, book.gathered())
        if not (book.folder / OVERRIDES).exists():
            output.write_state(OVERRIDES, csv_bytes([HEADING]))
    return Marks(book.folder / MARKS, marked, missing, notices + output.notices)


def report_page(book: Classbook, papers: Mapping[str, MarkedPaper], notices: Sequence[str]) -> Page:
    return page_of(book.set, "report", "Class report", report_blocks(book.listed(papers), papers, notices))


def feedback_page(book: Classbook, student: str, paper: MarkedPaper) -> Page:
    return page_of(book.set, "feedback", "Feedback", feedback_blocks(paper), book.issues[student].student)


def _write_tables(
    output: Output, book: Classbook, papers: Mapping[str, MarkedPaper], marked: Sequence[StudentMarks]
) -> None:
    students = book.listed(papers)
    exercises = [exercise.id for exercise in book.set.exercises]
    rows = spreadsheets.marks_rows(students, papers, exercises)
    output.write(f"{MARKS}marks.csv", csv_bytes(rows))
    output.write(f"{MARKS}marks.xlsx", spreadsheets.xlsx_bytes(rows, numeric=range(2, 5 + len(exercises))))
    cells = [
        [s.id, name, c.answer, c.status, c.slip or "", points_text(c.points)]
        for s in marked
        for name, c in s.cells.items()
    ]
    output.write(f"{MARKS}cells.csv", csv_bytes([["id", "cell", "answer", "status", "slip", "points"], *cells]))
    # Moodle refuses the whole file for one user that it cannot find, so those who have left stay out.
    enrolled = [issue.student for issue in book.issues.values() if issue.enrolled]
    for name, make in (("canvas", spreadsheets.canvas_rows), ("moodle", spreadsheets.moodle_rows)):
        output.write(f"{MARKS}{name}.csv", csv_bytes(make(book.set.title, enrolled, papers), for_excel=False))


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
                book.record.set_text, options, issue.draws, repr(marks), repr(papers[marks.id].overrides)
            )
            press.print(FEEDBACK + issue.stem, made_from, partial(feedback_page, book, marks.id, papers[marks.id]))
    press.wait()
    press.output.remove_stale(FEEDBACK)
