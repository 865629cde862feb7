"""A simple random sample of labels, or a random assignment to groups."""

from grader import limits
from grader.arithmetic import counted
from grader.errors import Unsolvable
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.steps import REMARK, Form, Step, WorkTable
from grader.exercises.graph.work import Work
from grader.exercises.kind import Kind, read_n
from grader.exercises.methods.base import Feed
from grader.exercises.setting import Setting
from grader.exercises.sources.numbers import Numbers, check_hand_sized, generous
from grader.exercises.sources.random_field import read_source
from grader.files.fields import Field
from grader.files.text import one_line
from grader.prose.blocks import Block, Grid, Paragraph, Text
from grader.prose.text import listed

_LOOK_AHEAD = 6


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
        read = WorkTable("No.", self.n, open_on=(source, 1))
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
        self.steps = [*self.numbers.steps, self.verdict, self.chosen, *[self.rest] * everyone]
        self.usual = [self.chosen]
        self.own_slips = [Slip("kept-repeat"), Slip("kept-out-of-range")]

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
            return Form("whole", self.labels[0], self.labels[-1], self.digits)
        named = dict(zip(self.labels, self.names, strict=True))
        labels = {label: f"{label:0{self.digits}} {name}" for label, name in named.items()}
        return Form("choice", labels=labels, spellings={name: label for label, name in named.items()})

    def work(self, w: Work) -> None:
        feed = self.numbers.feed(w)
        chosen: list[int] = []
        for row in range(1, self.n + 1):
            label = self._next_label(w, feed, chosen)
            written = w.put(self.chosen, row, label, "it is the next number that is a label and has not come before")
            if written != label:
                self._catch_up(feed, written)
            chosen.append(written)
        if self.rest in self.steps:
            for row, label in enumerate(sorted(set(self.labels) - set(chosen))[: len(self.labels) - self.n], 1):
                w.put(self.rest, row, label)

    def _next_label(self, w: Work, feed: Feed, chosen: list[int]) -> int:
        while True:
            label = self._label(feed.take().number)
            if label not in self.labels and "kept-out-of-range" not in w.slips:
                w.put(self.verdict, feed.row, "skip: not a label")
            elif label in chosen and "kept-repeat" not in w.slips:
                w.put(self.verdict, feed.row, "skip: already chosen")
            else:
                w.put(self.verdict, feed.row, f"choice {len(chosen) + 1}")
                return label
            feed.skip()

    def _label(self, number: int) -> int:
        return self.top if number == 0 and self.labels[-1] == self.top else number

    def _catch_up(self, feed: Feed, written: int) -> None:
        """A student who missed a label reads on from the one that they did take."""
        start, labels = feed.row, 0
        try:
            while labels < 2 and feed.row - start < _LOOK_AHEAD * self.top / len(self.labels):
                label = self._label(feed.take().number)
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
        names = list(self.chosen.form.labels.values())
        rows = [[*names[start : start + 4], "", "", ""][:4] for start in range(0, len(names), 4)]
        return [Paragraph(words), *[Grid([], rows, left=range(4), dense=True)] * bool(names)]

    def instructions(self) -> list[Text]:
        zeros = [f"{'0' * self.digits} stands for {self.top}."] * (self.labels[-1] == self.top)
        return ["Skip any number that is not a label or has come before. List the labels in the order chosen.", *zeros]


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
