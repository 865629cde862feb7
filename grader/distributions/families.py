"""The distributions that are neither a plain table nor continuous, and the type of all."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.arithmetic import Number, divide
from grader.distributions.continuous import Continuous
from grader.distributions.discrete import Discrete
from grader.prose.text import Rich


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
