"""Inputs: the columns of values that an exercise starts from, given or drawn."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader import limits
from grader.arithmetic import show_exactly
from grader.distributions.continuous import Continuous
from grader.distributions.discrete import Discrete
from grader.distributions.reading import Distribution, Mixture, read_distribution, read_outcome
from grader.errors import Unsolvable
from grader.exercises.methods.base import Feed, Method, Place
from grader.exercises.methods.choice import choose_method
from grader.exercises.random_field import read_source
from grader.exercises.setting import Setting
from grader.exercises.slips import Slip
from grader.exercises.sources import Source
from grader.exercises.steps import REAL, Form, Step, Value, WorkTable
from grader.exercises.work import Work
from grader.files.fields import Field
from grader.prose.blocks import Block, Paragraph, Text
from grader.prose.text import Rich, say

INPUT_FIELDS = ("given", "distribution", "distributions", "random", "method", "bound")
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
    form: Form | None = None  # what its values must be
    sparse: bool = False  # it is not drawn in every row
    first_row: int = 1
    cases: Mapping[Value, tuple[str, Field]] = field(
        default_factory=dict
    )  # each with its name and distribution


def generous(expected: float) -> int:
    """Room for a count that depends on the numbers. A student's start that needs more is drawn again."""
    return math.ceil(round(expected + 3 * math.sqrt(expected), 6)) + 2


class Numbers:
    """The steps that read one input's random numbers."""

    def __init__(
        self,
        source: Source,
        table: WorkTable,
        by_row: bool,
        prefix: str = "",
        sparse: bool = False,
        quiet: bool = False,
    ) -> None:
        self.source = source
        self.by_row = by_row
        whose = f" ({prefix.replace('_', ' ').strip()})" if prefix else ""
        label = ("Random no." + whose if whose else "Random number") if source.digits else say("$u$#1", whose)
        self.steps = source.steps(prefix, table, label, quiet, sparse)
        self.usual = [] if source.is_listed or table.open_on or quiet else list(self.steps)

    def feed(self, w: Work) -> Feed:
        return Feed(w, self.source, self.steps, self.by_row)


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
        form = (
            Form("choice", labels=dict(zip(self.values, shown, strict=True))) if words else need.form or REAL
        )
        stated = () if need.sparse else [""] * (need.first_row - 1) + shown
        self.step = Step(need.name, need.label, form, rows, stated=stated, sparse=need.sparse)
        self.steps = [self.step]

    def _read_values(self, need: Need) -> list[Value]:
        spec = need.spec.only("given")["given"] if need.spec.has_entries else need.spec
        items = [spec] * need.count if self.is_constant else spec.items()
        if len(items) < need.count and not need.sparse:
            raise spec.error(f"`{need.spec.name}` gives {len(items)} values, but {need.count} are needed.")
        if need.form is None:
            return [read_outcome(item) for item in items[: need.count]]
        low = need.form.low
        return [
            item.whole(int(low or 0)) if need.form.kind == "whole" else item.number(low)
            for item in items[: need.count]
        ]

    def begin(self, w: Work) -> Taker:
        values = iter(self.values)

        def take(row: int, case: Value = None) -> Value:
            value = next(values, None)
            if value is None:
                spec = self.need.spec
                raise Unsolvable(f"`{spec.name}` gives too few values.", spec.file, spec.line)
            return w.put(self.step, row, value, "the sheet gives it")

        return take

    def statement(self) -> list[Block]:
        if not self.need.sparse:
            return []
        values = [show_exactly(value) for value in self.values]
        words = (
            f"is always {values[0]}"
            if self.is_constant
            else f"takes these values in turn: {', '.join(values)}"
        )
        return [Paragraph(f"The {self.need.words} {words}.")]

    def derivation(self) -> list[Block]:
        return []


def _is_list(spec: Field) -> bool:
    """`30` and `1 / 2` are one number; `3 4 6` is a list."""
    items = spec.items()
    return len(items) > 1 and not any(item.text() in ("+", "-", "*", "/", "^") for item in items)


