"""The statistics of the tests of random numbers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache
from itertools import groupby, pairwise
from typing import Any, ClassVar

from grader.arithmetic import Number, divide, fixed, show, show_exactly
from grader.distributions.conventions import Conventions
from grader.distributions.normal import exact_z
from grader.errors import Unsolvable
from grader.exercises.slips import Slip
from grader.exercises.steps import COUNT, NOT_NEGATIVE, REAL, SHARE, Form, Step, WorkTable, yes_or_no
from grader.exercises.work import Work
from grader.files.fields import Field
from grader.prose.blocks import Block, Grid, Paragraph, Text
from grader.prose.text import say


class Statistic(ABC):
    fields: ClassVar[Sequence[str]] = ()
    title: ClassVar[str]
    hypothesis: ClassVar[str] = "uniformity"
    table_places: ClassVar[int] = 2
    steps: list[Step]
    usual: list[Step]
    slips: list[Slip]

    def __init__(self, spec: Field, conventions: Conventions, rows: WorkTable, alpha: Number) -> None:
        self.n, self.alpha = rows.size, alpha
        self.levels = sorted({0.1, 0.05, 0.01, float(alpha)}, reverse=True)

    @abstractmethod
    def work(self, w: Work, us: list[Number]) -> Number: ...

    @abstractmethod
    def critical(self, w: Work) -> tuple[Any, ...]:
        """The value, and the working for `Work.put`."""

    @abstractmethod
    def instructions(self) -> list[Text]: ...

    @abstractmethod
    def aids(self) -> list[Block]:
        """A table of critical values, wide enough that the student must find the right one."""

    def has_ties(self, key: Work) -> bool:
        return False

    def _table(self, corner: Text, rows: dict[str, list[float]]) -> list[Block]:
        head = [corner, *(say("$\\alpha = #1$", level) for level in self.levels)]
        grid = Grid(
            head,
            [[name, *(fixed(value, 3) for value in values)] for name, values in rows.items()],
            dense=True,
        )
        return [Paragraph("Critical values:", "lead"), grid]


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
        if self.given and (
            self.bins < 2 or not self.n or spec.get("bins", str(self.bins)).whole() != self.bins
        ):
            raise spec["counts"].error("`counts` needs one count for each bin, at least two, and not all 0.")
        if self.given and spec.get("n", str(self.n)).whole() != self.n:
            raise spec["counts"].error(f"these counts add up to {self.n}, which is not `n`.")
        self.upper_included = conventions.groups == "from-one"
        edges = [show_exactly(divide(k, self.bins)) for k in range(self.bins + 1)]
        between = "{} < u ≤ {}" if self.upper_included else "{} ≤ u < {}"
        table = WorkTable(
            "Bin", self.bins, [] if self.given else [between.format(*ends) for ends in pairwise(edges)]
        )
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
            term = divide(
                (count - expected) ** 2, (count if "divided-by-observed" in w.slips else expected) or 1
            )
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
            str(freedom): [_chi_square(freedom, level) for level in self.levels]
            for freedom in _around(self.bins - 1)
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
        self.steps = self.usual = [
            self.sorted,
            self.above,
            self.below,
            self.d_plus,
            self.d_minus,
            self.statistic,
        ]
        self.slips = [Slip("unsorted")]

    def work(self, w: Work, us: list[Number]) -> Number:
        above, below = [], []
        for row, number in enumerate(us if "unsorted" in w.slips else sorted(us), 1):
            u = w.put(self.sorted, row, number, "put the numbers in rising order")
            above.append(w.put(self.above, row, divide(row, self.n) - u, "$#1/#2 - #3$", row, self.n, u))
            below.append(
                w.put(self.below, row, u - divide(row - 1, self.n), "$#3 - #1/#2$", row - 1, self.n, u)
            )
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


class _Runs(Statistic):
    hypothesis = "independence"

    def __init__(self, spec: Field, conventions: Conventions, rows: WorkTable, alpha: Number) -> None:
        super().__init__(spec, conventions, rows, alpha)
        signs = yes_or_no(
            "+", "−", ("up", "down"), ("above", "below"), ("u", "d"), ("a", "b"), ("plus", "minus")
        )
        self.sign = Step("sign", "Sign", signs, rows)
        self.runs = Step("runs", "Runs", Form("whole", 1, self.n))
        self.expected = Step("expected", say("Expected runs $\\mu$"), NOT_NEGATIVE)
        self.variance = Step("variance", say("Variance $\\sigma^2$"), NOT_NEGATIVE)
        self.statistic = Step("statistic", say("Statistic $z$"))
        self.steps = self.usual = [self.sign, self.runs, self.expected, self.variance, self.statistic]
        self.slips = [Slip("variance-for-sd"), Slip("count-off-by-one", -1)]

    def _count(self, w: Work, signs: list[int]) -> int:
        runs = ["".join("+" if sign else "−" for sign in run) for _, run in groupby(signs)]
        count: int = len(runs) + w.slips.get("count-off-by-one", 0)
        return w.put(self.runs, 0, count, "the runs are #1", " | ".join(runs))

    def _standardise(self, w: Work, runs: int, expected: Number, variance: Number) -> Number:
        if variance <= 0:
            raise Unsolvable("the numbers are all on one side, so the runs have no variance.")
        spread = variance if "variance-for-sd" in w.slips else w.noted(math.sqrt(variance))
        return w.put(
            self.statistic,
            0,
            divide(runs - expected, spread),
            "$\\frac{#1 - #2}{\\sqrt{#3}}$",
            runs,
            expected,
            variance,
        )

    def critical(self, w: Work) -> tuple[Any, ...]:
        return exact_z(1 - self.alpha / 2), "the two-sided normal value at the level #1", show(self.alpha, 4)

    def aids(self) -> list[Block]:
        return self._table("", {"Two-sided z": [exact_z(1 - level / 2) for level in self.levels]})


class RunsUpDown(_Runs):
    title = "test of runs up and down"

    def work(self, w: Work, us: list[Number]) -> Number:
        signs = [
            w.put(
                self.sign,
                row,
                int(after > before),
                f"#2 is {'above' if after > before else 'not above'} #1",
                before,
                after,
            )
            for row, (before, after) in enumerate(pairwise(us), 2)
        ]
        runs = self._count(w, signs)
        expected = w.put(self.expected, 0, divide(2 * self.n - 1, 3), "$\\frac{2 \\times #1 - 1}{3}$", self.n)
        variance = w.put(
            self.variance, 0, divide(16 * self.n - 29, 90), "$\\frac{16 \\times #1 - 29}{90}$", self.n
        )
        return self._standardise(w, runs, expected, variance)

    def instructions(self) -> list[Text]:
        return [
            "Write + where a number is greater than the one before, and − otherwise.",
            say("Use $\\mu = (2n - 1)/3$ and $\\sigma^2 = (16n - 29)/90$, with no continuity correction."),
        ]

    def has_ties(self, key: Work) -> bool:
        return any(
            before == after
            for before, after in pairwise(key.cells["numbers", row] for row in range(1, self.n + 1))
        )


class RunsAboveBelow(_Runs):
    fields = ("expected_runs",)
    title = "test of runs above and below 0.5"

    def __init__(self, spec: Field, conventions: Conventions, rows: WorkTable, alpha: Number) -> None:
        super().__init__(spec, conventions, rows, alpha)
        # The mean is 2·n1·n2/n + 1. Several simulation textbooks add 1/2 instead.
        self.adds_half = spec.get("expected_runs", "exact").choice(("exact", "half")) == "half"
        self.above = Step("above", say("Numbers above, $n_1$"), COUNT)
        self.steps = self.usual = [self.sign, self.above, *self.steps[1:]]
        self.slips = [*self.slips, Slip("runs-formula", valid=True)]

    def work(self, w: Work, us: list[Number]) -> Number:
        n = self.n
        signs = [
            w.put(self.sign, row, int(u >= 0.5), f"#1 is {'at least' if u >= 0.5 else 'below'} 0.5", u)
            for row, u in enumerate(us, 1)
        ]
        above = w.put(self.above, 0, sum(signs), "count the + signs")
        runs, twice = self._count(w, signs), 2 * above * (n - above)
        added = divide(1, 2) if self.adds_half != ("runs-formula" in w.slips) else 1
        expected = w.put(
            self.expected,
            0,
            divide(twice, n) + added,
            "$\\frac{2 \\times #1 \\times #2}{#3} + #4$",
            above,
            n - above,
            n,
            added,
        )
        variance = divide(twice * (twice - n), n * n * (n - 1))
        variance = w.put(
            self.variance, 0, variance, "$\\frac{#1 (#1 - #2)}{#2^2 \\times #3}$", twice, n, n - 1
        )
        return self._standardise(w, runs, expected, variance)

    def instructions(self) -> list[Text]:
        formulas = (
            f"With $n_1$ of + and $n_2$ of −, use $\\mu = 2 n_1 n_2 / n + {'1/2' if self.adds_half else '1'}$ and "
            "$\\sigma^2 = 2 n_1 n_2 (2 n_1 n_2 - n) / (n^2 (n - 1))$."
        )
        return [say("Write + where $u \\ge 0.5$, and − otherwise."), say(formulas)]
