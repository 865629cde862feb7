"""The instructor's own table: inputs, columns worked from them, and totals."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from grader.arithmetic import Number, counted, show_exactly
from grader.distributions.reading import read_outcome
from grader.errors import Unsolvable, quoted, suggest
from grader.exercises.graph.forms import REAL, Choice, Form, Value, YesOrNo, labels_of
from grader.exercises.graph.slips import METHOD, Rule, define
from grader.exercises.graph.steps import Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.inputs.base import Need
from grader.exercises.inputs.fields import read_inputs
from grader.exercises.kind import Kind, all_equal, read_n, set_up
from grader.exercises.methods.miswritten import calculator_slips, keyed_in
from grader.exercises.setting import Setting
from grader.exercises.table_formulas import ROW, Row, before, is_total, literal, over_rows, results_of, with_rows_before
from grader.files.fields import Field
from grader.formulas.evaluation import a_number
from grader.formulas.functions import TOTALS
from grader.formulas.tree import Apply, Formula, Name, Num, Word, names_in, rewrite, substitute, uses, walk
from grader.prose.blocks import Block, Bullets, Paragraph, Text
from grader.prose.text import say

MIN_FOR_MAX = define(
    "min-for-max", METHOD, "The smaller was taken where the larger belongs, or the other way round.", 0.5
)
_TRUTH = YesOrNo.called("1", "0")
_CONDITIONS = ("<", "<=", ">", ">=", "=", "!=", "and", "or", "not")


@Rule
def _row_before(rows: list[Row], start: Row) -> Row:
    return rows[-1] if rows else start


_row_before.slip(define("no-carry-over", METHOD, "The row before was not carried forward."), lambda rows, start: start)


def _column_rule(name: str, formula: Formula) -> Rule[[], Formula]:
    def exchanged(node: Formula) -> Formula | None:
        if not isinstance(node, Apply) or node.operator not in ("min", "max"):
            return None
        return Apply("max" if node.operator == "min" else "min", node.arguments)

    formula = with_rows_before(formula)
    rule = Rule(lambda: formula)
    if uses(formula, "min", "max"):
        rule.slip(MIN_FOR_MAX.made(name), lambda: rewrite(formula, exchanged))
    return rule


class Model(Kind):
    fields = ("n", "inputs", "columns", "start", "totals", "row", "random")

    def __init__(self, spec: Field, setting: Setting) -> None:
        self.n = read_n(spec)
        self.specs = _named_entries(spec)
        rows = WorkTable(_label(spec.get("row", "Row").text()), self.n)
        entries = spec["inputs"].entries
        self.parents = {
            name: _parent(entry, list(entries)[:index]) for index, (name, entry) in enumerate(entries.items())
        }
        self.inputs = read_inputs(spec, setting, rows, [self._need(name, entry) for name, entry in entries.items()])
        self._check_cases()
        self.forms = {source.need.name: source.step.form for source in self.inputs}  # and of each column, once read
        self.start = {name: read_outcome(entry) for name, entry in _entries(spec, "start").items()}
        self.columns = self._read_columns(spec, rows)
        self.totals = {
            Step(name, _label(name), self._form(formula)): formula for name, formula in self._read_totals(spec).items()
        }
        self.steps = [
            *set_up(self.inputs),
            *(step for source in self.inputs for step in source.steps),
            *self.columns,
            *self.totals,
        ]
        self.usual = [*(step for source in self.inputs for step in source.usual), *self.columns, *self.totals]
        if len(self.named) < len(self.steps):
            twice = next(name for name in self.specs if sum(step.name == name for step in self.steps) > 1)
            raise self.specs[twice].error(f"`{twice}` is already the name of a step of an input. Choose another.")
        self._rules = {step: _column_rule(step.name, formula) for step, formula in self.columns.items()}
        carries = any(uses(formula, "prev") for formula in self.columns.values())
        self.own_slips = [
            *calculator_slips(*self.columns.values()),
            *(_row_before.slips if carries else []),
            *(slip for rule in self._rules.values() for slip in rule.slips),
        ]

    def _need(self, name: str, spec: Field) -> Need:
        cases = {}
        if parent := self.parents[name]:
            by_value = spec["distributions"].entries.items()
            cases = {
                read_outcome(replace(d, value=value)): (f"{_words(parent)} is {value}", d) for value, d in by_value
            }
        return Need(
            name,
            _label(name),
            spec.without("depends_on") if spec.has_entries else spec,
            self.n,
            _noun(name),
            cases=cases,
        )

    def _check_cases(self) -> None:
        by_name = {source.need.name: source for source in self.inputs}
        for name, parent in self.parents.items():
            if not parent:
                continue
            source = by_name[parent]
            values = (
                labels_of(source.step.form)
                if source.source
                else dict(zip(source.values, source.step.stated, strict=True))
            )
            if not values:
                raise self.specs[name]["depends_on"].error(f"`{parent}` must have a list of values.")
            for value, label in values.items():
                if value not in by_name[name].need.cases:
                    raise self.specs[name]["distributions"].error(
                        f"there is no distribution for {quoted(label)}, a value of `{parent}`."
                    )

    @property
    def words(self) -> list[str]:
        return [value for form in self.forms.values() for value in labels_of(form) if isinstance(value, str)]

    def _read_columns(self, spec: Field, rows: WorkTable) -> dict[Step, Formula]:
        entries = _entries(spec, "columns")
        if "start" in spec:
            spec["start"].only(*self.parents, *entries)
        columns = {}
        for name, entry in entries.items():
            formula = entry.formula([ROW, *self.parents, *entries], self.words)
            if uses(formula, *TOTALS):
                raise entry.error("`sum`, `mean` and the like belong under `totals`. For a running total use `prev`.")
            in_this_row = names_in(rewrite(formula, partial(self._checked_prev, entry=entry)))
            if later := next((own for own in entries if own in in_this_row and own not in self.forms), None):
                raise entry.error(f"`{later}` is not worked out yet here. For the row before, write `prev({later})`.")
            self.forms[name] = self._form(formula)
            columns[Step(name, _label(name), self.forms[name], rows)] = formula
        return columns

    def _checked_prev(self, node: Formula, entry: Field) -> Formula | None:
        if not (isinstance(node, Apply) and node.operator == "prev"):
            return None
        name = node.arguments[0]
        if not isinstance(name, Name) or name.name not in self.specs:
            raise entry.error("`prev` takes the name of an input or a column.")
        if name.name not in self.start:
            raise entry.error(f"the first row has no row before it. Give one, as `start: {{{name.name}: 0}}`.")
        return Num(0)

    def _read_totals(self, spec: Field) -> dict[str, Formula]:
        per_row = [ROW, *self.parents, *_entries(spec, "columns")]
        totals: dict[str, Formula] = {}
        for name, entry in _entries(spec, "totals").items():
            formula = entry.formula([*per_row, *totals, "n"], self.words)
            if bare := names_in(rewrite(formula, lambda node: Num(0) if is_total(node) else None)) & set(per_row):
                raise entry.error(f"`{min(bare)}` is a whole column. Write `sum({min(bare)})` or `mean({min(bare)})`.")
            totals[name] = formula
        return totals

    def _form(self, formula: Formula) -> Form:
        """A column that can hold a word is a choice among all that it can hold."""
        if isinstance(formula, Apply) and formula.operator in _CONDITIONS:
            return _TRUTH
        labels: dict[Value, str] = {}
        for result in results_of(formula):
            if isinstance(result, Word):
                labels[result.text] = result.text
            elif isinstance(result, Num):
                labels[result.value] = show_exactly(result.value)
            elif isinstance(result, Name) and result.name in self.forms:
                labels.update(labels_of(self.forms[result.name]))
        return Choice(labels) if any(isinstance(value, str) for value in labels) else REAL

    def work(self, work: Work) -> None:
        takers = [source.begin(work) for source in self.inputs]
        formulas = {step: keyed_in(work, rule(work)) for step, rule in self._rules.items()}
        rows: list[Row] = []
        for number in range(1, self.n + 1):
            earlier = _row_before(work, rows, self.start)
            row: Row = {ROW: number, **{before(name): earlier[name] for name in self.start}}
            for (name, parent), take in zip(self.parents.items(), takers, strict=True):
                row[name] = take(number, row.get(parent))
            for step, formula in formulas.items():
                row[step.name] = self._put(work, step, number, formula, row)
            rows.append(row)
        totals: Row = {"n": self.n}
        for step, formula in self.totals.items():
            with self.specs[step.name].blamed():
                totals[step.name] = self._total(work, step, formula, rows, totals)

    def _total(self, work: Work, step: Step, formula: Formula, rows: list[Row], totals: Row) -> Value:
        def each_row(term: Formula) -> list[Number]:
            return [a_number(work.calculate(step, 0, term, {**totals, **row})) for row in rows]

        match formula:
            case Apply("sum", (term,)) if not any(map(is_total, walk(term))):
                terms = each_row(term)
                return work.put(step, 0, sum(terms), "$#1$", terms)
        return self._put(work, step, 0, rewrite(formula, lambda node: over_rows(node, each_row)), totals)

    def _put(self, work: Work, step: Step, row: int, formula: Formula, values: Row) -> Value:
        try:
            value = work.calculate(step, row, formula, values)
        except Unsolvable as error:
            spec, where = self.specs[step.name], f", row {row}" if row else ""
            raise Unsolvable(f"`{step.name}`{where}: {error.cause}", spec.file, spec.line) from None
        shown = work.explained and substitute(formula, {name: literal(known) for name, known in values.items()})
        return work.put(step, row, value, "$#1$", shown)

    def task(self) -> list[Block]:
        formulas = [
            say("$#1 = #2$", Name(step.name), formula) for step, formula in {**self.columns, **self.totals}.items()
        ]
        starts = [
            say("before the first row, $#1 = #2$", Name(name), literal(value)) for name, value in self.start.items()
        ]
        statements = [block for source in self.inputs for block in source.statement()]
        rules: list[Block] = [Bullets([*formulas, *starts])] if formulas else []
        return [Paragraph(f"Simulate {counted(self.n, 'row')} of this model.", "lead"), *rules, *statements]

    def instructions(self) -> list[Text]:
        shared = [source.need.words for source in self.inputs if source.source and not source.source.name]
        order = [f"In each row, draw in this order: {', '.join(shared)}."] * (len(shared) > 1)
        previous = ["prev(…) is the value in the row before."] * bool(self.start)
        return [*previous, *order, *super().instructions()]

    def is_dull(self, key: Work) -> bool:
        return bool(self.columns) and all(all_equal(key, step) for step in self.columns)


def _entries(spec: Field, name: str) -> Mapping[str, Field]:
    return spec[name].entries if name in spec else {}


def _named_entries(spec: Field) -> dict[str, Field]:
    named: dict[str, Field] = {}
    for part in ("inputs", "columns", "totals"):
        for name, entry in _entries(spec, part).items():
            if not name.isidentifier() or name in named or name.lower() in (ROW, "n", "and", "or", "not"):
                raise entry.error(
                    f"{quoted(name)} cannot be a name here: it must be one word, such as `net_profit`, used once."
                )
            named[name] = entry
    return named


def _parent(spec: Field, earlier: Collection[str]) -> str:
    if not spec.has_entries or not ("depends_on" in spec or "distributions" in spec):
        return ""
    parent = spec["depends_on"].text()
    if parent not in earlier:
        raise spec["depends_on"].error(f"{quoted(parent)} is not an input above this one. {suggest(parent, earlier)}")
    return parent


def _words(name: str) -> str:
    return name.replace("_", " ")


def _noun(name: str) -> str:
    """What follows "the": the demand, but the input z1."""
    return _words(name) if len(name) > 2 and not name[-1].isdigit() else f"input {name}"


def _label(name: str) -> str:
    return _words(name[:1].upper() + name[1:] if len(name) > 1 else name)
