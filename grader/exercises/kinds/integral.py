"""Estimate an integral from the function's values at random points."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from grader.arithmetic import Number, counted, divide
from grader.distributions.continuous import area, inner_points
from grader.errors import Unsolvable
from grader.exercises.estimates import VARIANCE, Interval, put_root, put_variance
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import REAL, Form, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.kind import Kind, read_n
from grader.exercises.methods.miswritten import calculator_slips, miscalculated
from grader.exercises.setting import Setting
from grader.exercises.sources.numbers import Numbers
from grader.exercises.sources.random_field import read_source
from grader.files.fields import Field
from grader.formulas.evaluation import finite
from grader.formulas.tree import Apply, Num, substitute
from grader.prose.blocks import Block, Figure, Lines, Paragraph, Text
from grader.prose.plot import Plot
from grader.prose.text import say

TOTAL = Step("total", say("Total of the $y$"))
ESTIMATE = Step("estimate", "Estimate")


class Integral(Kind):
    fields = ("f", "from", "to", "n", "random", "confidence", "interval")

    def __init__(self, spec: Field, setting: Setting) -> None:
        self.n = read_n(spec, 2 if "confidence" in spec else 1)
        self.f = spec["f"].formula(["x"])
        self.ends = (spec["from"].formula(), spec["to"].formula())
        self.low, self.high = spec["from"].number(), spec["to"].number()
        if self.low >= self.high:
            raise spec["to"].error("`to` must be more than `from`.")
        self.width = self.high - self.low
        with spec["f"].blamed():
            self.graph = [(x, self._at(x)) for x in inner_points(self.low, self.high, 64)]
        source = read_source(spec, setting, "", digits=3)
        source.reserve(self.n, uneven=False)
        rows = WorkTable("Point", self.n)
        self.numbers = Numbers(source, rows, by_row=True)
        is_unit = (self.low, self.high) == (0, 1)
        self.x = Step("x", say("$x$"), Form("real", self.low, self.high), rows, worked=not is_unit)
        self.y = Step("y", say("$y = f(x)$"), REAL, rows, worked=True)
        self.interval = Interval(spec, setting, self.n - 1)
        self.variance = replace(VARIANCE, label=say("Sample variance of the $y$"), optional=not self.interval.is_wanted)
        self.spread = [self.variance, *self.interval.steps] if self.n > 1 else []
        self.own_sources = [source]
        self.steps = [*self.numbers.steps, self.x, self.y, TOTAL, ESTIMATE, *self.spread]
        self.usual = [*self.numbers.usual, *[self.x] * (not is_unit), self.y, ESTIMATE, *self.interval.usual]
        self.own_slips = [*map(Slip, calculator_slips(self.f)), Slip("n-for-n-1"), *self.interval.slips]
        if not is_unit:
            self.own_slips = [*(Slip("missing-width", where) for where in ("estimate", "points")), *self.own_slips]

    def _at(self, x: Number) -> Number:
        return finite(self.f, {"x": x})

    def work(self, w: Work) -> None:
        feed, f = self.numbers.feed(w), miscalculated(self.f, w.slips)
        ys = []
        for row in range(1, self.n + 1):
            u = feed.take(row).u
            x = u if w.slips.get("missing-width") == "points" else self.low + self.width * u
            x = w.put(
                self.x, row, x, "$#1 + #2 \\times #3$" if self.low else "$#2 \\times #3$", self.low, self.width, u
            )
            ys.append(
                w.put(self.y, row, finite(f, {"x": x}, w.note), "$#1$", w.explained and substitute(f, {"x": Num(x)}))
            )
        width = 1 if w.slips.get("missing-width") == "estimate" else self.width
        total = w.put(TOTAL, 0, sum(ys), "$#1$", ys)
        also = [width * w.noted(total / self.n), w.noted(width) * total / self.n] if w.note else ()
        why = "$\\hat{I} = #1 \\times \\frac{#2}{#3}$"
        estimate = w.put(ESTIMATE, 0, width * divide(total, self.n), why, width, total, self.n, also=also)
        if self.spread and w.wants(*self.spread):
            variance = put_variance(w, self.variance, ys, divide(total, self.n))
            why = "$#1 \\times \\sqrt{#2 / #3}$"
            error = put_root(
                w, self.interval.error, divide(variance, self.n), why, width, variance, self.n, times=width
            )
            self.interval.work(w, estimate, error)

    def task(self) -> list[Block]:
        body = "(#3)" if isinstance(self.f, Apply) and self.f.operator in ("+", "-") else "#3"
        return [
            Paragraph(f"Estimate this integral by Monte Carlo, from {counted(self.n, 'random point')}.", "lead"),
            Lines([(say(f"$I = \\int_{{#1}}^{{#2}} {body} \\, dx$", *self.ends, self.f), "")]),
        ]

    def instructions(self) -> list[Text]:
        return [
            *self.sources[0].as_u(),
            *["Angles are in radians."] * ("degrees" in calculator_slips(self.f)),
            *self.interval.instructions(),
        ]

    def method(self, key: Work) -> list[Block]:
        words = (
            "The point $x = a + (b - a)u$ is uniform between $a = #1$ and $b = #2$, so $I$ is the width $b - a$ "
            "times the mean of $f(x)$. The mean of the sample estimates it."
        )
        return [Paragraph(say(words, *self.ends))]

    def figure(self, key: Work) -> Figure | None:
        points = list(zip(key.column(self.x).values(), key.column(self.y).values(), strict=True))
        heights = [0, *(y for _, y in [*self.graph, *points])]
        plot = Plot((self.low, self.high), (min(heights), max(heights))).axes("x", "f(x)")
        plot.areas([[(self.graph[0][0], 0), *self.graph, (self.graph[-1][0], 0)]])
        plot.line(self.graph)
        for x, y in points[:100]:
            plot.line([(x, 0), (x, y)], "guide")
            plot.dot(x, y)
        return plot.figure("The shaded area is estimated from the heights at the random points.")

    def theory(self) -> Mapping[str, Number]:
        return self._theory

    @cached_property
    def _theory(self) -> dict[str, Number]:
        """Nothing, if quadrature in one stretch and in two disagree: the integral may not exist."""
        cut = self.low + self.width * 0.37
        try:
            whole = area(self._at, self.low, self.high)
            halves = area(self._at, self.low, cut) + area(self._at, cut, self.high)
        except Unsolvable:
            return {}
        return {"estimate": whole} if math.isclose(whole, halves, rel_tol=1e-6, abs_tol=1e-8) else {}
