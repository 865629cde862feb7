"""Test random numbers for uniformity or independence."""

from grader.arithmetic import Number, counted, divide
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import NOT_NEGATIVE, Step, WorkTable, yes_or_no
from grader.exercises.graph.work import Work
from grader.exercises.kind import Kind, read_n
from grader.exercises.setting import Setting
from grader.exercises.sources.numbers import Numbers
from grader.exercises.sources.random_field import read_source
from grader.exercises.statistics.base import Statistic
from grader.exercises.statistics.independence import RunsAboveBelow, RunsUpDown
from grader.exercises.statistics.uniformity import ChiSquare, KolmogorovSmirnov
from grader.files.fields import Field
from grader.prose.blocks import Block, Paragraph, Text
from grader.prose.text import say

_TESTS: dict[str, type[Statistic]] = {
    "chi-square": ChiSquare,
    "ks": KolmogorovSmirnov,
    "runs-up-down": RunsUpDown,
    "runs-above-below": RunsAboveBelow,
}
_VERDICT = yes_or_no(
    "reject",
    "do not reject",
    ("rejected", "not rejected"),
    ("reject h0", "do not reject h0"),
    ("fail", "pass"),
    ("r", "accept"),
    ("rejected", "accepted"),
    ("reject", "fail to reject"),
    ("reject", "don't reject"),
    ("reject", "cannot reject"),
    ("reject", "not reject"),
    ("reject", "retain"),
)
REJECT = Step("reject", "Reject, or do not reject?", _VERDICT)


class Test(Kind):
    fields = ("test", "n", "alpha", "bins", "counts", "expected_runs", "random")

    def __init__(self, spec: Field, setting: Setting) -> None:
        chosen = _TESTS[spec["test"].choice(_TESTS)]
        for name in ("bins", "counts", "expected_runs"):
            if name in spec and name not in chosen.fields:
                raise spec[name].error(f"`{name}` does not belong to the {spec['test'].text()} test.")
        self.alpha = spec.get("alpha", "0.05").number(divide(1, 10_000), divide(1, 2))
        self.n = sum(count.whole() for count in spec["counts"].items()) if "counts" in spec else read_n(spec, 3)
        rows = WorkTable(say("$i$"), self.n)
        self.numbers = None
        if "counts" not in spec or spec.one_of("counts", "random").name != "counts":
            source = read_source(spec, setting, "", digits=2 if chosen is ChiSquare else 3)
            source.reserve(self.n, uneven=False)
            self.numbers = Numbers(source, rows, by_row=True, quiet=chosen is ChiSquare)
            self.own_sources = [source]
        self.statistic = chosen(spec, setting.conventions, rows, self.alpha)
        # Printed tables of critical values differ in how many places they give.
        self.critical = Step("critical", "Critical value", NOT_NEGATIVE, places=self.statistic.table_places)
        read = self.numbers.steps if self.numbers else []
        self.steps = [*read, *self.statistic.steps, self.critical, REJECT]
        self.usual = [*(self.numbers.usual if self.numbers else []), *self.statistic.usual, self.critical, REJECT]
        self.own_slips = [*self.statistic.slips, Slip("verdict-reversed")]

    def work(self, w: Work) -> None:
        us: list[Number] = []
        if self.numbers:
            feed = self.numbers.feed(w)
            us = [feed.take(row).u for row in range(1, self.n + 1)]
        size = abs(self.statistic.work(w, us))
        critical = w.put(self.critical, 0, *self.statistic.critical(w))
        beyond = size > critical
        why = f"#1 is {'beyond' if beyond else 'not beyond'} the critical value #2"
        w.put(REJECT, 0, beyond != ("verdict-reversed" in w.slips), why, size, critical)

    def task(self) -> list[Block]:
        words = "Test #1 for #2 with the #3, at the level $\\alpha = #4$."
        return [
            Paragraph(
                say(
                    words, counted(self.n, "random number"), self.statistic.hypothesis, self.statistic.title, self.alpha
                )
            )
        ]

    def instructions(self) -> list[Text]:
        return [*(self.numbers.source.as_u() if self.numbers else []), *self.statistic.instructions()]

    def aids(self) -> list[Block]:
        return self.statistic.aids()

    def conclusion(self, key: Work) -> list[Block]:
        found = "is evidence" if key.cells[REJECT.name, 0] else "is no evidence"
        return [
            Paragraph(
                say("At the level #1 there #2 against #3.", self.alpha, found, self.statistic.hypothesis), "result"
            )
        ]

    def is_dull(self, key: Work) -> bool:
        """A verdict that hangs on the last place of a table would be unfair to mark."""
        size, critical = abs(key.cells["statistic", 0]), key.cells["critical", 0]
        return abs(size - critical) < 10**-self.statistic.table_places or self.statistic.has_ties(key)
