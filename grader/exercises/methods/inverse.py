"""A continuous value by the inverse transform: x solves F(x) = u."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from grader.arithmetic import Number, divide
from grader.distributions.continuous import Continuous, Curve, Piece, finite_span, inner_points, turning_point
from grader.distributions.statement import interval
from grader.errors import Unsolvable
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import FORMULA, REAL, SHARE, Form, Function, Step, Value, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.methods import miswritten
from grader.exercises.methods.base import Drawer, Feed, Method, Place
from grader.exercises.methods.pictures import rising_curve
from grader.exercises.sources.base import Draw
from grader.formulas.evaluation import evaluate, finite
from grader.formulas.tree import Formula, Name, Num, apply, substitute, walk
from grader.prose.blocks import Block, Figure, Paragraph, Text
from grader.prose.text import Maths, say

_WITH_LOGARITHM = ("exponential", "weibull", "erlang")


def u_step(place: Place) -> list[Step]:
    """A column for u, where the number is not u already and the table has room."""
    return [place.step("u", say("$u$"), SHARE, place.rows)] if place.source.digits and not place.prefix else []


def put_u(w: Work, steps: list[Step], row: int, draw: Draw) -> Num:
    """u, with the digits that it was read with."""
    u = w.put(steps[0], row, draw.u, "a decimal point goes before #1", draw.text) if steps else draw.u
    if not w.explained or u != draw.u:
        return Num(u)
    return Num(u, f"0.{draw.text}" if draw.scale == 10 ** len(draw.text) else draw.text)


@dataclass(frozen=True)
class _Solved:
    """One piece as a pass sees it."""

    cdf: Function
    inverse: Function


class Inverse(Method):
    def __init__(self, distribution: Continuous, place: Place) -> None:
        super().__init__(place)
        self.distribution = distribution
        self.pieces = distribution.rising
        self.form = Form("real", *distribution.support)
        self.has_convention = distribution.name in _WITH_LOGARITHM and bool(self.pieces[0].inverse)
        self.steps = u_step(place)
        self._make_formula_steps()
        self._list_slips()
        self._solved: dict[Hashable, list[_Solved]] = {}

    def _make_formula_steps(self) -> None:
        step, constant = self.place.step, self.distribution.constant
        labels = [
            (Maths(interval("x", p.low, p.high)),) if p.low < p.high else say("$x = #1$", p.low) for p in self.pieces
        ]
        table = WorkTable("Piece", len(labels), labels, self.place.title, True) if len(labels) > 1 else None
        self.constant = step(
            "constant", say("Constant $#1$", Name(constant[0] if constant else "c")), REAL, optional=True
        )
        self.cdf = step("cdf", say("$F(x)$"), FORMULA, table, optional=True)
        self.inverse = step("inverse", say("$x$ in terms of $u$"), FORMULA, table, optional=True)
        self.set_up = [self.constant] * bool(constant)
        self.set_up += [self.cdf] * all(piece.cdf for piece in self.pieces)
        self.set_up += [self.inverse] * all(piece.inverse for piece in self.pieces)
        self.usual = self.set_up[: bool(constant)]

    def _list_slips(self) -> None:
        inverses = [piece.inverse for piece in self.pieces if piece.inverse]
        names = [*self.distribution.misread, *miswritten.calculator_slips(*inverses)]
        names += ["wrong-root"] * any(piece.other_root for piece in self.pieces)
        names += ["missing-shift"] * bool(self.distribution.shift and inverses)
        names += ["pdf-for-cdf"] * any(p.pdf and Name("x") in walk(p.pdf) for p in self.pieces)
        self.slips = [*map(Slip, names), Slip("cdf-for-inverse", weight=0.5)]
        if any(miswritten.ONE_LESS_U in walk(inverse) for inverse in inverses):
            valid = len(self.pieces) == 1 and miswritten.has_only_one_less_u(inverses[0])
            self.slips.insert(0, Slip("u-for-1-u", valid=valid))
        if len(self.pieces) > 1:
            self.slips += [Slip("wrong-piece", row) for row, piece in enumerate(self.pieces) if piece.inverse]

    # The formulas

    def _solve(self, slips: Mapping[str, Any]) -> list[_Solved]:
        own = {slip.name: slips[slip.name] for slip in self.slips if slip.name in slips}
        identity = tuple(own.items())
        if identity not in self._solved:
            misread = self.distribution.misread
            meant = next((misread[name] for name in own if name in misread), self.distribution)
            self._solved[identity] = [self._solve_piece(piece, own) for piece in meant.rising]
        return self._solved[identity]

    def _solve_piece(self, piece: Piece, slips: Mapping[str, Any]) -> _Solved:
        xs = inner_points(piece.u_low, piece.u_high, 7)
        height = piece.height if piece.low < piece.high else lambda _: piece.u_high
        cdf = Function(
            height, piece.cdf, [float(self.distribution.quantile(u)) for u in xs] if self.cdf in self.set_up else ()
        )
        if "pdf-for-cdf" in slips and piece.pdf and Name("x") in walk(piece.pdf):
            density = _at(piece.pdf, "x")
            return _Solved(replace(cdf, at=density, formula=piece.pdf), _undoing(density, piece))
        if "cdf-for-inverse" in slips:
            return _Solved(cdf, Function(height, piece.cdf and substitute(piece.cdf, {"x": Name("u")}), xs))
        formula = (piece.other_root if "wrong-root" in slips else None) or piece.inverse
        if formula is None:
            return _Solved(cdf, Function(lru_cache(4096)(piece.solve), None, xs))
        if ("u-for-1-u" in slips) != (self.has_convention and self.place.conventions.log == "u"):
            formula = miswritten.with_u_for_one_less_u(formula)
        if "missing-shift" in slips:
            formula = apply("-", formula, Num(self.distribution.shift))
        formula = miswritten.miscalculated(formula, slips)
        return _Solved(cdf, Function(_at(formula, "u"), formula, xs))

    def _put_formulas(self, w: Work) -> list[Function]:
        """The inverse of each piece, following the student's own constant, cdf and inverse."""
        scale: Number = 1
        if self.distribution.constant:
            constant = self.distribution.constant[1]
            scale = divide(w.put(self.constant, 0, constant, "the total probability is 1"), constant or 1) or 1
        inverses = []
        for index, (piece, solved) in enumerate(zip(self.pieces, self._solve(w.slips), strict=True)):
            row = index + 1 if self.cdf.table else 0
            cdf, inverse = (solved.cdf, solved.inverse) if scale == 1 else _scaled(solved, scale)
            if self.cdf in self.set_up and (written := w.put(self.cdf, row, cdf)) is not cdf:
                inverse = _undoing(written.at, piece)
            inverses.append(w.put(self.inverse, row, inverse) if self.inverse in self.set_up else inverse)
        return inverses

    # The values

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        inverses = self._put_formulas(w)

        def value(row: int) -> Value:
            u = put_u(w, self.steps, row, feed.take(row))
            index = self.pieces.index(self.distribution.piece_for(u.value))
            inverse = inverses[w.slips.get("wrong-piece", index) % len(inverses)]
            try:
                x = _put_x(w, target, row, inverse, u)
            except Unsolvable:
                # A student's own formula may have no value for this u. The right one then stands in.
                if inverse is (right := self._solve(w.slips)[index].inverse):
                    raise
                x = _put_x(w, target, row, right, u)
            w.points.append((u.value, x))
            return x

        return value

    def instructions(self) -> list[Text]:
        sentences: list[Text] = ["Use the inverse transform.", *self.place.source.as_u()]
        if self.has_convention:
            sentences.append(say(f"Put ${self.place.conventions.log}$ inside the logarithm."))
        return sentences

    def derivation(self) -> list[Block]:
        blocks = list(self.distribution.derivation)
        if self._is_mirrored():
            formula = self._solve({})[0].inverse.formula
            blocks.append(Paragraph(say("Since $u$ is uniform just as $1 - u$ is, we use $x = #1$.", formula)))
        return blocks

    def _is_mirrored(self) -> bool:
        return self.has_convention and self.place.conventions.log == "u"

    def figure(self, key: Work) -> Figure | None:
        if not self._is_mirrored():
            return rising_curve(self.distribution, key.points)
        figure = rising_curve(self.distribution, [(1 - u, x) for u, x in key.points])
        return replace(figure, caption=figure.caption.replace(" u ", " 1 − u "))


