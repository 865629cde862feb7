"""The density, or the probability, that a distribution has at one value."""

import math

from grader.arithmetic import Number, exact
from grader.distributions.continuous import Continuous
from grader.distributions.discrete import Discrete
from grader.distributions.families import Geometric
from grader.distributions.named import with_numbers
from grader.errors import GraderError
from grader.formulas.tree import Formula, Num, apply, substitute

Single = Discrete | Geometric | Continuous


def density_near(distribution: Single, y: Number) -> Formula:
    """The formula in x that holds at y."""
    if isinstance(distribution, Discrete):
        pairs = zip(distribution.values, distribution.probabilities, strict=True)
        return Num(sum(p for value, p in pairs if value == y))
    if isinstance(distribution, Geometric):
        failures = exact(y) - distribution.first
        if failures < 0 or failures % 1:
            return Num(0)
        return with_numbers("p q^(x - a)", p=distribution.p, q=1 - distribution.p, a=distribution.first)
    pieces = [piece for piece in distribution.rising if piece.low <= y <= piece.high]
    return (pieces[-1].pdf or _by_name(distribution)) if pieces else Num(0)


def _by_name(distribution: Continuous) -> Formula:
    numbers = distribution.parameters
    if distribution.whole:
        return apply("/", _by_name(distribution.whole), Num(numbers["upto"] - numbers["below"]))
    if distribution.name == "normal":
        formula = with_numbers("exp(-((x - m)^2/(2 s^2)))/(s sqrt(2 pi))", m=numbers["mean"], s=numbers["sd"])
    elif distribution.name == "lognormal":
        text = "exp(-((ln(x) - m)^2/(2 s^2)))/(s x sqrt(2 pi))"
        formula = with_numbers(text, m=numbers["mu"], s=numbers["sigma"])
    elif distribution.name == "erlang":
        k, rate = int(numbers["k"]), numbers["rate"]
        formula = with_numbers("c x^j exp(-(r x))/f", c=rate**k, j=k - 1, r=rate, f=math.factorial(k - 1))
    else:
        raise GraderError("`rejection` needs a density. Give this distribution by its `pdf`.")
    return substitute(formula, {"x": with_numbers("x - s", s=distribution.shift)})