class DrawnInput(Input):
    def __init__(
        self,
        need: Need,
        rows: WorkTable,
        distributions: Mapping[Value, Distribution],
        source: Source,
        setting: Setting,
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
        self.step = Step(
            need.name, need.label, self._form(), rows, _DRAWN, worked=not need.words, sparse=need.sparse
        )
        helpers = [step for method in methods for step in method.steps]
        self.set_up = [step for method in methods for step in method.set_up]
        uneven = need.sparse or len(methods) > 1
        self.steps = [
            *self.numbers.steps,
            *(replace(s, sparse=True) if uneven else s for s in helpers),
            self.step,
        ]
        own = [step for method in methods for step in method.usual] if not need.words else []
        self.usual = [*own, *self.numbers.usual, self.step]
        self.slips = [slip for method in methods for slip in method.slips]

    def _place(self, place: Place, case: Value) -> Place:
        if not self.need.cases:
            return place
        number = list(self.need.cases).index(case) + 1
        name = case if isinstance(case, str) and case.isidentifier() else number
        return replace(
            place, prefix=f"{place.prefix}{name}_", title=f"{place.title}: {self.need.cases[case][0]}"
        )

    def _numbers(self, rows: WorkTable, source: Source, methods: Sequence[Method]) -> Numbers:
        need = self.need
        uneven = any(method.is_uneven for method in methods)
        expected = need.count * max(method.per_value for method in methods)
        if expected > limits.NUMBERS / 2:
            raise need.spec.error(
                f"this would read about {expected:,.0f} random numbers, too many for hand work."
            )
        if all(method.is_one_to_one for method in methods):
            source.reserve(need.count, need.sparse)
            return Numbers(source, rows, True, self.prefix, need.sparse)
        in_pairs = all(method.per_value == 1 for method in methods)
        self.table.size = need.count if uneven else int(expected) + (need.count % 2 if in_pairs else 0)
        self.table.open_on = (source, 1) if uneven or need.sparse else None
        source.reserve(
            generous(expected) + math.ceil(expected / 4) if uneven else self.table.size, uneven or need.sparse
        )
        has_company = any(step.table is self.table for method in methods for step in method.steps)
        is_skipping = uneven and not any(method.steps for method in methods)
        return Numbers(source, self.table, False, self.prefix, quiet=not (has_company or is_skipping))

    def _form(self) -> Form:
        forms = [method.form for method in self.methods.values()]
        self._check(forms)
        if all(form.kind == "choice" for form in forms):
            return Form(
                "choice", labels={value: label for form in forms for value, label in form.labels.items()}
            )
        return forms[0] if len(forms) == 1 else self.need.form or REAL

    def _check(self, forms: Sequence[Form]) -> None:
        wanted, spec = self.need.form, self.need.spec
        if wanted is None:
            return
        values = [value for form in forms for value in form.labels]
        if any(isinstance(value, str) for value in values):
            raise spec.error(f"the values of `{spec.name}` must be numbers.")
        if wanted.low is not None and any(value < wanted.low for value in values):
            raise spec.error(f"the values of `{spec.name}` cannot be below {wanted.low}.")
        if wanted.kind == "whole" and (
            any(f.kind == "real" for f in forms) or any(v != int(v) for v in values)
        ):
            raise spec.error(f"the values of `{spec.name}` must be whole numbers.")

    def begin(self, w: Work) -> Taker:
        feed = self.numbers.feed(w)
        drawers = {case: method.begin(w, feed, self.step) for case, method in self.methods.items()}
        low = self.need.form.low if self.need.form else None
        if not self.need.cases and (low is None or self.step.form.kind == "choice"):
            return lambda row, case=None: drawers[None](row)

        def take(row: int, case: Value = None) -> Value:
            value = drawers[case if self.need.cases else None](row)
            if low is not None and value < low and not w.slips:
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
            blocks += formulas(distribution)
        return blocks

    def derivation(self) -> list[Block]:
        blocks: list[Block] = []
        for method in self.methods.values():
            derivation = method.derivation()
            blocks += [Paragraph(say("**#1.**", method.place.title), "lead")] * bool(
                derivation and method.place.title
            )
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


def read_inputs(exercise: Field, setting: Setting, rows: WorkTable, needs: Sequence[Need]) -> list[Input]:
    """Inputs with no `random` of their own share the exercise's stream, whose digits must suit them all."""
    drawn = {need.name: _distributions(need, setting) for need in needs if _is_drawn(need)}
    owners = {
        need.name: need for need in needs if need.name in drawn and need.words and "random" in need.spec
    }
    sources = {
        name: _source(need.spec, setting, name, [*drawn[name].values()]) for name, need in owners.items()
    }
    if sharing := [name for name in drawn if name not in owners]:
        shared = _source(exercise, setting, "", [d for name in sharing for d in drawn[name].values()])
        sources.update(dict.fromkeys(sharing, shared))
    elif "random" in exercise:
        raise exercise["random"].error(
            "nothing is drawn from this `random`: each input is given or has its own."
        )
    return [
        DrawnInput(need, rows, drawn[need.name], sources[need.name], setting)
        if need.name in drawn
        else Input(need, rows)
        for need in needs
    ]


def _is_drawn(need: Need) -> bool:
    return need.spec.has_entries and "given" not in need.spec


def _distributions(need: Need, setting: Setting) -> dict[Value, Distribution]:
    if need.words:
        need.spec.only(*INPUT_FIELDS).one_of("given", "distribution", "distributions")
    specs = {case: spec for case, (_, spec) in need.cases.items()} or {None: need.spec["distribution"]}
    return {case: read_distribution(spec, setting.conventions) for case, spec in specs.items()}


def _source(owner: Field, setting: Setting, name: str, distributions: Sequence[Distribution]) -> Source:
    own = [d.digits for d in distributions if isinstance(d, Discrete) and d.groups]
    return read_source(
        owner, setting, name, max(own or [d.digits for d in distributions]), needs_digits=bool(own)
    )
