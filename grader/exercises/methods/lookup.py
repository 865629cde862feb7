"""A discrete value, looked up in an allocation table."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from grader.arithmetic import Number, magnitude, show, show_exactly
from grader.distributions.allocation import Allocation
from grader.distributions.discrete import Discrete
from grader.distributions.groups import Group
from grader.errors import GraderError
from grader.exercises.methods.base import Drawer, Feed, Method, Place
from grader.exercises.methods.pictures import staircase
from grader.exercises.slips import Slip
from grader.exercises.sources import Draw
from grader.exercises.steps import COUNT, REMARK, SHARE, Form, Step, Value, WorkTable
from grader.exercises.work import Work
from grader.prose.blocks import Block, Figure, Lines, Paragraph, Text
from grader.prose.text import say

_SET_UP_SLIPS = ("boundary", "pmf-for-cdf", "other-side")


@dataclass(frozen=True)
class _Allocated:
    """The table that one pass looks values up in: the key's, or the student's own."""

    cumulative: Sequence[Number]
    groups: Sequence[Group]
    ranges: Sequence[tuple[int, int, int]]  # low, high and row
    upper_included: bool


class Lookup(Method):
    def __init__(self, distribution: Discrete, place: Place, value_label: Text = "Value") -> None:
        super().__init__(place)
        self.distribution = distribution
        self.digits = digits = place.source.digits
        if distribution.groups and (digits or 0) < distribution.digits:
            raise GraderError(
                f"the groups have {distribution.digits} digits, but the random numbers have {digits}."
            )
        self.allocation = Allocation.of(distribution, digits, place.conventions) if digits else None
        self.own = [replace(group, digits=digits or 0) for group in distribution.groups]
        self.first = int(place.conventions.groups == "from-one")
        self.rows = distribution.rows_to_show(digits or 4)
        self.form = Form("choice", labels=dict(zip(distribution.values, distribution.labels, strict=True)))
        self.used = sum(group.size for group in self.own) or (self.allocation.used if self.allocation else 1)
        self.per_value = 10 ** (digits or 0) / self.used
        self.is_uneven = self.per_value > 1
        self._make_steps(
            WorkTable(value_label, self.rows, distribution.labels[: self.rows], place.title, True)
        )
        self._list_slips()
        self._worked: dict[Hashable, tuple[Work, _Allocated]] = {}

    def _make_steps(self, table: WorkTable) -> None:
        step, given_as, given = self.place.step, self.distribution.given_as, self.distribution.given

        def stated(column: str) -> Sequence[str]:
            return given if given_as == column else ()

        is_rounded = bool(self.allocation and not self.allocation.skips and not self.own)
        places = self.digits if is_rounded else None
        cdf_form = Form("real", 0, 1, digits=places or 0)
        self.frequency = step("frequency", "Frequency", COUNT, table, stated=stated("frequencies"))
        self.probability = step(
            "probability",
            "Probability",
            SHARE,
            table,
            stated=stated("probabilities"),
            places=places,
            optional=given_as == "cumulative",
        )
        self.cdf = step(
            "cdf",
            "Cumulative probability",
            cdf_form,
            table,
            stated=stated("cumulative"),
            places=places,
            optional=bool(self.own),
        )
        group_form = Form("group", digits=self.digits) if self.digits else REMARK
        own = [group.text("–") for group in self.own]
        self.groups = step(
            "groups", "Random numbers" if self.digits else say("Range of $u$"), group_form, table, stated=own
        )
        self.set_up = [self.frequency] * (given_as == "frequencies") + [
            self.probability,
            self.cdf,
            self.groups,
        ]
        self.usual = (
            [] if self.own else [s for s in (self.cdf, self.groups) if not s.stated and s.form is not REMARK]
        )

    def _list_slips(self) -> None:
        if self.own:
            return
        self.slips = [
            Slip("boundary", "other", valid=True),
            Slip("pmf-for-cdf"),
            Slip("pmf-for-cdf", "look-up", weight=0.5),
        ]
        if self.digits:
            self.slips += [Slip("boundary", "closed", weight=0.5), Slip("own-groups", valid=True)]
            # With the groups right, the first number of one is given to the last, or its last to the next.
            self.slips += [Slip("boundary", -1, weight=0.9), Slip("boundary", 1, weight=0.3)]
        if self.distribution.given_as == "bernoulli":
            self.slips.append(Slip("other-side", valid=True))
        elif self.rows > 2:
            self.slips += [Slip("neighbouring-value", move, weight=0.2) for move in (-1, 1)]

    # The allocation table

    def allocate(self, w: Work) -> _Allocated:
        """The table is the same for every student, so it is worked once unless their answers change it."""
        slips = {name: w.slips[name] for name in _SET_UP_SLIPS if name in w.slips}
        identity = tuple(slips.items())
        if identity not in self._worked:
            first = Work({}, slips, explained=True)
            self._worked[identity] = (first, self._allocate(first))
        first, allocated = self._worked[identity]
        if w.follower and ("own-groups" in w.slips or not w.follower.passes_over(first.cells)):
            return self._allocate(w)
        w.cells.update(first.cells)
        if w.explained:
            w.workings.update(first.workings)
        return allocated

    def _allocate(self, w: Work) -> _Allocated:
        cumulative = self._accumulate(w)
        upper_included = bool(self.first) != (w.slips.get("boundary") in ("other", "closed"))
        if not self.allocation:
            signs = ("<", "≤") if upper_included else ("≤", "<")
            for row, (before, reached) in enumerate(zip([0, *cumulative], cumulative, strict=False), 1):
                w.put(self.groups, row, "{} {} u {} {}".format(show(before, 4), *signs, show(reached, 4)))
            return _Allocated(
                [*cumulative, *self.distribution.cumulative[self.rows :]], (), (), upper_included
            )
        cut = self.own or self._students_own(w) or self._cut(w, self.allocation, cumulative, upper_included)
        groups: list[Group] = []
        for row, group in enumerate(cut, 1):
            why = ("it has as many numbers as its probability needs, starting after the group before",)
            also = self._following(groups[-1], group) if groups and w.follower else ()
            groups.append(w.put(self.groups, row, group, *why, also=also))
        # The rule's own groups come last: they catch a number that the student's groups leave out.
        ranges = [
            (low, high, row) for own in (groups, cut) for row, g in enumerate(own) for low, high in g.ranges
        ]
        return _Allocated(cumulative, groups, list(dict.fromkeys(ranges)), upper_included)

    def _accumulate(self, w: Work) -> list[Number]:
        running: Number = 0
        cumulative: list[Number] = []
        for row, exact in enumerate(self.distribution.probabilities[: self.rows], 1):
            if self.frequency.stated:
                w.put(self.frequency, row, self.frequency.stated[row - 1])
            p = w.put(self.probability, row, exact)
            before, running = running, p if w.slips.get("pmf-for-cdf") is True else running + p
            if row == len(self.distribution.values) and magnitude(running - 1) < 1e-9:
                running = 1
            printed = self.allocation.as_printed(running) if self.allocation and not self.own else running
            written = w.put(
                self.cdf,
                row,
                printed,
                "$#1 + #2$",
                before,
                p,
                also=(running, *(c + p for c in cumulative[-1:])),
            )
            running = running if written == printed else written
            cumulative.append(written)
        return cumulative

    def _cut(
        self, w: Work, allocation: Allocation, cumulative: list[Number], upper_included: bool
    ) -> list[Group]:
        ends = cumulative if w.slips.get("pmf-for-cdf") is True else [*cumulative[:-1], 1]
        spans = list(zip([0, *ends], ends, strict=False))
        if "other-side" in w.slips:
            spans = [(1 - reached, 1 - before) for before, reached in spans]
        if w.slips.get("boundary") == "closed":  # 00-10, 11-40, ..., 95-99
            last = allocation.used - 1
            counts = [
                (allocation.count_below(before), allocation.count_below(reached)) for before, reached in spans
            ]
            return [Group.of([(low + bool(low), min(high, last))], allocation.digits) for low, high in counts]
        return [allocation.group(before, reached, int(upper_included)) for before, reached in spans]

    def _following(self, before: Group, group: Group) -> list[Group]:
        """A student may go on from their own last group: with the right size, or to the right end."""
        if not (before.span and group.span):
            return []
        start = before.span[1] + 1
        ends = (start + group.size - 1, group.span[1])
        return [Group.of([(start, end)], group.digits) for end in ends if start <= end <= 10**group.digits]

    def _students_own(self, w: Work) -> list[Group]:
        if "own-groups" not in w.slips or not w.follower or not self.allocation:
            return []
        written = w.follower.written(self.groups)
        groups = [written.get(row, Group((), self.allocation.digits)) for row in range(1, self.rows + 1)]
        return groups if self.allocation.is_fair(groups, self.distribution.probabilities[: self.rows]) else []

    # The look-up

    def begin(self, w: Work, feed: Feed, target: Step) -> Drawer:
        allocated = self.allocate(w)
        if w.slips.get("pmf-for-cdf") == "look-up":  # the table is right, but its wrong column is used
            allocated = self.allocate(Work({}, {"pmf-for-cdf": True}))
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

    def _find(self, w: Work, allocated: _Allocated, draw: Draw) -> int | None:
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

    def _find_uniform(self, w: Work, allocated: _Allocated, u: Number) -> int:
        cumulative = allocated.cumulative
        if "other-side" in w.slips:
            return int(u < 1 - cumulative[0])
        last = max(row for row, p in enumerate(self.distribution.probabilities[: self.rows]) if p)
        if allocated.upper_included:
            u = u or (1 if self.first else math.ulp(0))  # 0 stands for 1, as 00 does for 100
            return next((row for row, reached in enumerate(cumulative) if u <= reached and u < 1), last)
        return next((row for row, reached in enumerate(cumulative) if u < reached), last)

    def _why(self, allocated: _Allocated, draw: Draw, found: int) -> tuple[str, ...]:
        if allocated.groups:
            return "#1 belongs to #2", draw.text, allocated.groups[found].text("–")
        before = allocated.cumulative[found - 1] if found else 0
        why = "#1 < #2 ≤ #3" if allocated.upper_included else "#1 ≤ #2 < #3"
        text = draw.text if draw.number or not allocated.upper_included else "1 (written 0)"
        return why, show(before, 4), text, show(allocated.cumulative[found], 4)

    def chances(self) -> list[Number]:
        """The probability that each value really has, once its group is cut."""
        groups = self.allocate(Work({})).groups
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
            sentences.append(
                f"First round the cumulative probabilities to {digits} decimal place{'s' * (digits > 1)}."
            )
        return sentences

    def derivation(self) -> list[Block]:
        blocks: list[Block] = [Lines([(self.distribution.formula, "")])] * bool(self.distribution.formula)
        if self.allocation and self.allocation.skips:
            words = "The probabilities have the common denominator #1, so #2 of the #3 numbers are used."
            denominator = show_exactly(self.distribution.denominator)
            blocks.append(
                Paragraph(say(words, denominator, self.allocation.used, 10**self.allocation.digits))
            )
        return blocks

    def figure(self, key: Work) -> Figure | None:
        if self.own or self.is_uneven:
            return None
        return staircase(self.distribution, self.rows, key.points)
