"""Slips, and the rules that they change. Each slip is defined beside its rule; marking finds out who made it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Generic, ParamSpec, Protocol, TypeVar

Inputs = ParamSpec("Inputs")
Result = TypeVar("Result")


class Sort(Enum):
    VALID = "valid method"  # a slip only if the set forbids it, or if it is used in part
    METHOD = "method"
    READING = "reading"
    ARITHMETIC = "arithmetic"


VALID, METHOD, READING, ARITHMETIC = Sort


@dataclass(frozen=True)
class Slip:
    name: str
    sort: Sort = field(compare=False)
    sentence: str = field(compare=False)  # what the feedback says
    way: Hashable = None  # which way it was made, such as the direction read in
    weight: float = field(default=1.0, compare=False)  # how likely it is beside the others, before any answer is seen
    steers: bool = field(default=False, compare=False)  # starts are chosen so that it shows; never change this
    detail: str = field(default="", compare=False)  # what the feedback says instead, of one paper

    def __hash__(self) -> int:
        return hash(self.name)  # each rule looks its slips up on every call, so this must be quick

    @property
    def is_valid(self) -> bool:
        return self.sort is VALID

    def made(
        self, way: Hashable, weight: float = 0, detail: str = "", sort: Sort | None = None, steers: bool = False
    ) -> "Slip":
        """The same slip, made in one particular way."""
        return Slip(self.name, sort or self.sort, self.sentence, way, weight or self.weight, steers, detail)


DEFINED: dict[str, Slip] = {}  # of the modules loaded so far


def define(name: str, sort: Sort, sentence: str, weight: float = 1.0, steers: bool = False) -> Slip:
    DEFINED[name] = Slip(name, sort, sentence, None, weight, steers)
    return DEFINED[name]


class Slipping(Protocol):
    @property
    def slips(self) -> Sequence[Slip]: ...


class Rule(Generic[Inputs, Result]):
    """How one value is worked out. Called with a pass first, it does what that pass's slips make of it."""

    def __init__(self, right: Callable[Inputs, Result]) -> None:
        self.right = right
        self._instead: dict[Slip, Callable[Inputs, Result]] = {}

    def slip(self, slip: Slip, instead: Callable[Inputs, Result]) -> None:
        self._instead[slip] = instead

    @property
    def slips(self) -> list[Slip]:
        return list(self._instead)

    def __call__(self, work: Slipping, /, *inputs: Inputs.args, **named: Inputs.kwargs) -> Result:
        for slip in work.slips:
            if slip in self._instead:
                return self._instead[slip](*inputs, **named)
        return self.right(*inputs, **named)


def slips_of(*rules: Slipping) -> list[Slip]:
    return list(dict.fromkeys(slip for rule in rules for slip in rule.slips))
