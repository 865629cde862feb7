"""How many runs a simulation needs, from the variance of a pilot."""

from dataclasses import replace

from grader.arithmetic import Number, ceil, counted, divide, floor, rounded, show, square_root
from grader.distributions.normal import exact_z
from grader.errors import Unsolvable
from grader.exercises.common_slips import VARIANCE_FOR_SD
from grader.exercises.estimates import (
    N_FOR_N_LESS_1,
    VARIANCE,
    Interval,
    Mean,
    put_error,
    put_variance,
    read_confidence,
)
from grader.exercises.graph.forms import COUNT, NOT_NEGATIVE, REAL
from grader.exercises.graph.slips import METHOD, Rule, define
from grader.exercises.graph.steps import Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.inputs.base import Need
from grader.exercises.inputs.fields import read_inputs
from grader.exercises.kind import Kind
from grader.exercises.length import read_n
from grader.exercises.setting import Setting
from grader.files.fields import Field
from grader.prose.blocks import Block, Paragraph, Text
from grader.prose.text import say

PILOT_VARIANCE = replace(VARIANCE, optional=False)
LEAST = Step("least", "Least number of runs", NOT_NEGATIVE)
RUNS = Step("runs", "Runs needed", COUNT)
REMAINING = Step("remaining", "Runs still to do", COUNT)


@Rule
def _variance_in_use(variance: Number, by_width: bool) -> Number:
    return variance


_variance_in_use.slip(VARIANCE_FOR_SD, lambda variance, by_width: variance**2 if by_width else square_root(variance))


@Rule
def _whole_runs(least: Number) -> int:
    return ceil(least)


_whole_runs.slip(define("rounded-down", METHOD, "The number of runs must be rounded up."), lambda least: floor(least))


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
        self.own_slips = [VARIANCE_FOR_SD, N_FOR_N_LESS_1, *_whole_runs.slips]
        if self.interval.is_wanted or self.interval.error.name in setting.asked:
            self.own_slips = [*self.own_slips, *self.interval.slips]

    def work(self, work: Work) -> None:
        take = self.pilot.begin(work)
        values = [take(row) for row in range(1, self.n + 1)]
        _, mean = self.mean.work(work, values)
        variance = put_variance(work, PILOT_VARIANCE, values, mean)
        if variance == 0 and not work.is_marking:
            raise Unsolvable("the pilot values are all equal, so they say nothing of the variance.")
        if work.wants(*self.interval.steps):
            error = put_error(work, self.interval.error, variance, self.n, "$\\sqrt{#1 / #2}$", variance, self.n)
            self.interval.work(work, mean, error)
        least = self._least(work, _variance_in_use(work, variance, self.by_width))
        runs = work.put(RUNS, 0, _whole_runs(work, least), "round #1 up", least)
        working = "$#1 - #2$" if runs >= self.n else "the pilot is enough"
        work.put(REMAINING, 0, max(runs - self.n, 0), working, runs, self.n)

    def _least(self, work: Work, variance: Number) -> Number:
        if not self.by_width:
            return work.put(LEAST, 0, divide(variance, self.target), "$\\frac{#1}{#2}$", variance, self.target)
        z = work.from_table(rounded(self.z, 3), [self.z, rounded(self.z, 2)])
        least = divide(z**2 * variance, self.target**2)
        routes = [(z * square_root(work.jot(variance)) / self.target) ** 2] if work.is_marking else []
        working = "$\\frac{#1^2 \\times #2}{#3^2}$"
        return work.put(LEAST, 0, least, working, z, variance, self.target, routes=routes)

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
        for_runs = [say("For the number of runs use $z = #1$.", rounded(self.z, 3))] if self.by_width else []
        return [*super().instructions(), *self.interval.instructions(), *for_runs]

    def method(self, key: Work) -> list[Block]:
        if self.by_width:
            words = "The half-width from $n$ runs is $z s / \\sqrt{n}$, so we need $n \\ge z^2 s^2 / #1^2$."
        else:
            words = "The mean of $n$ runs has variance about $s^2 / n$, so we need $n \\ge s^2 / #1$."
        return [*super().method(key), Paragraph(say(words, self.target))]
