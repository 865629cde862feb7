"""A discrete value, looked up in an allocation table."""

import math

from grader.arithmetic import Number, show, show_exactly
from grader.distributions.discrete import Discrete
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import Form, Step, Value
from grader.exercises.graph.work import Work
from grader.exercises.methods.allocation_table import Allocated, AllocationTable
from grader.exercises.methods.base import Drawer, Feed, Method, Place
from grader.exercises.methods.pictures import staircase
from grader.exercises.sources.base import Draw
from grader.prose.blocks import Block, Figure, Lines, Paragraph, Text
from grader.prose.text import say


class Lookup(Method):
    def __init__(self, distribution: Discrete, place: Place, value_label: Text = "Value") -> None:
        super().__init__(place)
        self.distribution = distribution
        self.table = table = AllocationTable(distribution, place, value_label)
        self.allocation, self.own, self.first, self.rows = (table.allocation, table.own, table.first, table.rows)
        self.form = Form("choice", labels=dict(zip(distribution.values, distribution.labels, strict=True)))
        self.used = sum(group.size for group in self.own) or (self.allocation.used if self.allocation else 1)
        self.per_value = 10 ** (table.digits or 0) / self.used
        self.is_uneven = self.per_value > 1
        self.set_up, self.usual = table.steps, table.usual
        self._list_slips()

    def _list_slips(self) -> None:
        if self.own:
            return
        self.slips = [
            Slip("boundary", "other", valid=True),
            Slip("pmf-for-cdf"),
            Slip("pmf-for-cdf", "look-up", weight=0.5),
        ]
        if self.allocation:
            self.slips += [Slip("boundary", "closed", weight=0.5), Slip("own-groups", valid=True, weight=0.3)]
            # With the groups right, the first number of one is given to the last, or its last to the next.
            self.slips += [Slip("boundary", -1, weight=0.9), Slip("boundary", 1, weight=0.3)]
        if self.distribution.given_as == "bernoulli":
            self.slips.append(Slip("other-side", valid=True))
        elif self.rows > 2:
            self.slips += [Slip("neighbouring-value", move, weight=0.2) for move in (-1, 1)]

    # The look-up

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        allocated = self.table.allocate(w)
        if w.slips.get("pmf-for-cdf") == "look-up":  # the table is right, but its wrong column is used
            allocated = self.table.allocate(Work({}, {"pmf-for-cdf": True}))
        move = w.slips.get("neighbouring-value", 0)

        def value(row: int) -> Value:
            draw = feed.take(row)
            while (found := self._find(w, allocated, draw)) is None:
                feed.skip()
                draw = feed.take(row)
            outcome = self.distribution.values[min(max(found + move, 0), self.rows - 1) if move else found]
            row = feed.row if target.table is self.place.numbers else row
            if not w.explained:
                return w.put(target, row, outcome)
            w.points.append((draw.u or int(allocated.upper_included), found))
            return w.put(target, row, outcome, *self._why(allocated, draw, found))

        return value

    def _find(self, w: Work, allocated: Allocated, draw: Draw) -> int | None:
        if not self.allocation:
            return self._find_uniform(w, allocated, draw.u)
        scale = 10**self.allocation.digits
        number = draw.number if draw.scale == scale else draw.number * scale // draw.scale
        if w.slips and (move := w.slips.get("boundary")) in (-1, 1):
            number = min(max(number + move, 0), scale - 1)
        for low, high, row in allocated.ranges:
            if low <= number <= high:
                return row
        return None if self.is_uneven else self.rows - 1

    def _find_uniform(self, w: Work, allocated: Allocated, u: Number) -> int:
        cumulative = allocated.cumulative
        if "other-side" in w.slips:
            return int(u < 1 - cumulative[0])
        last = max(row for row, p in enumerate(self.distribution.probabilities[: self.rows]) if p)
        if allocated.upper_included:
            u = u or (1 if self.first else math.ulp(0))  # 0 stands for 1, as 00 does for 100
            return next((row for row, reached in enumerate(cumulative) if u <= reached and u < 1), last)
        return next((row for row, reached in enumerate(cumulative) if u < reached), last)

    def _why(self, allocated: Allocated, draw: Draw, found: int) -> tuple[str, ...]:
        if allocated.groups:
            return "#1 belongs to #2", draw.text, allocated.groups[found].text("–")
        before = allocated.cumulative[found - 1] if found else 0
        why = "#1 < #2 ≤ #3" if allocated.upper_included else "#1 ≤ #2 < #3"
        text = draw.text if draw.number or not allocated.upper_included else "1 (written 0)"
        return why, show(before, 4), text, show(allocated.cumulative[found], 4)

    def chances(self) -> list[Number]:
        """The probability that each value really has, once its group is cut."""
        groups = self.table.allocate(Work({})).groups
        return [group.size / self.used for group in groups] or list(self.distribution.probabilities)

    # Words

    def instructions(self) -> list[Text]:
        if self.own:
            return ["Skip a number that is in no group."] * self.is_uneven
        ones_first = self.distribution.given_as == "bernoulli" and self.place.conventions.bernoulli == "low"
        order = "Success takes the low numbers. " if ones_first else ""
        if not self.allocation:
            rule = "at least $u$, and count $u = 0$ as 1" if self.first else "greater than $u$"
            return [say(f"{order}Take the first value whose cumulative probability is {rule}.")]
        digits, zeros = self.allocation.digits, "0" * self.allocation.digits
        start = f"{1:0{digits}}, with {zeros} standing for {10**digits}" if self.first else zeros
        if self.place.prefix:  # one sentence for inputs whose numbers differ in length
            start = "1, with the number that is all zeros last" if self.first else "zero"
        sentences: list[Text] = [f"{order}Allocate the numbers in order, starting at {start}."]
        if self.allocation.skips:
            sentences.append("Use as many numbers as give the probabilities exactly, and skip the rest.")
        elif any(self.allocation.as_printed(reached) != reached for reached in self.distribution.cumulative):
            sentences.append(f"First round the cumulative probabilities to {digits} decimal place{'s' * (digits > 1)}.")
        return sentences

    def derivation(self) -> list[Block]:
        blocks: list[Block] = [Lines([(self.distribution.formula, "")])] * bool(self.distribution.formula)
        if self.allocation and self.allocation.skips:
            words = "The probabilities have the common denominator #1, so #2 of the #3 numbers are used."
            denominator = show_exactly(self.distribution.denominator)
            blocks.append(Paragraph(say(words, denominator, self.allocation.used, 10**self.allocation.digits)))
        return blocks

    def figure(self, key: Work) -> Figure | None:
        if self.own or self.is_uneven:
            return None
        return staircase(self.distribution, self.rows, key.points)
