"""When an answer agrees with a value, and when it is one that could be true at all."""

import math
from fractions import Fraction

from grader.arithmetic import Number, magnitude, places_needed, rounded
from grader.errors import GraderError
from grader.exercises.graph.steps import Function, Step, Value
from grader.marking.typed import Answer


def asked_places(step: Step, decimals: int) -> int:
    return decimals if step.places is None else step.places


def agrees(step: Step, answer: Answer, value: Value, decimals: int) -> bool:
    kind = step.form.kind
    if kind == "digits":
        same = answer.value == (int(value) if step.form.digits else Fraction(value))
    elif kind == "formula":
        same = _same_function(answer.value, value, decimals)
    elif kind in ("whole", "group") or isinstance(value, str) or isinstance(answer.value, str):
        same = answer.value == value
    else:
        same = answer.value == value or _same_number(answer, value, asked_places(step, decimals))
    return bool(same or (answer.other and agrees(step, answer.other, value, decimals)))


def _same_number(answer: Answer, value: Number, places: int) -> bool:
    """Exact in any spelling, or rounded or cut to the asked places or more."""
    gap = abs(float(answer.value) - float(value))
    if gap <= 1e-10 * magnitude(value) + 1e-13:
        return not isinstance(value, int) or isinstance(answer.value, float)
    if not gap < 1.01 * 10.0**-places:
        return False
    written = answer.places if answer.places is not None else places_needed(answer.value, 12)
    if written is None:
        return False
    # Zeros added at the end claim no more places: a spreadsheet shows 1.553 as 1.5530.
    tried = range(max(places, places_needed(answer.value, min(written, 15)) or 0), min(max(written, places), 15) + 1)
    return any(answer.value == rounded(value, own, cut) for own in tried for cut in (False, True))


def _same_function(answer: Function, value: Function, decimals: int) -> bool:
    """The slack lets a coefficient be rounded to the asked places."""
    pairs: list[tuple[Number, Number]]
    try:
        if value.undone_by:
            pairs = [(value.undone_by(answer.at(u)), u) for u in value.points]
        else:
            pairs = [(answer.at(point), value.at(point)) for point in value.points]
    except (GraderError, ArithmeticError):
        return False
    wanted = [float(right) for _, right in pairs]
    size = min(max(map(abs, wanted)), 4 * (max(wanted) - min(wanted)) or math.inf)
    return all(magnitude(own - right) <= 3 * 10.0 ** -max(decimals, 2) * size + 1e-12 for own, right in pairs)


def nearer_reading(answer: Answer, value: Value) -> Answer:
    if answer.other is None or not isinstance(value, int | float | Fraction):
        return answer
    return min(answer, answer.other, key=lambda reading: abs(reading.value - value))


def is_possible(step: Step, value: Value) -> bool:
    form = step.form
    if form.kind == "choice":
        return value in form.labels
    if form.kind == "group":
        return all(high < 10**form.digits for _, high in value.ranges)
    if form.kind == "digits":
        return isinstance(value, int) and 0 <= value < 10**form.digits if form.digits else bool(0 <= value <= 1)
    if form.kind == "formula":
        return True
    if (form.kind == "whole" and not isinstance(value, int)) or abs(value) > 1e30:
        return False
    return (form.low is None or value >= form.low) and (form.high is None or value <= form.high)
