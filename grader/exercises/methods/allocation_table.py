"""The steps of an allocation table: probabilities, cumulative probabilities and groups."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from grader.arithmetic import Number, magnitude, show
from grader.distributions.allocation import Allocation
from grader.distributions.discrete import Discrete
from grader.distributions.groups import Group, for_digits
from grader.exercises.graph.steps import NOT_NEGATIVE, REMARK, SHARE, Form, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.methods.base import Place
from grader.prose.blocks import Text
from grader.prose.text import say

_SET_UP_SLIPS = ("boundary", "pmf-for-cdf", "other-side")


@dataclass(frozen=True)
class Allocated:
    """The table that one pass looks values up in: the key's, or the student's own."""

    cumulative: Sequence[Number]
    groups: Sequence[Group]
    ranges: Sequence[tuple[int, int, int]]  # low, high and row
    upper_included: bool


class AllocationTable:
    def __init__(self, distribution: Discrete, place: Place, value_label: Text) -> None:
        self.distribution, self.place = distribution, place
        self.digits = digits = place.source.digits
        self.allocation = Allocation.of(distribution, digits, place.conventions) if digits else None
        self.own = for_digits(distribution.groups, digits or 0)
        self.first = int(place.conventions.groups == "from-one")
        self.rows = distribution.rows_to_show(digits or 4)
        self._make_steps(WorkTable(value_label, self.rows, distribution.labels[: self.rows], place.title, True))
        self._worked: dict[Hashable, tuple[Work, Allocated]] = {}

    def _make_steps(self, table: WorkTable) -> None:
        step, given_as, given = self.place.step, self.distribution.given_as, self.distribution.given

        def stated(column: str) -> Sequence[str]:
            return given if given_as == column else ()

        is_rounded = bool(self.allocation and not self.allocation.skips and not self.own)
        places = self.digits if is_rounded else None
        cdf_form = Form("real", 0, 1, digits=places or 0)
        self.frequency = step("frequency", "Frequency", NOT_NEGATIVE, table, stated=stated("frequencies"))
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
        self.steps = [self.frequency] * (given_as == "frequencies") + [self.probability, self.cdf, self.groups]
        self.usual = [] if self.own else [s for s in (self.cdf, self.groups) if not s.stated and s.form is not REMARK]

    def allocate(self, w: Work) -> Allocated:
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

    def _allocate(self, w: Work) -> Allocated:
        cumulative = self._accumulate(w)
        upper_included = bool(self.first) != (w.slips.get("boundary") in ("other", "closed"))
        if not self.allocation:
            signs = ("<", "≤") if upper_included else ("≤", "<")
            for row, (before, reached) in enumerate(zip([0, *cumulative], cumulative, strict=False), 1):
                w.put(self.groups, row, "{} {} u {} {}".format(show(before, 4), *signs, show(reached, 4)))
            return Allocated([*cumulative, *self.distribution.cumulative[self.rows :]], (), (), upper_included)
        cut = self.own or self._students_own(w) or self._cut(w, self.allocation, cumulative, upper_included)
        groups: list[Group] = []
        for row, group in enumerate(cut, 1):
            why = ("it has as many numbers as its probability needs, starting after the group before",)
            also = self._following(groups[-1], group) if groups and w.follower else ()
            groups.append(w.put(self.groups, row, group, *why, also=also))
        # The rule's own groups come last: they catch a number that the student's groups leave out.
        ranges = [(low, high, row) for own in (groups, cut) for row, g in enumerate(own) for low, high in g.ranges]
        return Allocated(cumulative, groups, list(dict.fromkeys(ranges)), upper_included)

    def _accumulate(self, w: Work) -> list[Number]:
        running: Number = 0
        cumulative: list[Number] = []
        for row, exact in enumerate(self.distribution.probabilities[: self.rows], 1):
            if self.frequency.stated:
                w.put(self.frequency, row, self.distribution.parameters[row - 1])
            p = w.put(self.probability, row, exact)
            before, running = running, p if w.slips.get("pmf-for-cdf") is True else running + p
            if row == len(self.distribution.values) and magnitude(running - 1) < 1e-9:
                running = 1
            printed = self.allocation.as_printed(running) if self.allocation and not self.own else running
            written = w.put(
                self.cdf, row, printed, "$#1 + #2$", before, p, also=(running, *(c + p for c in cumulative[-1:]))
            )
            running = running if written == printed else written
            cumulative.append(written)
        return cumulative

    def _cut(self, w: Work, allocation: Allocation, cumulative: list[Number], upper_included: bool) -> list[Group]:
        ends = cumulative if w.slips.get("pmf-for-cdf") is True else [*cumulative[:-1], 1]
        spans = list(zip([0, *ends], ends, strict=False))
        if "other-side" in w.slips:
            spans = [(1 - reached, 1 - before) for before, reached in spans]
        if w.slips.get("boundary") == "closed":  # 00-10, 11-40, ..., 95-99
            last = allocation.used - 1
            counts = [(allocation.count_below(before), allocation.count_below(reached)) for before, reached in spans]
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
