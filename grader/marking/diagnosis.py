"""Finds the method that a student used, and the slips that explain their answers better than chance."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import Cell, Value
from grader.marking.agreement import is_possible
from grader.marking.following import Contradicted
from grader.marking.luck import Evidence
from grader.marking.paper import Fit, Paper

_CONVINCING = math.log(12)  # a slip must make the paper this many times likelier
_PER_MISS_LEFT = math.log(2.5)  # and more so for each answer that it leaves unexplained
_CLEARLY_BETTER = math.log(1.2)  # than any slip of another name, or it is not named
_MOST_SLIPS = 3
_UNWRITTEN_WEIGHT = 0.03
_UNWRITTEN_CELLS = 8


@dataclass
class Finding:
    """A slip, and the answers that only it explains. The first of those is charged."""

    name: str | None  # None: there is one slip behind them, but which cannot be told
    cells: list[Cell]


@dataclass
class _Theory:
    slips: tuple[Slip, ...] = ()
    assumed: dict[Cell, Value] = field(default_factory=dict)

    @property
    def name(self) -> str | None:
        return self.slips[-1].name if self.slips else None

    @property
    def weight(self) -> float:
        if not self.slips:
            return _UNWRITTEN_WEIGHT
        return math.prod(slip.weight * (2 if slip.valid else 1) for slip in self.slips) / 5.0 ** (len(self.slips) - 1)


class Diagnosis:
    def __init__(self, paper: Paper, accepts_alternatives: bool) -> None:
        self.paper = paper
        self.accepts_alternatives = accepts_alternatives
        self.method: dict[str, Hashable] = {}  # the other valid methods that were used throughout
        self.slips: dict[str, Hashable] = {}
        self.assumed: dict[Cell, Value] = {}
        self.findings: list[Finding] = []
        self.fit = paper.fit({})
        self._find_method()
        self.own = self.fit  # before any slip is allowed for
        while len(self.findings) < _MOST_SLIPS and paper.misses(self.fit) and self._find_slip():
            pass

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(self.paper)

    def _try(self, theory: _Theory) -> Fit | None:
        slips = {**self.method, **self.slips, **{slip.name: slip.option for slip in theory.slips}}
        try:
            return self.paper.fit(slips, against=self.fit, assumed={**self.assumed, **theory.assumed})
        except Contradicted:
            return None

    def _unused(self) -> list[Slip]:
        missed = {self.paper.steps[name].form.kind for name, _ in self.paper.misses(self.fit)}
        return [
            slip
            for slip in self.paper.variant.kind.slips
            if slip.name not in self.method
            and slip.name not in self.slips
            and (slip.name != "own-groups" or "group" in missed)
        ]

    # Valid methods

    def _find_method(self) -> None:
        while self.accepts_alternatives and self.paper.misses(self.fit):
            valid = [slip for slip in self._unused() if slip.valid]
            theories = [_Theory((slip,)) for slip in valid]
            if self._is_far_off():
                theories += [_Theory((one, other)) for k, one in enumerate(valid) for other in valid[k + 1 :]]
            better = [(t, fit) for t in theories if (fit := self._try(t)) and self._is_used_throughout(fit)]
            if not better:
                return
            theory, self.fit = max(better, key=lambda pair: len(pair[1].matched))
            self.method.update({slip.name: slip.option for slip in theory.slips})

    def _is_used_throughout(self, fit: Fit) -> bool:
        """A method must account for every answer that fitted before, and for more than one lucky one besides."""
        if not fit.matched > self.fit.matched:
            return False
        gained = len(self.paper.misses(self.fit)) - len(self.paper.misses(fit))
        return gained >= len(self.paper.misses(fit)) or self._gain(fit) >= _CONVINCING

    def _gain(self, fit: Fit) -> float:
        return self.evidence.of(fit.matched) - self.evidence.of(self.fit.matched)

    def _is_far_off(self) -> bool:
        missed = set(self.paper.misses(self.fit))
        columns = self.paper.columns.values()
        return any(2 * len(missed.intersection(cells)) > len(cells) > 1 for cells in columns) or len(missed) == len(
            self.paper.marked
        )

    # Slips

    def _find_slip(self) -> bool:
        ranked = self._ranked(self._single_slips())
        if not ranked and self._is_far_off():
            ranked = self._ranked(self._slips_in_other_methods())
        if not ranked:
            return False
        score, theory, fit = ranked[0]
        rivals = [own for own, other, _ in ranked if other.name not in (theory.name, None)]
        explained = [cell for cell in self.paper.misses(self.fit) if cell in fit.matched]
        is_free = (
            self.accepts_alternatives and theory.slips and theory.slips[-1].valid and fit.matched > self.fit.matched
        )
        if is_free:
            self.own.matched.update(explained)
        else:
            is_clear = not rivals or score - rivals[0] >= _CLEARLY_BETTER
            self.findings.append(Finding(theory.name if is_clear else None, explained))
        self.slips.update({slip.name: slip.option for slip in theory.slips})
        self.assumed.update(theory.assumed)
        self.fit = fit
        return True

    def _ranked(self, theories: Iterator[_Theory]) -> list[tuple[float, _Theory, Fit]]:
        ranked = []
        missed = set(self.paper.misses(self.fit)) - self.paper.trivial
        for theory in theories if missed else ():
            fit = self._try(theory)
            if fit is None or len(missed & fit.matched) < (1 if theory.slips else 2):
                continue
            score = self._gain(fit) + math.log(theory.weight)
            if score >= _CONVINCING + _PER_MISS_LEFT * min(len(self.paper.misses(fit)), 5):
                ranked.append((score, theory, fit))
        return sorted(ranked, key=lambda entry: -entry[0])

    def _single_slips(self) -> Iterator[_Theory]:
        suspects = self._numbers_before_first_miss()
        yield from (_Theory((slip,)) for slip in self._unused() if slip.at is None or slip.at in suspects)
        if len(self.paper.misses(self.fit)) > 1:
            yield from self._unwritten_slips()

    def _slips_in_other_methods(self) -> Iterator[_Theory]:
        unused = self._unused() if self.accepts_alternatives else []
        for method in (slip for slip in unused if slip.valid and slip.name != "boundary"):
            yield from (_Theory((method, slip)) for slip in unused if not slip.valid and slip.at is None)

    def _numbers_before_first_miss(self) -> set[tuple[str, int]]:
        """A slip on one random number shows in the next answer, so only the numbers just before are suspects."""
        order = {cell: index for index, cell in enumerate(self.fit.work.cells)}
        miss = min((order[cell] for cell in self.paper.misses(self.fit) if cell in order), default=len(order))
        # Two answers back, since a wrong number may give the right value by luck.
        sound = [-1, -1, *sorted(order[cell] for cell in self.fit.matched if order.get(cell, miss) < miss)][-2]
        return {(source, position) for source, position, before in self.fit.work.reads if sound < before <= miss}

    def _unwritten_slips(self) -> Iterator[_Theory]:
        """An arithmetic slip in a step that was not written down, of the size of the first miss."""
        paper, values = self.paper, self.fit.work.cells
        first = paper.misses(self.fit)[0]
        if paper.steps[first[0]].form.kind not in ("real", "whole") or first not in values:
            return
        error = paper.answers[first].value - values[first]
        earlier = list(values)[: list(values).index(first)]
        unwritten = [
            cell for cell in earlier if cell not in paper.answers and isinstance(values[cell], int | Fraction | float)
        ]
        for cell in unwritten[-_UNWRITTEN_CELLS:]:
            step = paper.steps[cell[0]]
            for value in (values[cell] + error, values[cell] - error):
                if step.form.kind in ("real", "whole") and is_possible(step, value):
                    yield _Theory(assumed={cell: value})
