"""The worked solution: each step with its formula, its numbers put in and its result."""

from collections.abc import Sequence

from grader.arithmetic import show
from grader.exercises.graph.forms import FORMULA, LISTING, REMARK
from grader.exercises.graph.steps import Step, WorkTable
from grader.exercises.graph.work import Work
from grader.marking.sentences import is_a_sum, worked_out, working
from grader.problemset.variant import Variant
from grader.prose.blocks import Block, Bullets, Entry, Paragraph, Text
from grader.prose.text import Rich, Styled, plain, say
from grader.rendering.sheet import heading
from grader.rendering.tables import Column, by_table, grids, is_small, paired

_ROUNDING = "Values are shown rounded, but carried on in full."


def solution_blocks(variants: Sequence[Variant], with_figures: bool = True) -> list[Block]:
    blocks: list[Block] = [Paragraph(_ROUNDING, "note")]
    for variant in variants:
        blocks += [
            heading(variant, ""),
            *variant.question.text,
            *variant.kind.task(),
            *worked_blocks(variant, with_figures),
        ]
    return blocks


def worked_blocks(variant: Variant, with_figures: bool = True) -> list[Block]:
    kind, work = variant.kind, variant.solve()
    present = {name for name, _ in work.cells}
    shown = [s for s in kind.steps if s.name in present and (not s.optional or s in variant.question.asked)]
    writer = _Writer(variant, work)
    # A derivation already shows the formulas and the constant.
    set_up = [
        step
        for step in shown
        if step in kind.set_up and step.form is not FORMULA and not step.name.endswith("constant")
    ]
    used = [block for source in kind.sources for block in source.used(work, kind.subject(source))]
    tables, results = writer.blocks([step for step in shown if step not in kind.set_up])
    figure = kind.figure(work) if with_figures else None
    before = [block for part in writer.blocks(set_up) for block in part]
    first, last = ([figure], []) if figure and before and is_small(figure) else ([], [figure] if figure else [])
    return [
        *kind.method(work),
        *paired([*before, *first]),
        *used,
        *paired([*tables, *last]),
        *results,
        *kind.conclusion(work),
    ]


class _Writer:
    def __init__(self, variant: Variant, work: Work) -> None:
        self.work = work
        self.kind = variant.kind
        self.decimals = variant.shown_places

    def blocks(self, steps: Sequence[Step]) -> tuple[list[Block], list[Block]]:
        """All up to the last table, and the results after it."""
        groups = by_table(steps)
        parts = [self.table(table, own) if table else self.results(own) for table, own in groups]
        split = len(parts) - bool(groups and groups[-1][0] is None)
        return [block for part in parts[:split] for block in part], [block for part in parts[split:] for block in part]

    def results(self, steps: Sequence[Step]) -> list[Block]:
        return [Paragraph(self.result(step), "result") for step in steps]

    def result(self, step: Step) -> Rich:
        cell, theory = (step.name, 0), self.kind.theory()
        value = step.show(self.work.cells[cell], self.decimals)
        label = step.label if plain(step.label).endswith("?") else say("#1:", step.label)
        if is_a_sum(self.work, cell):
            line = say("#1 #2", label, worked_out(self.work, step, cell, self.decimals))
        else:
            reason = working(self.work, cell, self.decimals)
            line = say("#1 **#2** (#3)" if reason else "#1 **#2**", label, value, reason)
        if step.name not in theory:
            return line
        return (*line, Styled("quiet", f"  (theoretical value {show(theory[step.name], self.decimals)})"))

    def table(self, table: WorkTable, steps: Sequence[Step]) -> list[Block]:
        names = {step.name for step in steps}
        count = max(row for name, row in self.work.cells if name in names) if table.open_on else table.size
        columns = [column for step in steps for column in self.columns(step, count)]
        blocks: list[Block] = [*grids(table, count, columns)]
        is_explained = table.is_set_up or any(step.worked for step in steps)
        return blocks if is_explained else [*blocks, *self.one_row(table, steps, count)]

    def columns(self, step: Step, count: int) -> list[Column]:
        cells = [(step.name, row) for row in range(1, count + 1)]
        values: list[Entry] = [self.value(step, cell) for cell in cells]
        is_prose = step.form is REMARK and not (step.table and step.table.is_set_up)
        own = Column(step.label, [*step.stated, *[""] * count][:count] if step.stated else values, is_prose)
        if not step.worked:
            return [own]
        return [Column("Working", [working(self.work, cell, self.decimals) for cell in cells], True), own]

    def value(self, step: Step, cell: tuple[str, int]) -> Entry:
        if cell not in self.work.cells:
            return ""
        if step.form is LISTING:
            items = [(" ", Styled("struck", text) if is_struck else text) for text, is_struck in self.work.cells[cell]]
            return tuple(span for item in items for span in item)[1:]
        text = step.show(self.work.cells[cell], self.decimals)
        return (Styled("struck", text),) if cell in self.work.struck else text

    def one_row(self, table: WorkTable, steps: Sequence[Step], count: int) -> list[Block]:
        """A table too wide for its working has one row written out: the early one in which most happens."""

        def interest(row: int) -> int:
            return sum(bool(self.work.cells.get((step.name, row))) for step in steps)

        row = max(range(min(2, count), min(count, 12) + 1), key=interest)
        items: list[Text] = []
        for step in steps:
            if (step.name, row) in self.work.workings and not step.stated:
                worked = worked_out(self.work, step, (step.name, row), self.decimals)
                has_rule = step.rule and is_a_sum(self.work, (step.name, row))
                items.append(say("#1 is #2: #3" if has_rule else "#1: #3", step.label, step.rule, worked))
        lead = say("Every row is worked like this one (#1 #2):", _lower(table.counter), table.label(row))
        return [Paragraph(lead, "lead"), Bullets(items)] if len(items) > 1 else []


def _lower(text: Text) -> Text:
    return text.lower() if isinstance(text, str) else say("#1 =", text)
