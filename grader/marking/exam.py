"""`scheme: exam`: what a wrong method costs beyond its first cell, and how marks are rounded."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from grader.arithmetic import Number, rounded
from grader.exercises.graph.forms import FORMULA
from grader.exercises.graph.steps import Cell
from grader.marking.verdicts import FOLLOW_THROUGH, WRONG, Verdicts

FOR_A_WRONG_METHOD = Fraction(1, 2)
FOR_OTHER_NUMBERS = Fraction(3, 10)
_TENTH = Fraction(1, 10)


def by_a_wrong_method(verdicts: Verdicts) -> dict[Cell, Cell]:
    """The answers that follow only by a wrong method or formula, each with the cell that is charged for it."""
    statuses, variant = verdicts.statuses, verdicts.paper.variant
    spoilt = {cell: cells[0] for cells in verdicts.wrong_methods for cell in cells[1:]}
    formula = next((c for c, step in variant.cells.items() if step.form is FORMULA and statuses[c] == WRONG), None)
    if formula:
        follows = [cell for cell, step in variant.cells.items() if statuses[cell] == FOLLOW_THROUGH]
        used_in = next((name for name, row in follows if row and variant.steps[name].form is not FORMULA), None)
        spoilt |= {cell: formula for cell in follows if cell[0] == used_in}
    return {cell: charged for cell, charged in spoilt.items() if statuses[cell] == FOLLOW_THROUGH}


def in_tenths(earned: Mapping[Cell, Number], weights: Mapping[str, Number]) -> Number:
    """What each step loses is rounded, so that no slip is free and a step with nothing right earns nothing."""
    steps: dict[str, list[Number]] = defaultdict(list)
    for (name, _), points in earned.items():
        steps[name].append(points)
    total: Number = 0
    for name, cells in steps.items():
        worth = weights[name] * len(cells)
        total += max(worth - as_a_cost(worth - sum(cells)), 0) if any(cells) else 0
    return total


def as_a_cost(lost: Number) -> Number:
    return max(rounded(lost, 1), _TENTH) if lost > 0 else lost
