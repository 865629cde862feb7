"""A pass through an exercise that follows what one student wrote."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.arithmetic import Number, magnitude, rounded
from grader.exercises.graph.steps import Cell, Function, Step, Value
from grader.formulas.evaluation import Rounder
from grader.marking.agreement import agrees, asked_places, is_possible, nearer_reading
from grader.marking.typed import Answer

ALL_STEPS, CALCULATOR = "*", "()"


class Habit(NamedTuple):
    """How a student rounds on the way."""

    as_written: bool = True  # goes on from the rounded answer, not from what the calculator holds
    rounds: tuple[str, ...] = ()  # steps by name, ALL_STEPS, CALCULATOR
    more: int = 0  # places beyond those asked
    cut: bool = False
    nudge: int = 0  # a wrong answer may be rounded too: it is carried on this much higher in its last place


class Contradicted(Exception):
    """The slip on trial has spoilt so many answers that fitted without it that it cannot be the cause."""


class Following:
    """With `own`, a wrong answer is carried on; without, only the rounding of a right one is."""

    def __init__(
        self, answers: Mapping[Cell, Answer], steps: Mapping[str, Step], decimals: int, habit: Habit, own: bool
    ) -> None:
        self.answers = answers
        self.steps = steps
        self.decimals = decimals
        self.habit = habit
        self.own = own
        self.note: Rounder | None = self._round_result if CALCULATOR in habit.rounds else None
        self.on_key: Collection[Cell] = ()
        self.barred: Collection[Cell] = ()  # answers that are not carried on
        self.assumed: Mapping[Cell, Value] = {}  # values that the student may have used without writing them
        self.settled: Collection[Cell] = ()  # answers that fit without the slip on trial
        self.patience = 0
        self.matched: set[Cell] = set()
        self.carried: list[Cell] = []
        self.passed: dict[int, list[Cell] | None] = {}

    def carry(self, step: Step, cell: Cell, value: Value, also: Sequence[Value]) -> Value:
        answer = self.answers.get(cell)
        if answer is None:
            return self.assumed.get(cell, self._as_kept(step, value))
        for right in (value, *also):
            if agrees(step, answer, right, self.decimals):
                self.matched.add(cell)
                return self._from_right(step, answer, right)
        if cell in self.settled:
            self.patience -= 1
            if self.patience <= 0:
                raise Contradicted
        written = nearer_reading(answer, value).value
        if cell in self.on_key and step.form.kind == "real":
            return written  # what is written down stands, whatever this habit would have made of it
        if not self.own or cell in self.barred or not is_possible(step, written):
            return self._as_kept(step, value)
        self.carried.append(cell)
        if step.form.kind == "digits":
            return str(written).zfill(len(value)) if step.form.digits else str(written)
        if self.habit.nudge and step.form.kind == "real" and (answer.places or 0) >= self.decimals:
            return written + Fraction(self.habit.nudge, 10 ** (answer.places or 0))
        return written

    def _from_right(self, step: Step, answer: Answer, right: Value) -> Value:
        if isinstance(right, Function):
            return answer.value if right.undone_by else right
        if (self.habit.as_written or step.form.digits) and step.form.kind == "real" and answer.places is not None:
            return nearer_reading(answer, right).value
        return self._as_kept(step, right)

    def _as_kept(self, step: Step, value: Value) -> Value:
        rounds = self.habit.rounds
        if not rounds or step.form.kind != "real" or not (ALL_STEPS in rounds or step.name in rounds):
            return value
        return rounded(value, asked_places(step, self.decimals) + self.habit.more, self.habit.cut)

    def _round_result(self, value: Number) -> Number:
        return rounded(value, self.decimals + self.habit.more, self.habit.cut) if magnitude(value) < 1e15 else value

    def written(self, step: Step) -> dict[int, Value]:
        return {row: answer.value for (name, row), answer in self.answers.items() if name == step.name}

    def passes_over(self, cells: Mapping[Cell, Value]) -> bool:
        if self.habit.rounds or self.assumed:
            return False
        if id(cells) not in self.passed:
            answered = [cell for cell in cells if cell in self.answers]
            exact = all(self.answers[cell].value == cells[cell] for cell in answered)
            self.passed[id(cells)] = answered if exact else None
        found = self.passed[id(cells)]
        self.matched.update(found or ())
        return found is not None
