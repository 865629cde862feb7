"""The chi-square and Kolmogorov-Smirnov tests."""

import math
from functools import cache
from itertools import pairwise
from typing import Any

from grader.arithmetic import Number, divide, show_exactly
from grader.distributions.conventions import Conventions
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import NOT_NEGATIVE, REAL, SHARE, Form, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.statistics.base import Statistic
from grader.files.fields import Field
from grader.prose.blocks import Block, Text
from grader.prose.text import say


@cache
def _chi_square(freedom: int, alpha: float) -> float:
    from scipy.special import chdtri

    return float(chdtri(freedom, alpha))


@cache
def _kolmogorov(n: int, alpha: float) -> float:
    from scipy.stats import kstwo

    return float(kstwo.isf(alpha, n))


def _around(number: int) -> range:
    """Five rows with `number` among them, though not always in the middle."""
    first = max(number - 1 - number % 3, 1)
    return range(first, first + 5)


class ChiSquare(Statistic):
    fields = ("bins", "counts")
    title = "chi-square test"
    table_places = 1

    def __init__(self, spec: Field, conventions: Conventions, rows: WorkTable, alpha: Number) -> None:
        super().__init__(spec, conventions, rows, alpha)
        self.given = [count.whole() for count in spec["counts"].items()] if "counts" in spec else []
        self.bins = len(self.given) or spec.get("bins", "10").whole(2, 100)
        if self.given and (self.bins < 2 or not self.n or spec.get("bins", str(self.bins)).whole() != self.bins):
            raise spec["counts"].error("`counts` needs one count for each bin, at least two, and not all 0.")
        if self.given and spec.get("n", str(self.n)).whole() != self.n:
            raise spec["counts"].error(f"these counts add up to {self.n}, which is not `n`.")
        self.upper_included = conventions.groups == "from-one"
        edges = [show_exactly(divide(k, self.bins)) for k in range(self.bins + 1)]
        between = "{} < u ≤ {}" if self.upper_included else "{} ≤ u < {}"
        table = WorkTable("Bin", self.bins, [] if self.given else [between.format(*ends) for ends in pairwise(edges)])
        self.counts = Step(
            "counts", say("Observed $O$"), Form("whole", 0, self.n), table, stated=[*map(str, self.given)]
        )
        self.expected = Step("expected", say("Expected count $E$ in each bin"), NOT_NEGATIVE)
        self.term = Step("term", say("$(O - E)^2 / E$"), NOT_NEGATIVE, table, worked=True)
        self.statistic = Step("statistic", say("Statistic $\\chi^2$"), NOT_NEGATIVE)
        self.steps = [self.expected, self.counts, self.term, self.statistic]
        self.usual = [*[self.counts] * (not self.given), self.term, self.statistic]
        self.slips = [
            Slip("divided-by-observed"),
            Slip("wrong-freedom"),
            *[Slip("boundary", "other")] * (not self.given),
        ]

    def work(self, w: Work, us: list[Number]) -> Number:
        expected = w.put(self.expected, 0, divide(self.n, self.bins), "$\\frac{#1}{#2}$", self.n, self.bins)
        if self.upper_included != ("boundary" in w.slips):
            found = [(math.ceil(u * self.bins) - 1) % self.bins for u in us]
        else:
            found = [min(math.floor(u * self.bins), self.bins - 1) for u in us]
        terms = []
        for row in range(1, self.bins + 1):
            count = w.put(
                self.counts,
                row,
                self.given[row - 1] if self.given else found.count(row - 1),
                "count the numbers in this bin",
            )
            term = divide((count - expected) ** 2, (count if "divided-by-observed" in w.slips else expected) or 1)
            terms.append(w.put(self.term, row, term, "$(#1 - #2)^2 / #2$", count, expected))
        return w.put(self.statistic, 0, sum(terms), "$#1$", terms)

    def critical(self, w: Work) -> tuple[Any, ...]:
        freedom = self.bins - ("wrong-freedom" not in w.slips)
        return _chi_square(freedom, float(self.alpha)), "the table for #1 degrees of freedom", freedom

    def instructions(self) -> list[Text]:
        zero = " Count $u = 0$ as 1." * (self.upper_included and not self.given)
        return [say(f"The #1 bins are equally likely.{zero}", self.bins)]

    def aids(self) -> list[Block]:
        rows = {
            str(freedom): [_chi_square(freedom, level) for level in self.levels] for freedom in _around(self.bins - 1)
        }
        return self._table("Degrees of freedom", rows)


class KolmogorovSmirnov(Statistic):
    title = "Kolmogorov-Smirnov test"

    def __init__(self, spec: Field, conventions: Conventions, rows: WorkTable, alpha: Number) -> None:
        super().__init__(spec, conventions, rows, alpha)
        self.sorted = Step("sorted", say("In order, $u_{(i)}$"), SHARE, rows)
        self.above = Step("above", say("$i/n - u_{(i)}$"), REAL, rows)
        self.below = Step("below", say("$u_{(i)} - (i - 1)/n$"), REAL, rows)
        self.d_plus, self.d_minus = Step("d_plus", say("$D^+$"), SHARE), Step("d_minus", say("$D^-$"), SHARE)
        self.statistic = Step("statistic", say("Statistic $D$"), SHARE)
        self.steps = self.usual = [self.sorted, self.above, self.below, self.d_plus, self.d_minus, self.statistic]
        self.slips = [Slip("unsorted")]

    def work(self, w: Work, us: list[Number]) -> Number:
        above, below = [], []
        for row, number in enumerate(us if "unsorted" in w.slips else sorted(us), 1):
            u = w.put(self.sorted, row, number, "put the numbers in rising order")
            above.append(w.put(self.above, row, divide(row, self.n) - u, "$#1/#2 - #3$", row, self.n, u))
            below.append(w.put(self.below, row, u - divide(row - 1, self.n), "$#3 - #1/#2$", row - 1, self.n, u))
        plus = w.put(self.d_plus, 0, max(above), "the largest $i/n - u_{(i)}$")
        minus = w.put(self.d_minus, 0, max(below), "the largest $u_{(i)} - (i - 1)/n$")
        return w.put(self.statistic, 0, max(plus, minus), "$\\max(#1, #2)$", plus, minus)

    def critical(self, w: Work) -> tuple[Any, ...]:
        return _kolmogorov(self.n, float(self.alpha)), "the table for $n = #1$", self.n

    def instructions(self) -> list[Text]:
        return ["Write the differences with their signs."]

    def aids(self) -> list[Block]:
        return self._table(
            say("$n$"), {str(n): [_kolmogorov(n, level) for level in self.levels] for n in _around(self.n)}
        )
