"""Random numbers that the instructor lists, the same for every student."""

from collections.abc import Iterator, Sequence

from grader.arithmetic import counted
from grader.errors import Unsolvable
from grader.exercises.graph.slips import Slip
from grader.exercises.graph.work import Work
from grader.exercises.sources.base import Draw, Source
from grader.files.fields import Field
from grader.prose.blocks import Block, Paragraph
from grader.prose.text import Span, Styled, say


class ListedSource(Source):
    """`line` is the run of digits as typed, if the student is to cut it into numbers."""

    def __init__(self, name: str, spec: Field, texts: Sequence[str], digits: int | None, line: str = "") -> None:
        super().__init__(name, digits)
        self.spec = spec
        self.line = line
        self.is_listed = not line
        self.listed = [Draw.of(text) if digits else Draw.uniform(text) for text in texts]

    def offered(self, key: Work) -> int:
        return len(self.listed)

    def slips(self) -> list[Slip]:
        if not (self.line and self.digits):
            return super().slips()
        sizes = [size for size in (self.digits - 1, self.digits + 1) if size]
        return [
            *super().slips(),
            Slip("wrong-direction", "blocks"),
            *(Slip("wrong-digits", size - self.digits) for size in sizes),
        ]

    def draws(self, w: Work) -> Iterator[Draw]:
        if self.line and self.digits and w.slips.get("wrong-direction") == "blocks":
            return (Draw.of(block[: self.digits]) for block in self.line.split())
        if self.line and self.digits and "wrong-digits" in w.slips:
            return map(Draw.of, cut(self.line, max(self.digits + w.slips["wrong-digits"], 1)))
        return iter(self.listed)

    def given(self, key: Work, subject: str) -> list[Block]:
        if self.line:
            words = f"Read {self.digits}-digit random numbers{subject} from this line, ignoring the gaps: "
            return [Paragraph((words, Styled("code", self.line)))]
        numbers = Styled("code", " ".join(draw.text for draw in self.listed))
        return [Paragraph(say("Use these random numbers#1, in order: #2", subject, (numbers,)))]

    def used(self, key: Work, subject: str) -> list[Block]:
        stream = key.stream(self)
        spans: list[Span] = [
            f"The random number{subject} is" if len(stream.seen) == 1 else f"The random numbers{subject} are"
        ]
        for position, draw in enumerate(stream.seen):
            spans += [" ", Styled("struck" if position in stream.skipped else "code", draw.text)]
        return [Paragraph((*spans, "."))]

    def exhausted(self, count: int) -> Unsolvable:
        wanted = "more" if self.is_uneven or count >= self.needed else f"{self.needed:,}"
        cause = f"`{self.spec.name}` gives only {counted(count, 'random number')}, but {wanted} numbers are needed."
        return Unsolvable(cause, self.spec.file, self.spec.line)


def cut(line: str, digits: int) -> list[str]:
    run = "".join(line.split())
    return [run[start : start + digits] for start in range(0, len(run) - digits + 1, digits)]
