"""A simple random sample of labels, or a random assignment to groups."""

from collections.abc import Mapping

from grader import limits
from grader.arithmetic import counted
from grader.errors import Unsolvable
from grader.exercises.common_slips import KEPT_REPEAT
from grader.exercises.graph.forms import REMARK, Choice, Form, Whole, labels_of
from grader.exercises.graph.slips import METHOD, VALID, Rule, define, slips_of
from grader.exercises.graph.steps import OpenEnd, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.kind import Kind
from grader.exercises.length import read_n
from grader.exercises.setting import Setting
from grader.exercises.sources.draws import Draw
from grader.exercises.sources.numbers import Feed, Numbers, check_hand_sized, generous
from grader.exercises.sources.random_field import read_source
from grader.files.fields import Field
from grader.files.text import one_line
from grader.prose.blocks import Block, Grid, Paragraph, Text
from grader.prose.text import listed

_LOOK_AHEAD = 6
_REASON = "it is the next number that is a label and has not come before"
ANY_ORDER = define("any-order", VALID, "The labels are right, but are not in the order in which they were chosen.")


@Rule
def _has_come(label: int, chosen: list[int]) -> bool:
    return label in chosen


_has_come.slip(KEPT_REPEAT, lambda label, chosen: False)


@Rule
def _is_a_label(number: int, labels: range) -> bool:
    return number in labels


_is_a_label.slip(
    define("kept-out-of-range", METHOD, "A number that is no label was kept; it is skipped."),
    lambda number, labels: True,
)


@Rule
def _keeps_the_order() -> bool:
    return True


_keeps_the_order.slip(ANY_ORDER, lambda: False)


