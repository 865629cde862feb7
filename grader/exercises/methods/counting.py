"""Counts: the geometric by its formula, the binomial by trials, and the Poisson by a product."""

import math

from grader.arithmetic import Number, exact, magnitude
from grader.distributions.discrete import Discrete
from grader.distributions.families import Geometric
from grader.distributions.named_fields import bernoulli
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import NOT_NEGATIVE, SHARE, Form, Step, Value
from grader.exercises.graph.work import Work
from grader.exercises.methods.base import Drawer, Feed, Method, Place
from grader.exercises.methods.inverse import put_u, u_step
from grader.exercises.methods.lookup import Lookup
from grader.formulas.functions import CALCULATOR
from grader.prose.blocks import Block, Lines, Paragraph, Text
from grader.prose.text import say


def _count_form(low: Number, high: Number | None = None) -> Form:
    return Form("whole" if isinstance(low, int) else "real", low, high)


class GeometricByFormula(Method):
    def __init__(self, distribution: Geometric, place: Place) -> None:
        super().__init__(place)
        self.distribution = distribution
        self.form = _count_form(distribution.first)
        self.u = u_step(place)
        self.ratio = place.step("ratio", "Ratio of logarithms", NOT_NEGATIVE, place.rows, worked=not place.prefix)
        self.steps = [*self.u, self.ratio]
        self.slips = [Slip("u-for-1-u", valid=True), Slip("boundary", "other", valid=True)]
        self.slips += [Slip("count-off-by-one", more) for more in (-1, 1)]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        conventions, first, failure = self.place.conventions, self.distribution.first, 1 - self.distribution.p
        plain_u = (conventions.log == "u") != ("u-for-1-u" in w.slips)
        upper_included = (conventions.groups == "from-one") != ("boundary" in w.slips)

        def value(row: int) -> Number:
            u = put_u(w, self.u, row, feed.take(row)).value
            inside = u if plain_u else 1 - u
            ratio: Number = w.noted(CALCULATOR["ln"](inside)) / (w.noted(math.log(failure)) or math.log(failure))
            ratio = w.put(self.ratio, row, magnitude(ratio), "$\\ln #1 / \\ln #2$", inside, failure)
            failures = max(math.ceil(exact(ratio)) - 1, 0) if upper_included else math.floor(exact(ratio))
            count: Number = failures + first + w.slips.get("count-off-by-one", 0)
            return w.put(target, row, count, "$#1 + #2$", failures, first)

        return value

    def instructions(self) -> list[Text]:
        return [say(f"Use the logarithm formula, with ${self.place.conventions.log}$ inside the logarithm.")]

    def derivation(self) -> list[Block]:
        inside, failure = self.place.conventions.log, 1 - self.distribution.p
        ratio = f"\\frac{{\\ln({inside})}}{{\\ln #1}}"
        whole = (
            f"\\lceil {ratio} \\rceil - 1"
            if self.place.conventions.groups == "from-one"
            else f"\\lfloor {ratio} \\rfloor"
        )
        words = (
            "The chance of at least $k$ failures before the first success is $#1^k$. "
            "So the number of failures is the largest $k$ for which that is not below $#2$."
        )
        return [
            Paragraph(say(words.replace("#2", inside), failure), "lead"),
            Lines([(say(f"$x = {whole} + #2$", failure, self.distribution.first), "")]),
        ]


class BernoulliSum(Method):
    is_one_to_one = False

    def __init__(self, distribution: Discrete, place: Place) -> None:
        super().__init__(place)
        self.trials, self.shift = int(distribution.parameters[0]), distribution.shift
        self.one = Lookup(bernoulli(distribution.parameters[1], place.conventions), place, "Trial's outcome")
        self.form = _count_form(self.shift, self.shift + self.trials)
        self.per_value, self.is_uneven = self.trials * self.one.per_value, self.one.is_uneven
        self.outcome = place.step("trial", "Outcome", self.one.form, place.numbers, worked=True, sparse=self.is_uneven)
        self.set_up, self.steps, self.slips = self.one.set_up, [self.outcome], self.one.slips
        self.usual = [] if self.is_uneven else [self.outcome]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        trial = self.one.begin(w, feed, self.outcome)

        def value(row: int) -> Value:
            terms = [trial(row) for _ in range(self.trials)] + [self.shift] * bool(self.shift)
            return w.put(target, row, sum(terms), "$#1$", terms)

        return value

    def instructions(self) -> list[Text]:
        words = f"Make each value by counting the successes (1) in {self.trials} trials, one random number to a trial."
        return [words, *self.one.instructions()]


class PoissonByProduct(Method):
    is_uneven = True

    def __init__(self, distribution: Discrete, place: Place) -> None:
        super().__init__(place)
        self.mean, self.shift = distribution.parameters[0], distribution.shift
        self.form = _count_form(self.shift)
        self.per_value = float(self.mean + 1)
        places = 4 + int(self.mean / 2.3)  # e^-mean must keep its figures when it is rounded
        self.limit = place.step("limit", say("Limit $e^{-#1}$", self.mean), SHARE, places=places)
        self.product = place.step("product", "Product so far", SHARE, place.numbers, worked=True, places=places)
        self.set_up, self.steps = [self.limit], [self.product]
        self.slips = [Slip("count-off-by-one", 1)]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        limit = w.put(self.limit, 0, math.exp(-self.mean)) or math.exp(-self.mean)

        def value(row: int) -> Value:
            product: Number = 1
            count = 0
            while not count or product >= limit:
                u = feed.take().u
                why = "$#1 \\times #2$" if count else "$#2$"
                product = w.put(self.product, feed.row, float(product * u), why, product, u)
                count += 1
            x = count - 1 + self.shift + w.slips.get("count-off-by-one", 0)
            return w.put(target, row, x, "the product falls below the limit at factor #1", count)

        return value

    def instructions(self) -> list[Text]:
        return [say("Use the product method: multiply values of $u$, and start afresh for each value.")]

    def derivation(self) -> list[Block]:
        words = (
            "Multiply values of $u$ until the product falls below $e^{-#1}$. "
            "Then $x$ is one less than the number of factors."
        )
        return [Paragraph(say(words, self.mean))]
