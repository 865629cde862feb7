"""A distribution from its entry in a set file."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from grader import limits
from grader.arithmetic import MINUS, Number, divide, magnitude, show, show_exactly
from grader.distributions import named
from grader.distributions.continuous import Continuous
from grader.distributions.conventions import Conventions
from grader.distributions.discrete import Discrete, Outcome, binomial_probabilities, poisson_probabilities
from grader.distributions.groups import Group, parse_group, shared_number
from grader.errors import GraderError, quoted
from grader.files.fields import Field
from grader.files.text import one_line
from grader.prose.text import Rich, say

_TABLE_COLUMNS = ("probabilities", "frequencies", "cumulative", "groups")
_NUMERAL = re.compile(r"[-−+(]*(sqrt|\.?[0-9])")


@dataclass(frozen=True)
class Geometric:
    p: Number
    first: Number  # the smallest value: 1 when trials are counted, 0 when failures are
    described: Rich
    digits = 3
    is_numeric = True

    def moments(self) -> tuple[Number, Number]:
        return divide(1 - self.p, self.p) + self.first, divide(1 - self.p, self.p**2)


@dataclass(frozen=True)
class Mixture:
    picker: Discrete  # of the parts' numbers, from 1
    parts: Sequence[Discrete | Continuous | Geometric]
    is_numeric = True

    @property
    def digits(self) -> int:
        return max(self.picker.digits, *(part.digits for part in self.parts))

    def moments(self) -> tuple[Number, Number] | None:
        known = [moments for part in self.parts if (moments := part.moments())]
        if len(known) < len(self.parts):
            return None
        weighted = list(zip(self.picker.probabilities, known, strict=True))
        mean = sum(weight * own for weight, (own, _) in weighted)
        return mean, sum(weight * (variance + (own - mean) ** 2) for weight, (own, variance) in weighted)


Distribution = Discrete | Continuous | Geometric | Mixture


def read_distribution(spec: Field, conventions: Conventions) -> Distribution:
    if "name" in spec:
        reader, fields = _NAMED[spec["name"].choice(_NAMED)]
        spec.only("name", "shift", *fields)
        with spec.blamed():
            return _shifted(reader(spec, conventions), spec.get("shift", "0").number())
    spec.only("name", "values", *_TABLE_COLUMNS, "pdf", "cdf", "constant", "mixture", "weights", "shift")
    form = spec.one_of("values", "name", "pdf", "cdf", "mixture").name
    if form == "mixture":
        return _mixture(spec.only("mixture", "weights"), conventions)
    if form == "values":
        made: Distribution = _table(spec.only("values", *_TABLE_COLUMNS))
    else:
        from grader.distributions.piecewise import read_piecewise

        made = read_piecewise(spec.only(form, "constant", "shift").without("shift"))
    return _shifted(made, spec.get("shift", "0").number())


def read_outcome(item: Field) -> Outcome:
    """A number if it reads as one, else a word."""
    text = one_line(item.parameters.get(item.text(), item.text()))
    if not text:
        raise item.error(f"`{item.name}` has an empty item.")
    if not _NUMERAL.match(text) or re.search("[0-9][-–][0-9]", text):  # 1-2 is a class, not -1
        return text
    try:
        return item.number()
    except GraderError:
        return text


def _table(spec: Field) -> Discrete:
    items = spec["values"].items()
    column = spec.one_of(*_TABLE_COLUMNS)
    entries = column.items()
    if len(items) > limits.VALUES:
        raise spec["values"].error(f"a distribution can have at most {limits.VALUES:,} values.")
    if len(entries) != len(items):
        cause = f"there are {len(items)} values but {len(entries)} {column.name}. Put spaces between items."
        raise column.error(cause)
    values = [read_outcome(item) for item in items]
    labels = [_label(item) for item in items]
    if any(isinstance(value, str) for value in values):
        values = [one_line(item.text()) for item in items]
    given = [_label(entry) for entry in entries]
    if column.name != "groups":
        return Discrete(values, _probabilities(column), labels, column.name, given)
    groups = _own_groups(column)
    total = sum(group.size for group in groups)
    return Discrete(values, [divide(group.size, total) for group in groups], labels, "groups", given, groups)


def _label(item: Field) -> str:
    text = one_line(item.text())
    if any(name in text for name in item.parameters) and item.name != "groups":
        try:
            return show_exactly(item.number())
        except GraderError:
            return text
    return re.sub("^-(?=[0-9.])", MINUS, text)


def _probabilities(column: Field) -> list[Number]:
    if column.name == "frequencies":
        counts = column.numbers(0)
        if not sum(counts):
            raise column.error("the frequencies are all 0.")
        return [divide(count, sum(counts)) for count in counts]
    numbers = column.numbers(0, 1)
    if column.name == "cumulative":
        if any(after < before for before, after in pairwise(numbers)):
            raise column.error("cumulative values cannot fall. Did you mean `probabilities`?")
        if numbers[-1] != 1:
            raise column.error(f"the last cumulative value must be 1, not {show_exactly(numbers[-1])}.")
        return [after - before for before, after in pairwise([0, *numbers])]
    if magnitude(sum(numbers) - 1) > 1e-12:
        hint = " Write thirds and the like as fractions: 1/3." if magnitude(sum(numbers) - 1) < 0.011 else ""
        raise column.error(f"these {column.name} add up to {show_exactly(sum(numbers))}, not 1.{hint}")
    return numbers


def _own_groups(column: Field) -> list[Group]:
    written = re.findall("[0-9]+", " ".join(entry.text() for entry in column.items()))
    # The 100 of 51-100 is the two-digit number 00.
    sizes = [len(number) - bool(re.fullmatch("100+", number)) for number in written]
    digits = min(max(sizes, default=1), limits.DIGITS)
    groups = []
    for entry in column.items():
        group = parse_group(entry.text(), digits)
        if group is None or not group.size or group.ranges[-1][1] >= 10**digits:
            raise entry.error(f"{quoted(entry.text())} is not a group. Write one as `0-4` or `'5,7,9'`.")
        groups.append(group)
    if (shared := shared_number(groups)) is not None:
        raise column.error(
            f"these groups overlap: {shared:0{digits}} is in two of them. Groups must be disjoint."
        )
    return groups


def _mixture(spec: Field, conventions: Conventions) -> Mixture:
    parts = []
    for item in spec["mixture"].items():
        part = read_distribution(item, conventions)
        if isinstance(part, Mixture) or not part.is_numeric or (isinstance(part, Discrete) and part.groups):
            raise item.error(
                "a part of a mixture needs numbers as values, and no groups or parts of its own."
            )
        parts.append(part)
    weights = _probabilities(spec["weights"])
    if len(weights) != len(parts):
        raise spec["weights"].error(f"there are {len(parts)} distributions but {len(weights)} weights.")
    numbers = range(1, len(parts) + 1)
    given = [_label(weight) for weight in spec["weights"].items()]
    return Mixture(Discrete(numbers, weights, [str(number) for number in numbers], given=given), parts)


def _shifted(plain: Distribution, shift: Number) -> Distribution:
    if not shift or isinstance(plain, Mixture):
        return plain
    if isinstance(plain, Continuous):
        return named.shifted(plain, shift)
    described = say("#1, shifted by $#2$", plain.described, shift)
    if isinstance(plain, Geometric):
        return replace(plain, first=plain.first + shift, described=described)
    values = [value + shift for value in plain.values if not isinstance(value, str)]
    formula = say("#1, before the shift", plain.formula)
    return replace(
        plain,
        values=values,
        labels=list(map(show, values)),
        described=described,
        formula=formula,
        shift=shift,
    )


def _chance(spec: Field) -> Number:
    p = spec["p"].number(0, 1)
    if p in (0, 1):
        raise spec["p"].error(f"`p` must lie between 0 and 1: at {p} nothing is left to chance.")
    return p


def bernoulli(p: Number, conventions: Conventions) -> Discrete:
    order = slice(None, None, 1 if conventions.bernoulli == "high" else -1)
    return Discrete(
        [0, 1][order],
        [1 - p, p][order],
        ["0", "1"][order],
        "bernoulli",
        described=say("the Bernoulli distribution with $p = #1$", p),
        formula=say("$P(X = 1) = #1, \\quad P(X = 0) = #2$", p, 1 - p),
    )


def _counting(name: str, probabilities: list[Number], described: Rich, formula: Rich) -> Discrete:
    values = range(len(probabilities))
    return Discrete(values, probabilities, list(map(str, values)), name, described=described, formula=formula)


def _binomial(spec: Field, _: Conventions) -> Discrete:
    n, p = spec["n"].whole(1, limits.VALUES - 1), _chance(spec)
    described = say("the binomial distribution with $n = #1$ and $p = #2$", n, p)
    formula = say("$P(X = x) = \\binom{#1}{x} #2^x \\times #3^{#1 - x}$", n, p, 1 - p)
    return replace(_counting("binomial", binomial_probabilities(n, p), described, formula), parameters=(n, p))


def _poisson(spec: Field, _: Conventions) -> Discrete:
    spec["mean"].positive()
    mean = spec["mean"].number(0, 500)
    described = say("the Poisson distribution with mean $#1$", mean)
    formula = say("$P(X = x) = \\frac{e^{-#1} \\times #1^x}{x!}$", mean)
    return replace(_counting("poisson", poisson_probabilities(mean), described, formula), parameters=(mean,))


def _geometric(spec: Field, _: Conventions) -> Geometric:
    p, first = _chance(spec), spec.get("from", "1").whole(0, 1)
    counts = "trials up to and including" if first else "failures before"
    return Geometric(
        p, first, say(f"the geometric distribution with $p = #1$ ({counts} the first success)", p)
    )


def _ends(spec: Field) -> tuple[Number, Number]:
    low, high = spec["low"].number(), spec["high"].number()
    if low >= high:
        raise spec["high"].error("`high` must be more than `low`.")
    return low, high


def _triangular(spec: Field, _: Conventions) -> Continuous:
    low, high = _ends(spec)
    return named.triangular(low, spec["mode"].number(low, high), high)


def _stated(spec: Field, *names: str) -> tuple[str, Number]:
    entry = spec.one_of(*names)
    return entry.name, entry.positive()


def _weibull(spec: Field, _: Conventions) -> Continuous:
    return named.weibull(spec["shape"].number(divide(1, 20), 100), spec["scale"].positive())


_NAMED: dict[str, tuple[Callable[[Field, Conventions], Distribution], tuple[str, ...]]] = {
    "bernoulli": (lambda spec, conventions: bernoulli(_chance(spec), conventions), ("p",)),
    "binomial": (_binomial, ("n", "p")),
    "geometric": (_geometric, ("p", "from")),
    "poisson": (_poisson, ("mean",)),
    "uniform": (lambda spec, _: named.uniform(*_ends(spec)), ("low", "high")),
    "exponential": (lambda spec, _: named.exponential(*_stated(spec, "rate", "mean")), ("rate", "mean")),
    "weibull": (_weibull, ("shape", "scale")),
    "triangular": (_triangular, ("low", "mode", "high")),
    "normal": (
        lambda spec, _: named.normal(spec["mean"].number(), *_stated(spec, "sd", "variance")),
        ("mean", "sd", "variance"),
    ),
    "erlang": (lambda spec, _: named.erlang(spec["k"].whole(1, 100), spec["rate"].positive()), ("k", "rate")),
}
