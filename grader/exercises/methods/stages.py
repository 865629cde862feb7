"""An Erlang value, as the sum of its exponential stages."""

import math

from grader.arithmetic import Number, divide, magnitude
from grader.distributions.continuous import Continuous
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import NOT_NEGATIVE, SHARE, Form, Step
from grader.exercises.graph.work import Work
from grader.exercises.methods.base import Drawer, Feed, Method, Place
from grader.formulas.functions import CALCULATOR
from grader.prose.blocks import Block, Lines, Paragraph, Text
from grader.prose.text import say


class _Erlang(Method):
    is_one_to_one = False

    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(place)
        self.per_value = self.stages = int(distribution.parameters["k"])
        self.rate, self.shift = distribution.parameters["rate"], distribution.shift
        self.form = Form("real", self.shift)
        self.slips = [Slip("u-for-1-u", valid=True), Slip("rate-for-mean"), Slip("log10")]

    def time(self, w: Work, inside: Number) -> Number:
        logarithm = w.noted(CALCULATOR["log10" if "log10" in w.slips else "ln"](inside))
        return magnitude(logarithm * self.rate if "rate-for-mean" in w.slips else divide(logarithm, self.rate))


class ErlangBySum(_Erlang):
    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(distribution, place)
        self.stage = place.step("stage", "Stage time", NOT_NEGATIVE, place.numbers, worked=True)
        self.steps = self.usual = [self.stage]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        plain_u = (self.place.conventions.log == "u") != ("u-for-1-u" in w.slips)

        def stage() -> Number:
            u = feed.take().u
            why = "$-\\ln(#1) / #2$" if plain_u else "$-\\ln(1 - #1) / #2$"
            return w.put(self.stage, feed.row, self.time(w, u if plain_u else 1 - u), why, u, self.rate)

        def value(row: int) -> Number:
            terms = [stage() for _ in range(self.stages)] + [self.shift] * bool(self.shift)
            return w.put(target, row, sum(terms), "$#1$", terms)

        return value

    def instructions(self) -> list[Text]:
        words = (
            "Make each value as the sum of #1 exponential stages, "
            f"with ${self.place.conventions.log}$ inside the logarithm."
        )
        return [say(words, self.stages)]

    def derivation(self) -> list[Block]:
        words = (
            "Each stage is exponential with rate $#1$, so by the inverse transform it "
            f"lasts $-\\ln({self.place.conventions.log}) / #1$."
        )
        return [Paragraph(say(words, self.rate))]


class ErlangByProduct(_Erlang):
    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(distribution, place)
        self.product = place.step("product", say("Product of the $u$"), SHARE, place.rows, worked=not place.prefix)
        self.steps = [self.product]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        why = (
            "$"
            + " \\times ".join(f"#{k + 1}" for k in range(min(self.stages, 6)))
            + " \\times \\cdots" * (self.stages > 6)
            + "$"
        )

        def value(row: int) -> Number:
            us = [feed.take().u for _ in range(self.stages)]
            us = [1 - u for u in us] if "u-for-1-u" in w.slips else us
            product = w.put(self.product, row, math.prod(us), why, *us)
            return w.put(
                target,
                row,
                self.shift + self.time(w, product),
                "$" + "#3 " * bool(self.shift) + "-\\ln(#1) / #2$",
                f"{float(product):.12f}".rstrip("0"),
                self.rate,
                self.shift,
            )

        return value

    def instructions(self) -> list[Text]:
        return [say("Make each value from the logarithm of the product of #1 values of $u$.", self.stages)]

    def derivation(self) -> list[Block]:
        line = say("$x = -\\frac{\\ln u_1 + \\cdots + \\ln u_k}{#1} = -\\frac{\\ln(u_1 \\cdots u_k)}{#1}$", self.rate)
        return [Paragraph("The sum of the exponential stages needs only one logarithm.", "lead"), Lines([(line, "")])]
