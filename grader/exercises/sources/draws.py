"""One random number."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.arithmetic import Number, divide


class Draw(NamedTuple):
    """u is number/scale. `places` says where on the sheet its digits stand."""

    number: Number
    scale: int
    text: str
    places: Sequence[int] = ()

    @property
    def u(self) -> Number:
        return self.number if self.scale == 1 else divide(self.number, self.scale)

    @classmethod
    def of(cls, text: str, places: Sequence[int] = ()) -> "Draw":
        return cls(int(text), 10 ** len(text), text, places)

    @classmethod
    def uniform(cls, text: str, places: Sequence[int] = ()) -> "Draw":
        return cls(*Fraction(text).as_integer_ratio(), text, places)
