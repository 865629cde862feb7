"""Random numbers that the student works out with a generator."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.arithmetic import divide, show
from grader.digits.chance import Chance
from grader.digits.generators import Additive, Congruential, Generator, MiddleSquare
from grader.errors import Unsolvable
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import SHARE, Form, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.sources.base import Draw, Source, Stream
from grader.prose.blocks import Block, Lines, Paragraph, Text
from grader.prose.text import Rich, Styled, say


def filled_state(generator: Generator, seeder: Congruential, seed: int) -> list[int]:
    """The seeder's first output is the newest entry of the state."""
    outputs = [seed]
    for _ in range(generator.memory):
        outputs.append(seeder.next(outputs))
    return [output % generator.modulus for output in outputs[:0:-1]]


class GeneratorSource(Source):
    """With `digits`, a random number is the first digits of u."""

    def __init__(
        self,
        name: str,
        generator: Generator,
        history: list[int] | None,
        digits: int | None,
        practice: bool,
        seeder: Congruential | None,
    ) -> None:
        super().__init__(name, digits)
        self.generator = generator
        self.history = history
        self.practice = practice
        self.seeder = seeder
        self.is_own = history is None or practice

    def choose(self, chance: Chance) -> list[int]:
        """A quarter of all seeds are kept for practice, so that it cannot show a seed that is issued."""
        if self.history is not None and not self.practice:
            return self.history
        for attempt in range(200):
            history = self._drawn(chance.of(attempt))
            for_practice = Chance("practice seed", *history).below(4) == 0
            if for_practice == self.practice and history != self.history:
                return history
        raise Unsolvable("this generator has too few seeds for each student to have their own.")

    def _drawn(self, chance: Chance) -> list[int]:
        if self.seeder:
            return filled_state(self.generator, self.seeder, 1 + chance.below(self.seeder.modulus - 1))
        modulus = self.generator.modulus
        least = modulus // 10 if isinstance(self.generator, MiddleSquare) else 1
        return [least + chance.of(k).below(modulus - least) for k in range(self.generator.memory)]

    def state_form(self) -> Form:
        width = self.generator.digits if isinstance(self.generator, MiddleSquare) else 0
        return Form("whole", 0, self.generator.modulus - 1, width)

    def steps(self, prefix: str, table: WorkTable, label: Text, optional: bool, sparse: bool) -> list[Step]:
        state = Step(
            f"{prefix}state",
            f"{prefix} state".replace("_", " ").strip().capitalize(),
            self.state_form(),
            table,
            sparse=sparse,
        )
        (numbers,) = super().steps(prefix, table, label, False, sparse)
        return [replace(state, worked=not prefix), numbers if self.digits else replace(numbers, form=SHARE)]

    def slips(self) -> list[Slip]:
        slips = [Slip("seed-as-x1"), Slip("wrong-divisor", weight=0.5)]
        if isinstance(self.generator, Congruential) and self.generator.increment:
            slips += [Slip("missing-increment"), Slip("multiplier-increment-swapped")]
        return [*slips, Slip("unpadded-square")] if isinstance(self.generator, MiddleSquare) else slips

    def draws(self, w: Work) -> Iterator[Draw]:
        return iter(())  # each number depends on the state that the student wrote, so the stream works it out

    def open(self, w: Work) -> Stream:
        return _GeneratorStream(self, list(w.starts[self.name]))

    def start_text(self, start: Sequence[int]) -> str:
        return f"seed {start[0]}" if len(start) == 1 else ""

    def given(self, key: Work, subject: str) -> list[Block]:
        history = key.starts[self.name]
        cut = f" Each random number is the first {self.digits} decimal digits of $u$." if self.digits else ""
        lines = Lines([(say("#1$, \\quad u_i = x_i / #2$", self._recurrence(), self.generator.modulus), "")])
        if isinstance(self.generator, Additive):
            state = Styled("code", " ".join(map(str, reversed(history))))
            start = say("The state, newest first ($x_0, x_{-1}, \\ldots$), is #1.", (state,))
        else:
            start = say(
                "The seed is $x_0 = #1$; the first number is $x_1$.", str(history[0]).zfill(self.state_form().digits)
            )
        return [
            Paragraph(f"The random numbers{subject} come from this generator.", "lead"),
            lines,
            Paragraph((*start, *say(cut))),
        ]

    def used(self, key: Work, subject: str) -> list[Block]:
        return self.given(key, subject)

    def _recurrence(self) -> Rich:
        generator = self.generator
        if isinstance(generator, MiddleSquare):
            words = "$x_i$ = the middle #1 digits of $x_{i-1}^2$, written with #2 digits"
            return say(words, generator.digits, 2 * generator.digits)
        if isinstance(generator, Additive):
            return say(
                "$x_i = (x_{i-#1} + x_{i-#2}) \\text{ mod } #3$",
                generator.short_lag,
                generator.long_lag,
                generator.modulus,
            )
        inside = "(#1 x_{i-1} + #2)" if generator.increment else "#1 x_{i-1}"
        return say(f"$x_i = {inside} \\text{{ mod }} #3$", generator.multiplier, generator.increment, generator.modulus)


class _GeneratorStream(Stream):
    def __init__(self, source: GeneratorSource, history: list[int]) -> None:
        super().__init__(source, iter(()))
        self.generator = source.generator
        self.history = history

    def take(self, w: Work, steps: Sequence[Step], row: int) -> Draw:
        if self.position >= self.most(w):
            raise self.source.exhausted(self.position)
        del self.history[self.generator.memory + self.position :], self.seen[self.position :]
        self.history.append(self._state(w, steps[0], row))
        self.position += 1
        state, divisor = self.history[-1], self.generator.modulus - ("wrong-divisor" in w.slips)
        if digits := self.source.digits:
            draw = Draw.of(w.put(steps[1], row, str(state * 10**digits // divisor).zfill(digits)))
        else:
            u = w.put(steps[1], row, divide(state, divisor), "$#1 / #2$", state, divisor)
            draw = Draw(*u.as_integer_ratio(), show(u, 4))
        self.seen.append(draw)
        return draw

    def _state(self, w: Work, step: Step, row: int) -> int:
        generator, last = self.generator, self.history[-1]
        if "seed-as-x1" in w.slips and not self.position:
            return w.put(step, row, last)
        if isinstance(generator, MiddleSquare):
            square = str(last**2).zfill(2 * generator.digits)
            state = generator.next(self.history)
            if "unpadded-square" in w.slips:
                edge = max(len(str(last**2)) - generator.digits, 0) // 2
                state = int(str(last**2)[edge : edge + generator.digits])
            return w.put(step, row, state, "the middle of $#1^2 = #2$", last, square)
        if isinstance(generator, Additive):
            terms = [self.history[-generator.short_lag], self.history[-generator.long_lag]]
            return w.put(step, row, generator.next(self.history), "$(#1) \\text{ mod } #2$", terms, generator.modulus)
        multiplier, increment = (generator.multiplier, generator.increment * ("missing-increment" not in w.slips))
        if "multiplier-increment-swapped" in w.slips:
            multiplier, increment = increment, multiplier
        whole = multiplier * last + increment
        quotient, state = divmod(whole, generator.modulus)
        why = f"#1 × #2{' + #3' * bool(increment)} = #4 = #5 × #6 + #7"
        return w.put(step, row, state, why, multiplier, last, increment, whole, quotient, generator.modulus, state)
