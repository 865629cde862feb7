"""The exercise sheet: the asked steps, blank."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.arithmetic import counted, rounded, show
from grader.exercises.graph.forms import Real
from grader.exercises.graph.steps import MEASURED, Cell, Step, WorkTable
from grader.exercises.room import rows_used
from grader.marking.sentences import cell_label, worked_out
from grader.problemset.options import MarkingOptions
from grader.problemset.set_file import ProblemSet
from grader.problemset.variant import Variant
from grader.prose.blocks import Block, Box, Bullets, Entry, Grid, Heading, Paragraph, Text
from grader.prose.text import Span, plain, say
from grader.rendering.tables import Column, by_table, grids, lying, paired

Filler = Callable[[Step, Cell], Entry]


def sheet_blocks(problem_set: ProblemSet, variants: Sequence[Variant]) -> list[Block]:
    blocks = [*problem_set.instructions, Paragraph(marking_rule(problem_set.options), "note")]
    for variant in variants:
        blocks += [heading(variant), *question(variant, problem_set.options), *answer_tables(variant, boxes(variant))]
    return blocks


def heading(variant: Variant, aside: str | None = None) -> Heading:
    title = variant.question.title
    if aside is None:
        aside = f"{show(rounded(variant.possible, 2))} point{'s' * (variant.possible != 1)}"
    return Heading(f"Exercise {variant.exercise.number}" + f". {title}" * bool(title), aside)


def marking_rule(options: MarkingOptions) -> str:
    return f"{_places_rule(options)} {_method_rule(options)} {_follow_through_rule(options)}".strip()


def _places_rule(options: MarkingOptions) -> str:
    places = counted(options.decimals, "decimal place")
    return f"Give answers exactly, or rounded or cut to at least {places}; you may go on from values so rounded."


def _method_rule(options: MarkingOptions) -> str:
    if options.accepts_alternatives:
        return "Another valid method is accepted if you keep to it throughout."
    return "Use exactly the conventions stated."


def _follow_through_rule(options: MarkingOptions) -> str:
    if not options.follow_through:
        return "Only right answers earn credit."
    credit = "credit" if options.follow_through == 1 else f"{show(rounded(100 * options.follow_through, 0))}% credit"
    return f"After a slip, later answers earn {credit} if they follow from your own."


def question(variant: Variant, usual: MarkingOptions) -> list[Block]:
    kind, key, options = variant.kind, variant.key, variant.exercise.options
    rules = [
        rule(options) for rule in (_places_rule, _method_rule, _follow_through_rule) if rule(options) != rule(usual)
    ]
    finer = [
        step for step in variant.question.asked if variant.places(step) > options.decimals and not _is_printed(step)
    ]
    sentences: list[Text] = [
        *kind.instructions(),
        *(say("#1: give #2 decimal places.", s.label, variant.places(s)) for s in finer),
        *rules,
    ]
    sources = [block for source in kind.sources for block in source.given(key, kind.subject(source))]
    return [*variant.question.text, *kind.task(), *run_on(sentences), *sources, *kind.aids(), *_model_row(variant)]


def _is_printed(step: Step) -> bool:
    return isinstance(step.form, Real) and bool(step.form.printed_places)


def run_on(sentences: Sequence[Text]) -> list[Block]:
    spans: list[Span] = []
    for sentence in sentences:
        spans += [" "] * bool(spans) + ([sentence] if isinstance(sentence, str) else list(sentence))
    return [Paragraph(tuple(spans))] if spans else []


def _model_row(variant: Variant) -> list[Block]:
    """A working that would quote an asked group or formula is replaced by its rule in words."""
    question, decimals = variant.question, variant.shown_places
    steps = [step for step in question.asked if question.is_modelled(step.table)]
    if not steps:
        return []
    solution, hides = variant.solve(), any(step in variant.kind.set_up for step in question.asked)
    items: list[Text] = []
    for step in steps:
        cell = (step.name, 1)
        if cell in solution.workings and not hides:
            items.append(say("#1: #2", step.label, worked_out(solution, step, cell, decimals)))
        elif cell in solution.cells:
            value = step.show(solution.cells[cell], decimals)
            items.append(say("#1: #2, here #3" if step.rule else "#1: #3", step.label, step.rule, value))
    return [Paragraph("The first row is worked as a model, and is not marked.", "lead"), Bullets(items)]


def boxes(variant: Variant) -> Filler:
    def box(step: Step, cell: Cell) -> Entry:
        size = "medium" if step.form.box == "short" and not step.table else step.form.box
        return Box(variant.cell_name(cell), f"Exercise {variant.exercise.number}: {cell_label(step, cell[1])}", size)

    return box


def answer_tables(variant: Variant, fill: Filler, as_issued: bool = True) -> list[Block]:
    """`as_issued` keeps the rows that hide an unknown length, and the tables that are only given."""
    asked = variant.question.asked
    blocks: list[Block] = []
    for table, steps in by_table(variant.kind.steps):
        wanted = [step for step in steps if step in asked]
        if table is None:
            rows = [(step.label, fill(step, (step.name, 0))) for step in wanted]
            blocks += [Grid((), rows, left=(0,))] * bool(rows)
        elif wanted or (as_issued and any(step.stated for step in steps)):
            count = _row_count(variant, table, wanted, as_issued)
            columns = [column for step in steps for column in _columns(variant, step, count, fill, bool(wanted))]
            spare = replace(table, title=_with_spare_rows(table.title)) if table.open_on and as_issued else table
            blocks += [grid if wanted else lying(grid) for grid in grids(spare, count, columns)]
    return paired(blocks)


def _with_spare_rows(title: Text) -> Text:
    return say("#1. You may not need every row.", title) if title else "You may not need every row."


def _row_count(variant: Variant, table: WorkTable, wanted: list[Step], as_issued: bool) -> int:
    if not table.open_on:
        return table.size
    if not as_issued:
        return max((cell[1] for cell, step in variant.cells.items() if step in wanted), default=0)
    if table.open_on == MEASURED:
        return max(table.size, rows_used(variant.kind, variant.key, table))
    source = next(source for source in variant.kind.sources if source.name == table.open_on.source)
    return -(-source.offered(variant.key) // table.open_on.numbers_per_row)


def _columns(variant: Variant, step: Step, count: int, fill: Filler, is_worked: bool) -> list[Column]:
    key, decimals = variant.key.cells, variant.shown_places
    cells = [(step.name, row) for row in range(1, count + 1)]
    columns = [Column(step.label, [*step.stated, *[""] * count][:count])] if step.stated else []
    if step in variant.question.asked:
        entries: list[Entry] = [fill(step, cell) if cell in key or step.is_uneven else "" for cell in cells]
        if variant.question.is_modelled(step.table):
            entries[0] = step.show(key[cells[0]], decimals) if cells[0] in key else ""
        columns.append(Column(step.label, entries))
    elif step.listed and is_worked and not any(source.is_uneven for source in variant.kind.sources):
        columns.append(Column(step.label, [plain(key.get(cell, "")) for cell in cells]))
    return columns