def _put_x(w: Work, target: Step, row: int, inverse: Function, u: Num) -> Number:
    if inverse.formula is None:
        return w.put(target, row, inverse.at(u.value), "$F^{-1}(#1)$", u)
    shown = substitute(inverse.formula, {"u": u}) if w.explained else None
    return w.put(target, row, finite(inverse.formula, {"u": u.value}, w.note), "$#1$", shown)


def _at(formula: Formula, variable: str) -> Curve:
    return lambda value: evaluate(formula, {variable: value})


def _scaled(solved: _Solved, scale: Number) -> tuple[Function, Function]:
    """With another constant in front of the density."""
    cdf, inverse = solved.cdf, solved.inverse
    return (
        Function(lambda x: cdf.at(x) * scale, None, cdf.points),
        Function(lambda u: inverse.at(divide(u, scale)), None, inverse.points),
    )


def _undoing(curve: Curve, piece: Piece) -> Function:
    """The inverse of a wrong cdf, whose solutions may well lie outside the piece."""

    @lru_cache(4096)
    def solve(u: Number) -> Number:
        low, high = finite_span(piece.low, piece.high, 1)
        low, high, width = low + (high - low) * 1e-9, high - (high - low) * 1e-9, high - low
        reaches = [width * 4.0**power for power in range(-1, 9)]
        for left, right in [(low, high), *(ends for r in reaches for ends in ((low, high + r), (low - r, high)))]:
            if (root := _crossing(lambda x: curve(x) < u, left, right)) is not None:
                return root
        raise Unsolvable("no x solves this.")

    return Function(solve, None, inner_points(piece.u_low, piece.u_high, 7), undone_by=curve)


def _crossing(is_below: Callable[[float], bool], left: float, right: float) -> float | None:
    try:
        return turning_point(is_below, left, right) if is_below(left) != is_below(right) else None
    except Unsolvable:
        return None
