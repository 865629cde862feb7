"""Reads a distribution that has a `name`."""

from collections.abc import Callable
from dataclasses import replace

from grader import limits
from grader.arithmetic import Number, divide
from grader.distributions import named
from grader.distributions.continuous import Continuous
from grader.distributions.conventions import Conventions
from grader.distributions.discrete import Discrete, binomial_probabilities, poisson_probabilities
from grader.distributions.families import Distribution, Geometric
from grader.files.fields import Field
from grader.prose.text import Rich, say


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
    return Geometric(p, first, say(f"the geometric distribution with $p = #1$ ({counts} the first success)", p))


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


NAMED: dict[str, tuple[Callable[[Field, Conventions], Distribution], tuple[str, ...]]] = {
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
