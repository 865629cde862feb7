"""How many runs a simulation needs, from the variance of a pilot."""

import math
from dataclasses import replace

from grader.arithmetic import Number, counted, divide, exact, rounded, show
from grader.distributions.normal import exact_z
from grader.errors import Unsolvable
from grader.exercises.estimates import VARIANCE, Interval, Mean, put_root, put_variance, read_confidence
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import COUNT, NOT_NEGATIVE, REAL, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.inputs.base import Need
from grader.exercises.inputs.fields import read_inputs
from grader.exercises.kind import Kind, read_n
from grader.exercises.setting import Setting
from grader.files.fields import Field
from grader.prose.blocks import Block, Paragraph, Text
from grader.prose.text import say

PILOT_VARIANCE = replace(VARIANCE, optional=False)
LEAST = Step("least", "Least number of runs", NOT_NEGATIVE)
RUNS = Step("runs", "Runs needed", COUNT)
REMAINING = Step("remaining", "Runs still to do", COUNT)


class Runs(Kind):
    fields = ("pilot", "n", "target_variance", "half_width", "confidence", "interval", "random")

    def __init__(self, spec: Field, setting: Setting) -> None:
        pilot = spec["pilot"]
        is_drawn = pilot.has_entries and "given" not in pilot
        self.n = read_n(spec, 2) if is_drawn else len((pilot["given"] if pilot.has_entries else pilot).items())
        if self.n < 2:
            raise pilot.error("a pilot needs at least two values to have a variance.")
        need = Need("pilot", "Result", pilot, self.n, "result of a run", REAL)
        self.inputs = read_inputs(spec, setting, WorkTable("Pilot run", self.n), [need])
        self.pilot = self.inputs[0]
        target = spec.one_of("target_variance", "half_width")
        self.target, self.by_width = target.positive(), target.name == "half_width"
        self.level = read_confidence(spec)
        self.z = exact_z((1 + self.level) / 2)
        self.mean = Mean(Step("total", "Total"), Step("mean", "Mean"), "\\bar{x}")
        self.interval = Interval(spec, setting, self.n - 1)  # of the pilot's mean
        summary = [*self.mean.steps, PILOT_VARIANCE, *self.interval.steps]
        self.steps = [*self.pilot.set_up, *self.pilot.steps, *summary, LEAST, RUNS, REMAINING]
        self.usual = [*self.pilot.usual, PILOT_VARIANCE, *self.interval.usual, RUNS, REMAINING]
        self.own_slips = [Slip("variance-for-sd"), Slip("n-for-n-1"), Slip("rounded-down")]
        if self.interval.is_wanted or self.interval.error.name in setting.asked:
            self.own_slips = [*self.own_slips, *self.interval.slips]

    def work(self, w: Work) -> None:
        take = self.pilot.begin(w)
        values = [take(row) for row in range(1, self.n + 1)]
        _, mean = self.mean.work(w, values)
        variance = put_variance(w, PILOT_VARIANCE, values, mean)
        if variance == 0 and not w.follower:
            raise Unsolvable("the pilot values are all equal, so they say nothing of the variance.")
        if w.wants(*self.interval.steps):
            error = put_root(w, self.interval.error, divide(variance, self.n), "$\\sqrt{#1 / #2}$", variance, self.n)
            self.interval.work(w, mean, error)
        if "variance-for-sd" in w.slips:
            variance = variance**2 if self.by_width else math.sqrt(variance)
        least, others = self._least(w, variance)
        whole = math.floor if "rounded-down" in w.slips else math.ceil
        runs = w.put(RUNS, 0, whole(exact(least)), "round #1 up", least, also=[whole(exact(other)) for other in others])
        w.put(
            REMAINING, 0, max(runs - self.n, 0), "$#1 - #2$" if runs >= self.n else "the pilot is enough", runs, self.n
        )

    def _least(self, w: Work, variance: Number) -> tuple[Number, list[Number]]:
        """With a half-width, also what z to other numbers of places gives."""
        if not self.by_width:
            return w.put(LEAST, 0, divide(variance, self.target), "$\\frac{#1}{#2}$", variance, self.target), []
        z = rounded(self.z, 3)
        least, *others = (divide(own**2 * variance, self.target**2) for own in (z, self.z, rounded(self.z, 2)))
        others += [(z * w.noted(math.sqrt(variance)) / self.target) ** 2] if w.note else []
        return w.put(LEAST, 0, least, "$\\frac{#1^2 \\times #2}{#3^2}$", z, variance, self.target, also=others), others

    def task(self) -> list[Block]:
        if self.by_width:
            aim = say(
                "a #1% confidence interval for the mean to have a half-width of at most #2",
                show(100 * self.level),
                self.target,
            )
        else:
            aim = say("the variance of the mean to be at most #1", self.target)
        words = "A pilot study has #1. From its sample variance, find how many runs are needed in all for #2."
        return [Paragraph(say(words, counted(self.n, "run"), aim)), *self.pilot.statement()]

    def instructions(self) -> list[Text]:
        for_runs = [say("For the number of runs use $z = #1$.", rounded(self.z, 3))] * self.by_width
        return [*super().instructions(), *self.interval.instructions(), *for_runs]

    def method(self, key: Work) -> list[Block]:
        if self.by_width:
            words = "The half-width from $n$ runs is $z s / \\sqrt{n}$, so we need $n \\ge z^2 s^2 / #1^2$."
        else:
            words = "The mean of $n$ runs has variance about $s^2 / n$, so we need $n \\ge s^2 / #1$."
        return [*super().method(key), Paragraph(say(words, self.target))]
