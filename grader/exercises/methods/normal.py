"""Normal values: by the z table, by Box-Muller, or from twelve uniforms."""

import math
from dataclasses import replace

from grader.arithmetic import Number, magnitude
from grader.distributions.continuous import Continuous
from grader.distributions.normal import exact_z, table_entry, table_z, z_table
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import NOT_NEGATIVE, REAL, Form, Step
from grader.exercises.graph.work import Work
from grader.exercises.methods.base import Drawer, Feed, Method, Place
from grader.exercises.methods.inverse import put_u, u_step
from grader.exercises.methods.miswritten import miscalculated
from grader.exercises.methods.pictures import rising_curve
from grader.formulas.evaluation import finite
from grader.formulas.parser import parse
from grader.formulas.tree import Num, substitute
from grader.prose.blocks import Block, Figure, Lines, Paragraph, Text
from grader.prose.text import say

_RULES = {
    "exact": "Find $z$ with $\\Phi(z) = u$.",
    "nearest": "Take the $z$ whose entry in the normal table is nearest to $u$.",
    "up": "Take the smallest $z$ in the normal table with $\\Phi(z) \\ge u$.",
}


class _Normal(Method):
    """Makes a standard normal z, then x = mean + sd × z."""

    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(place)
        self.distribution = distribution
        self.mean = distribution.parameters["mean"] + distribution.shift
        self.sd, self.variance = distribution.parameters["sd"], distribution.parameters["variance"]
        self.is_standard = (self.mean, self.sd) == (0, 1)
        self.z = place.step("z", say("$z$"), REAL, place.rows, worked=not place.prefix)
        self.slips = [Slip("variance-for-sd")] * (self.sd != 1)

    def scaled(self, w: Work, target: Step, row: int, z: Number) -> Number:
        sd = self.variance if "variance-for-sd" in w.slips else self.sd
        sd = w.noted(sd) if isinstance(sd, float) else sd
        if self.is_standard:
            return w.put(target, row, z, "$z$")
        return w.put(target, row, self.mean + sd * z, "$#1 + #2 \\times #3$", self.mean, sd, z)

    def scaling(self) -> Paragraph:
        words = "The standard deviation is $\\sigma = #2$, so $x = \\mu + \\sigma z = #1 + #2 z$."
        return Paragraph(
            say("This normal is the standard one, so $x = z$." if self.is_standard else words, self.mean, self.sd)
        )


class NormalByInverse(_Normal):
    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(distribution, place)
        self.rule = place.conventions.z
        if self.rule != "exact":
            self.z = replace(self.z, places=2, form=Form("real", digits=2))
        self.u = u_step(place)
        self.steps, self.usual = [*self.u, self.z], [self.z] * (not self.is_standard)
        self.slips += [Slip("z-sign"), *(Slip("z-table", rule, valid=True) for rule in _RULES if rule != self.rule)]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        rule = w.slips.get("z-table", self.rule)

        def value(row: int) -> Number:
            u = put_u(w, self.u, row, feed.take(row))
            z, *tied = [exact_z(u.value)] if rule == "exact" else table_z(u.value, rule)
            z = magnitude(z) if "z-sign" in w.slips else z
            if rule == "exact":
                z = w.put(self.z, row, z, "$\\Phi^{-1}(#1)$", u)
            else:
                z = w.put(self.z, row, z, "the table has $\\Phi(#1) = #2$", z, table_entry(z), also=tied)
            x = self.scaled(w, target, row, z)
            w.points.append((u.value, x))
            return x

        return value

    def instructions(self) -> list[Text]:
        return [*self.place.source.as_u(), say(_RULES[self.rule])]

    def aids(self) -> list[Block]:
        caption = say("The normal table: $\\Phi(z)$. For negative $z$, $\\Phi(-z) = 1 - \\Phi(z)$.")
        return [] if self.rule == "exact" else [Paragraph(caption, "lead"), z_table()]

    def derivation(self) -> list[Block]:
        return [
            Paragraph(say("The normal cdf $\\Phi$ has no inverse by formula. " + _RULES[self.rule])),
            self.scaling(),
        ]

    def figure(self, key: Work) -> Figure | None:
        return rising_curve(self.distribution, key.points)


class BoxMuller(_Normal):
    is_one_to_one = False
    _RADIUS = parse("sqrt(-2 ln(u))", ["u"])
    _TURNS = (parse("r cos(2 pi u)", ["r", "u"]), parse("r sin(2 pi u)", ["r", "u"]))

    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(distribution, place)
        self.radius = place.step(
            "radius", say("Radius $R$"), NOT_NEGATIVE, place.rows, worked=not place.prefix, sparse=True
        )
        self.steps, self.usual = [self.radius, self.z], [self.z] * (not self.is_standard)
        self.slips += [Slip("u-for-1-u", valid=True), Slip("sine-first", valid=True), Slip("log10"), Slip("degrees")]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        turns = self._TURNS[::-1] if "sine-first" in w.slips else self._TURNS
        pair: list[dict[str, Num]] = []

        def value(row: int) -> Number:
            if not pair:
                first, second = (put_u(w, [], row, feed.take()) for _ in range(2))
                first = Num(1 - first.value) if "u-for-1-u" in w.slips else first
                formula = substitute(miscalculated(self._RADIUS, w.slips), {"u": first})
                radius = w.put(self.radius, row, finite(formula, note=w.note), "$#1$", formula)
                pair.extend([{"r": Num(radius), "u": second}] * 2)
            formula = substitute(miscalculated(turns[-len(pair)], w.slips), pair.pop())
            z = finite(formula, note=w.note)
            return self.scaled(
                w, target, row, w.put(self.z, row, 0 if math.isclose(z, 0, abs_tol=1e-14) else z, "$#1$", formula)
            )

        return value

    def instructions(self) -> list[Text]:
        words = (
            "Use the Box-Muller method. Each pair $u_1, u_2$ gives two values of $z$: the radius comes from "
            "$\\ln u_1$, the angle from $u_2$, and the cosine comes first."
        )
        return [say(words)]

    def derivation(self) -> list[Block]:
        line = say("$R = \\sqrt{-2 \\ln u_1}, \\quad z_1 = R \\cos(2\\pi u_2), \\quad z_2 = R \\sin(2\\pi u_2)$")
        return [Lines([(line, "angles in radians")]), self.scaling()]


class TwelveUniforms(_Normal):
    per_value = 12

    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(distribution, place)
        self.sum = place.step(
            "sum", say("Sum of the twelve $u$"), Form("real", 0, 12), place.rows, worked=not place.prefix
        )
        self.z = replace(self.z, worked=False)
        self.steps = self.usual = [self.sum, self.z]

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        def value(row: int) -> Number:
            us = [feed.take().u for _ in range(12)]
            total = w.put(self.sum, row, sum(us), "$#1 + \\cdots + #2$", us[:2], us[-1])
            return self.scaled(w, target, row, w.put(self.z, row, total - 6, "$#1 - 6$", total))

        return value

    def instructions(self) -> list[Text]:
        return [say("Make each $z$ from the sum of twelve values of $u$.")]

    def derivation(self) -> list[Block]:
        words = (
            "The sum of twelve $u$ has mean 6 and variance 1, "
            "so $z = u_1 + \\cdots + u_{12} - 6$ is close to standard normal."
        )
        return [Paragraph(say(words)), self.scaling()]
