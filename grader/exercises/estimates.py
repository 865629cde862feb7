"""Steps that several kinds end with: a mean, a sample variance, an interval."""

import math
from collections.abc import Sequence

from grader.arithmetic import Number, divide, show
from grader.distributions.normal import exact_z
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import NOT_NEGATIVE, REAL, Step
from grader.exercises.graph.work import Work
from grader.exercises.setting import Setting
from grader.files.fields import Field
from grader.prose.blocks import Text
from grader.prose.text import say


class Mean:
    def __init__(self, total: Step, mean: Step, symbol: str = "") -> None:
        self.total, self.mean = total, mean
        self.steps = [total, mean]
        self.why = f"${symbol}{' = ' * bool(symbol)}\\frac{{#1}}{{#2}}$"

    def work(self, w: Work, values: list[Number], count: int | None = None) -> tuple[Number, Number]:
        """The total and the mean."""
        summed, count = sum(values), count or len(values)
        total = w.put(self.total, 0, summed, "$#1$", values)
        also = () if total is summed else (divide(summed, count),)
        return total, w.put(self.mean, 0, divide(total, count), self.why, total, count, also=also)


VARIANCE = Step("variance", "Sample variance", NOT_NEGATIVE, optional=True)


def put_variance(w: Work, step: Step, values: Sequence[Number], mean: Number) -> Number:
    n, total = len(values), sum(values)
    divisor = n if "n-for-n-1" in w.slips else n - 1
    squares = sum((value - mean) ** 2 for value in values)
    raw = sum(value * value for value in values) if w.follower else 0
    shortcuts = (
        [divide(raw - n * mean * mean, divisor), divide(raw - divide(total * total, n), divisor)] if w.follower else ()
    )
    why = "$s^2 = \\frac{(#1 - #3)^2 + \\cdots + (#2 - #3)^2}{#4 - 1} = \\frac{#5}{#6}$"
    why = why.replace(" + \\cdots", "") if n == 2 else why
    return w.put(step, 0, divide(squares, divisor), why, values[0], values[-1], mean, n, squares, n - 1, also=shortcuts)


def put_root(w: Work, step: Step, square: Number, why: str, *shown: Number, times: Number = 1) -> Number:
    root = square if "missing-root" in w.slips else math.sqrt(max(square, 0))
    return w.put(step, 0, times * root, why, *shown)


def read_confidence(spec: Field) -> Number:
    level = spec.get("confidence", "0.95").number()
    level = divide(level, 100) if level >= 50 else level
    if not 0.5 <= level < 1:
        raise spec["confidence"].error("`confidence` is a level such as 0.95 or 95%.")
    return level


class Interval:
    """A standard error and, on request, a confidence interval. `freedom` is None where only z will do."""

    def __init__(self, spec: Field, setting: Setting, freedom: int | None) -> None:
        # Beside a `half_width`, the `confidence` belongs to the target and asks for no interval.
        self.is_wanted = ("confidence" in spec and "half_width" not in spec) or bool(
            {"lower", "upper"} & set(setting.asked)
        )
        self.level, self.freedom = read_confidence(spec), freedom
        self.uses_t = bool(freedom) and spec.get("interval", "t").choice(("t", "z")) == "t"
        percent = f"{show(100 * self.level)}%"
        self.error = Step("standard_error", "Standard error", NOT_NEGATIVE, optional=not self.is_wanted)
        self.lower, self.upper = (Step(end, f"{percent} interval, {end} end", REAL) for end in ("lower", "upper"))
        self.usual = [self.error, self.lower, self.upper] if self.is_wanted else []
        self.steps = self.usual or [self.error]
        self.slips = [
            Slip("missing-root", weight=0.5),
            *[Slip("z-for-t", valid=True)] * bool(self.is_wanted and freedom),
        ]

    def multiplier(self, uses_t: bool) -> float:
        """As tables print it, and as the sheet gives it."""
        tail = (1 + self.level) / 2
        if not uses_t:
            return exact_z(tail)
        from scipy.special import stdtrit

        return float(stdtrit(self.freedom, float(tail)))

    def work(self, w: Work, estimate: Number, error: Number) -> None:
        if not self.is_wanted:
            return
        exact = self.multiplier(self.uses_t != ("z-for-t" in w.slips and bool(self.freedom)))
        times = round(exact, 3)
        for step, sign, side in ((self.lower, "-", -1), (self.upper, "+", 1)):
            also = [estimate + side * margin for margin in (exact * error, w.noted(times * error))]
            w.put(
                step,
                0,
                estimate + side * times * error,
                f"$#1 {sign} #2 \\times #3$",
                estimate,
                times,
                error,
                also=also,
            )

    def instructions(self) -> list[Text]:
        if not self.is_wanted:
            return []
        return [
            say(f"For the interval use ${'t' if self.uses_t else 'z'} = #1$.", round(self.multiplier(self.uses_t), 3))
        ]
