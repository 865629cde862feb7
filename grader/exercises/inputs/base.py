"""Inputs: the columns of values that an exercise starts from, given or drawn."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.arithmetic import show_exactly
from grader.distributions.continuous import Continuous
from grader.distributions.families import Distribution, Mixture
from grader.distributions.reading import read_outcome
from grader.errors import Unsolvable
from grader.exercises.graph.forms import REAL, Choice, Form, Quantity, Real, Value, Whole, labels_of
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import OpenEnd, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.methods.base import Method, Place
from grader.exercises.methods.choice import choose_method
from grader.exercises.setting import Setting
from grader.exercises.sources.base import Source
from grader.exercises.sources.numbers import Numbers, check_hand_sized, generous
from grader.files.fields import Field
from grader.prose.blocks import Block, Paragraph, Text
from grader.prose.text import Rich, say

_DRAWN = "the value that the random number gives"
Taker = Callable[..., Value]  # the value of a row; with several distributions, of a row and a case


@dataclass(frozen=True)
class Need:
    """What a kind asks of one input."""

    name: str
    label: Text
    spec: Field
    count: int  # of values, at most
    words: str = ""  # what a sentence calls it; empty for the one variable of a sample
    form: Quantity | None = None  # what its values must be
    sparse: bool = False  # it is not drawn in every row
    first_row: int = 1
    cases: Mapping[Value, tuple[str, Field]] = field(default_factory=dict)  # each with its name and distribution


class Input:
    """A number, or a list that the sheet gives."""

    source: Source | None = None

    def __init__(self, need: Need, rows: WorkTable) -> None:
        self.need = need
        self.methods: dict[Value, Method] = {}
        self.set_up: list[Step] = []
        self.usual: list[Step] = []
        self.slips: list[Slip] = []
        self.is_constant = isinstance(need.spec.value, str) and not _is_list(need.spec)
        self.values = self._read_values(need)
        shown = [value if isinstance(value, str) else show_exactly(value) for value in self.values]
        words = any(isinstance(value, str) for value in self.values)
        form = Choice(dict(zip(self.values, shown, strict=True))) if words else need.form or REAL
        stated = () if need.sparse else [""] * (need.first_row - 1) + shown
        self.step = Step(need.name, need.label, form, rows, stated=stated, sparse=need.sparse)
        self.steps = [self.step]

    def _read_values(self, need: Need) -> list[Value]:
        spec = need.spec.only("given")["given"] if need.spec.has_entries else need.spec
        items = [spec] * need.count if self.is_constant else spec.items()
        if len(items) < need.count and not need.sparse:
            raise spec.error(f"`{need.spec.name}` gives {len(items)} values, but {need.count} are needed.")
        if len(items) > need.count and not need.sparse:
            note_left_over(spec, len(items), need.count)
        if need.form is None:
            return [read_outcome(item) for item in items[: need.count]]
        low = need.form.low
        return [
            item.whole(int(low or 0)) if isinstance(need.form, Whole) else item.number(low)
            for item in items[: need.count]
        ]

    def begin(self, work: Work) -> Taker:
        values = iter(self.values)

        def take(row: int, case: Value = None) -> Value:
            value = next(values, None)
            if value is None:
                spec = self.need.spec
                raise Unsolvable(f"`{spec.name}` gives too few values.", spec.file, spec.line)
            return work.put(self.step, row, value, "the sheet gives it")

        return take

    def statement(self) -> list[Block]:
        if not self.need.sparse:
            return []
        values = [show_exactly(value) for value in self.values]
        words = f"is always {values[0]}" if self.is_constant else f"takes these values in turn: {', '.join(values)}"
        return [Paragraph(f"The {self.need.words} {words}.")]

    def derivation(self) -> list[Block]:
        return []


def note_left_over(spec: Field, given: int, used: int) -> None:
    spec.note(f"this list has {given} values, but only the first {used} are used.")


def _is_list(spec: Field) -> bool:
    """`30` and `1 / 2` are one number; `3 4 6` is a list."""
    items = spec.items()
    return len(items) > 1 and not any(item.text() in ("+", "-", "*", "/", "^") for item in items)


class DrawnInput(Input):
    def __init__(
        self, need: Need, rows: WorkTable, distributions: Mapping[Value, Distribution], source: Source, setting: Setting
    ) -> None:
        self.need = need
        self.source = source
        self.distributions = distributions
        self.prefix = f"{need.name}_" if need.words else ""
        title = f"Random numbers for the {need.words}" if need.words else ""
        self.table = WorkTable("No.", need.count, title=title)
        place = Place(self.prefix, need.words.capitalize(), rows, self.table, source, setting.conventions)
        self.methods = {
            case: choose_method(d, need.spec, self._place(place, case)) for case, d in distributions.items()
        }
        methods = list(self.methods.values())
        self.numbers = self._numbers(rows, source, methods)
        self.step = Step(need.name, need.label, self._form(), rows, _DRAWN, worked=not need.words, sparse=need.sparse)
        helpers = [step for method in methods for step in method.steps]
        self.set_up = [step for method in methods for step in method.set_up]
        uneven = need.sparse or len(methods) > 1
        self.steps = [*self.numbers.steps, *(replace(s, sparse=True) if uneven else s for s in helpers), self.step]
        own = [step for method in methods for step in method.usual] if not need.words else []
        self.usual = [*own, *self.numbers.usual, self.step]
        self.slips = [slip for method in methods for slip in method.slips]

    def _place(self, place: Place, case: Value) -> Place:
        if not self.need.cases:
            return place
        number = list(self.need.cases).index(case) + 1
        name = case if isinstance(case, str) and case.isidentifier() else number
        return replace(place, prefix=f"{place.prefix}{name}_", title=f"{place.title}: {self.need.cases[case][0]}")

    def _numbers(self, rows: WorkTable, source: Source, methods: Sequence[Method]) -> Numbers:
        need = self.need
        uneven = any(method.is_uneven for method in methods)
        expected = need.count * max(method.per_value for method in methods)
        check_hand_sized(need.spec, expected)
        if all(method.is_one_to_one for method in methods):
            source.reserve(need.count, need.sparse, self.prefix)
            return Numbers(source, rows, True, self.prefix, need.sparse)
        in_pairs = all(method.per_value == 1 for method in methods)
        self.table.size = need.count if uneven else int(expected) + (need.count % 2 if in_pairs else 0)
        self.table.open_on = OpenEnd(source.name) if uneven or need.sparse else None
        count = generous(expected) + math.ceil(expected / 4) if uneven else self.table.size
        source.reserve(count, uneven or need.sparse, self.prefix)
        has_company = any(step.table is self.table for method in methods for step in method.steps)
        is_skipping = uneven and not any(method.steps for method in methods)
        return Numbers(source, self.table, False, self.prefix, quiet=not (has_company or is_skipping))

    def _form(self) -> Form:
        forms = [method.form for method in self.methods.values()]
        self._check(forms)
        if all(isinstance(form, Choice) for form in forms):
            return Choice({value: label for form in forms for value, label in labels_of(form).items()})
        return forms[0] if len(forms) == 1 else self.need.form or REAL

    def _check(self, forms: Sequence[Form]) -> None:
        wanted, spec = self.need.form, self.need.spec
        if wanted is None:
            return
        values = [value for form in forms for value in labels_of(form)]
        if any(isinstance(value, str) for value in values):
            raise spec.error(f"the values of `{spec.name}` must be numbers.")
        if wanted.low is not None and any(value < wanted.low for value in values):
            raise spec.error(f"the values of `{spec.name}` cannot be below {wanted.low}.")
        has_fractions = any(isinstance(form, Real) for form in forms) or any(value != int(value) for value in values)
        if isinstance(wanted, Whole) and has_fractions:
            raise spec.error(f"the values of `{spec.name}` must be whole numbers.")

    def begin(self, work: Work) -> Taker:
        feed = self.numbers.feed(work)
        drawers = {case: method.begin(work, feed, self.step) for case, method in self.methods.items()}
        low = self.need.form.low if self.need.form else None
        if not self.need.cases and (low is None or isinstance(self.step.form, Choice)):
            return lambda row, case=None: drawers[None](row)

        def take(row: int, case: Value = None) -> Value:
            value = drawers[case if self.need.cases else None](row)
            if low is not None and value < low and not work.slips:
                raise Unsolvable(f"the {self.need.words} comes out negative in row {row}.")
            return value

        return take

    def statement(self) -> list[Block]:
        blocks: list[Block] = []
        for case, distribution in self.distributions.items():
            subject = f"The {self.need.words}" if self.need.words else "The variable"
            when = f" ({self.need.cases[case][0]})" if self.need.cases else ""
            if self.need.words and described(distribution):
                blocks.append(Paragraph(say("#1#2 has #3.", subject, when, described(distribution))))
            blocks += [*formulas(distribution), *self.methods[case].statement()]
        return blocks

    def derivation(self) -> list[Block]:
        blocks: list[Block] = []
        for method in self.methods.values():
            derivation = method.derivation()
            if derivation and method.place.title:
                blocks.append(Paragraph(say("**#1.**", method.place.title), "lead"))
            blocks += derivation
        return blocks


def described(distribution: Distribution) -> Rich:
    """In words; empty for a table, which speaks for itself."""
    return ("a mixture of distributions",) if isinstance(distribution, Mixture) else distribution.described


def formulas(distribution: Distribution) -> list[Block]:
    if isinstance(distribution, Mixture):
        blocks: list[Block] = []
        for number, part in enumerate(distribution.parts, 1):
            blocks += [
                Paragraph(say("Part #1 is #2.", number, described(part) or "given by its table")),
                *formulas(part),
            ]
        return blocks
    return list(distribution.given) if isinstance(distribution, Continuous) else []