class Select(Kind):
    fields = ("labels", "names", "n", "groups", "random")

    def __init__(self, spec: Field, setting: Setting) -> None:
        self.labels, self.names = _read_labels(spec)
        self.groups = self._read_groups(spec)
        everyone = sum(self.groups.values()) == len(self.labels) and len(self.groups) > 1
        places = [
            f"{name} {k + 1}"
            for name, size in list(self.groups.items())[: -1 if everyone else None]
            for k in range(size)
        ]
        self.n = len(places) or read_n(spec)
        if self.n > len(self.labels):
            raise spec["n"].error(f"{self.n} cannot be chosen from only {len(self.labels)} labels.")
        source = read_source(spec, setting, "", len(str(self.labels[-1])), needs_digits=True)
        self.digits = source.digits or 0
        self.top = 10**self.digits
        if self.labels[-1] > self.top or len(self.labels) > self.top:
            raise spec.get("random").error(f"{self.digits}-digit numbers cannot reach the label {self.labels[-1]}.")
        expected = sum(self.top / (len(self.labels) - taken) for taken in range(self.n))
        check_hand_sized(spec, expected)
        source.reserve(generous(expected * 1.3), uneven=True)
        read = WorkTable("No.", self.n, open_on=OpenEnd(source.name))
        self.numbers = Numbers(source, read, by_row=False)
        self.verdict = Step("verdict", "What happens", REMARK, read)
        rows = WorkTable("Group", self.n, places) if places else WorkTable("Choice", self.n)
        self.chosen = Step("chosen", "Label", self._form(), rows)
        last, left = (list(self.groups)[-1], len(self.labels) - self.n) if everyone else ("", 0)
        self.rest = Step(
            "rest",
            "Label",
            self._form(),
            WorkTable("Group", left, [f"{last} {k + 1}" for k in range(left)], "The rest, in rising order"),
        )
        self.own_sources = [source]
        self.steps = [*self.numbers.steps, self.verdict, self.chosen, *([self.rest] if everyone else [])]
        self.usual = [self.chosen]
        self.own_slips = slips_of(_has_come, _is_a_label, _keeps_the_order)

    def _read_groups(self, spec: Field) -> dict[str, int]:
        if spec.one_of("n", "groups").name == "n":
            return {}
        groups = {one_line(name): size.whole(1, limits.DRAWS) for name, size in spec["groups"].entries.items()}
        if not 0 < sum(groups.values()) <= min(len(self.labels), limits.DRAWS):
            raise spec["groups"].error(
                f"the groups hold {sum(groups.values())}, but there are {len(self.labels)} labels."
            )
        return groups

    def _form(self) -> Form:
        if not self.names:
            return Whole(self.labels[0], self.labels[-1], self.digits)
        named = dict(zip(self.labels, self.names, strict=True))
        labels = {label: f"{label:0{self.digits}} {name}" for label, name in named.items()}
        return Choice(labels, {name: label for label, name in named.items()})

    def work(self, work: Work) -> None:
        feed = self.numbers.feed(work)
        chosen = self._in_order(work, feed) if _keeps_the_order(work) else self._in_any_order(work, feed)
        if self.rest in self.steps:
            rest = sorted(set(self.labels) - set(chosen))[: len(self.labels) - self.n]
            for row, label in enumerate(_as_listed(rest, work.follower.written(self.rest), 1), 1):
                work.put(self.rest, row, label)

    def _in_order(self, work: Work, feed: Feed) -> list[int]:
        chosen: list[int] = []
        for row in range(1, self.n + 1):
            label = self._next_label(work, feed, chosen)
            written = work.put(self.chosen, row, label, _REASON)
            if written != label:
                self._catch_up(feed, written)
            chosen.append(written)
        return chosen

    def _in_any_order(self, work: Work, feed: Feed) -> list[int]:
        """The labels of each group, in the order in which the student lists them."""
        drawn: list[int] = []
        while len(drawn) < self.n:
            drawn.append(self._next_label(work, feed, drawn))
        listed: list[int] = []
        for size in self.groups.values() or [self.n]:
            listed += _as_listed(drawn[len(listed) :][:size], work.follower.written(self.chosen), len(listed) + 1)
        return [work.put(self.chosen, row, label, _REASON) for row, label in enumerate(listed, 1)]

    def _next_label(self, work: Work, feed: Feed, chosen: list[int]) -> int:
        while True:
            label = self._label(feed.take())
            if not _is_a_label(work, label, self.labels):
                work.put(self.verdict, feed.row, "skip: not a label")
            elif _has_come(work, label, chosen):
                work.put(self.verdict, feed.row, "skip: already chosen")
            else:
                work.put(self.verdict, feed.row, f"choice {len(chosen) + 1}")
                return label
            feed.skip()

    def _label(self, draw: Draw) -> int:
        return self.top if draw.number == 0 and self.labels[-1] == self.top else int(draw.number)

    def _catch_up(self, feed: Feed, written: int) -> None:
        """A student who missed a label reads on from the one that they did take."""
        start, labels = feed.row, 0
        try:
            while labels < 2 and feed.row - start < _LOOK_AHEAD * self.top / len(self.labels):
                label = self._label(feed.take())
                if label == written:
                    return
                labels += label in self.labels
        except Unsolvable:
            feed.row -= 1
        feed.rewind(feed.row - start)

    def task(self) -> list[Block]:
        first, last = (f"{label:0{self.digits}}" for label in (self.labels[0], self.labels[-1]))
        if self.groups:
            sizes = listed([f"{name} ({size})" for name, size in self.groups.items()])
            words = (
                f"Assign the labels {first} to {last} at random to the groups {sizes}. Fill the groups in that order."
            )
        else:
            words = f"Choose a simple random sample of {counted(self.n, 'label')} from {first} to {last}."
        names = list(labels_of(self.chosen.form).values())
        rows = [[*names[start : start + 4], "", "", ""][:4] for start in range(0, len(names), 4)]
        return [Paragraph(words), *[Grid([], rows, left=range(4), dense=True)] * bool(names)]

    def instructions(self) -> list[Text]:
        zeros = [f"{'0' * self.digits} stands for {self.top}."] * (self.labels[-1] == self.top)
        return ["Skip any number that is not a label or has come before. List the labels in the order chosen.", *zeros]


def _as_listed(labels: list[int], written: Mapping[int, int], first_row: int) -> list[int]:
    """Each label in the row where the student has it; those that the student lacks fill the other rows."""
    left: list[int] = list(labels)
    placed = {}
    for row in range(first_row, first_row + len(labels)):
        if written.get(row) in left:
            placed[row] = left.pop(left.index(written[row]))
    # In any order, guesses would fit too easily. So the list must rise, or be all but right.
    in_rows = [written[row] for row in range(first_row, first_row + len(labels)) if row in written]
    if len(left) > 1 and in_rows != sorted(in_rows):
        return labels
    return [placed[row] if row in placed else left.pop(0) for row in range(first_row, first_row + len(labels))]


def _read_labels(spec: Field) -> tuple[range, list[str]]:
    if "names" not in spec:
        span = spec["labels"].only("from", "to")
        first = span.get("from", "1").whole(0, 10**9)
        return range(first, span["to"].whole(first + 1, 10**9) + 1), []
    given = spec["names"]
    with_commas = isinstance(given.value, str) and "," in given.value
    names = [one_line(name) for name in (given.text().split(",") if with_commas else (i.text() for i in given.items()))]
    if not 2 <= len(names) <= limits.VALUES or not all(names):
        raise given.error(f"`names` lists 2 to {limits.VALUES:,} names, none of them empty.")
    first = spec["labels"].only("from").get("from", "1").whole(0, 10**9) if "labels" in spec else 1
    return range(first, first + len(names)), names
