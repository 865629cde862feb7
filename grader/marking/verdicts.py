"""The status of each cell of one exercise."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from grader.arithmetic import fixed, rounded
from grader.distributions.groups import Group
from grader.exercises.graph.steps import Cell, Step, Value, is_worked
from grader.marking.agreement import asked_places, is_possible
from grader.marking.diagnosis import Diagnosis
from grader.marking.paper import Paper
from grader.marking.typed import Answer
from grader.problemset.options import MarkingOptions
from grader.problemset.variant import Variant

CORRECT, FOLLOW_THROUGH, WRONG, BLANK, UNREADABLE = ("correct", "follow-through", "wrong", "blank", "unreadable")
# How much better than guesses a column must fit. A single result has only one chance to fit, so needs less.
_BEYOND_LUCK, _BEYOND_LUCK_ALONE = math.log(25), math.log(8)


@dataclass
class Verdicts:
    paper: Paper
    statuses: dict[Cell, str]
    slips: dict[Cell, str] = field(default_factory=dict)
    method: Mapping[str, Hashable] = field(default_factory=dict)  # the other valid methods used
    slipped: Mapping[str, Hashable] = field(default_factory=dict)  # and the slips found


def judge(variant: Variant, written: Mapping[Cell, Answer], options: MarkingOptions) -> Verdicts:
    answers = {**_meant_by_blanks(variant, written), **written}
    paper = Paper(variant, answers, options.decimals)
    verdicts = Verdicts(paper, {cell: _against_key(paper, cell, written) for cell in variant.cells})
    if len(paper.on_key) < len(paper.marked):
        _follow_through(verdicts, Diagnosis(paper, options.accepts_alternatives), written)
    return verdicts


def _against_key(paper: Paper, cell: Cell, written: Mapping[Cell, Answer]) -> str:
    if cell in paper.on_key:
        return CORRECT
    if cell not in written:
        return BLANK
    return UNREADABLE if written[cell].value is None else WRONG


def _meant_by_blanks(variant: Variant, written: Mapping[Cell, Answer]) -> dict[Cell, Answer]:
    """In a row that is otherwise filled in, an empty shortage is 0. In such a column, an empty group is none."""
    rows = {(variant.kind.named[name].table, row) for name, row in written}
    columns = {name for name, _ in written}
    meant = {}
    for cell, step in variant.cells.items():
        if step.blank_is_zero and (step.table, cell[1]) in rows:
            meant[cell] = Answer("", 0)
        elif step.form.kind == "group" and step.name in columns and not variant.key.cells[cell].size:
            meant[cell] = Answer("", Group((), step.form.digits))
    return meant


def _follow_through(verdicts: Verdicts, diagnosis: Diagnosis, written: Mapping[Cell, Answer]) -> None:
    paper, statuses = verdicts.paper, verdicts.statuses
    verdicts.method, verdicts.slipped = diagnosis.method, diagnosis.slips
    correct = paper.on_key | paper.fit(diagnosis.method, own=False).matched
    follows = {
        cell for cell in diagnosis.own.matched - correct if is_possible(paper.steps[cell[0]], _read(paper, cell))
    }
    follows |= (diagnosis.own.matched & diagnosis.fit.matched) - correct if diagnosis.findings else set()
    follows -= _lucky(paper, diagnosis)
    follows |= _not_needed(diagnosis) - written.keys()
    for cell in statuses:
        if cell in correct:
            statuses[cell] = CORRECT
        elif cell in follows:
            statuses[cell] = FOLLOW_THROUGH
    for finding in diagnosis.findings:
        for index, cell in enumerate(cell for cell in finding.cells if statuses[cell] == WRONG):
            statuses[cell] = FOLLOW_THROUGH if index else WRONG
            if finding.name:
                verdicts.slips[cell] = finding.name
    _name_slips_of_the_pen(verdicts, diagnosis)


def _read(paper: Paper, cell: Cell) -> Value:
    """The reading that is possible, if an answer has two."""
    answer = paper.answers[cell]
    return answer.other.value if answer.other and not is_possible(paper.steps[cell[0]], answer.value) else answer.value


def _not_needed(diagnosis: Diagnosis) -> set[Cell]:
    """The cells that the student's own working rightly lacks, like a lead time on a day with no order."""
    paper, own = diagnosis.paper, diagnosis.fit.work.cells
    attempted = set() if _is_guesswork(diagnosis) else {name for name, _ in paper.answers}
    return {c for c, step in paper.variant.cells.items() if step.is_uneven and step.name in attempted and c not in own}


def _is_guesswork(diagnosis: Diagnosis) -> bool:
    misses = len(diagnosis.paper.misses(diagnosis.fit))
    return misses >= 3 and misses > 0.3 * len(diagnosis.paper.marked)


def _lucky(paper: Paper, diagnosis: Diagnosis) -> set[Cell]:
    """Where much of a paper follows from nothing, a column earns follow-through only if luck cannot explain it."""
    lucky: set[Cell] = set()
    if not _is_guesswork(diagnosis):
        return lucky
    matched, after_sound_work = diagnosis.fit.matched, False
    for name, cells in paper.columns.items():
        needed = _BEYOND_LUCK if paper.steps[name].table else _BEYOND_LUCK_ALONE
        is_sound = not paper.trivial.intersection(cells) and diagnosis.evidence.of_column(name, matched) >= needed
        after_sound_work = is_sound or (after_sound_work and matched.issuperset(cells))
        if not after_sound_work:
            lucky.update(cells)
    return lucky


def _name_slips_of_the_pen(verdicts: Verdicts, diagnosis: Diagnosis) -> None:
    """Slips that show in one cell by itself. Too few places is a habit, so it is charged once."""
    paper, charged = verdicts.paper, False
    for cell in paper.misses(diagnosis.fit):
        step, value = paper.steps[cell[0]], diagnosis.fit.work.cells.get(cell)
        is_number = step.form.kind in ("real", "whole") and is_worked(value)
        if verdicts.statuses[cell] != WRONG or not is_number or cell in paper.trivial:
            continue
        slip = _slip_of_the_pen(step, paper.answers[cell], value, paper.decimals)
        if slip == "too-few-places":
            verdicts.slips[cell] = slip
            verdicts.statuses[cell], charged = FOLLOW_THROUGH if charged else WRONG, True
        elif slip and not _is_guesswork(diagnosis):
            verdicts.slips[cell] = slip


def _slip_of_the_pen(step: Step, answer: Answer, value: Value, decimals: int) -> str | None:
    if answer.places is None or answer.places > 12 or not answer.value or abs(value) > 1e15:
        return None
    written = fixed(abs(answer.value), answer.places)
    figures = len(written.replace(".", "").lstrip("0"))
    is_rounded = any(answer.value == rounded(value, answer.places, cut) for cut in (False, True))
    if is_rounded and answer.places < asked_places(step, decimals):
        return "too-few-places" if answer.places or figures > 1 else None
    if figures > 1 and -answer.value == rounded(value, answer.places):
        return "wrong-sign"
    right = fixed(abs(value), answer.places)
    swaps = (
        right[:k] + right[k + 1] + right[k] + right[k + 2 :]
        for k in range(len(right) - 1)
        if right[k : k + 2].isdigit()
    )
    return "transposed-digits" if figures > 2 and written != right and written in swaps else None
