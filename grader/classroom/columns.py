"""Which cell, step or exercise the title of a column stands for."""

import re
from collections.abc import Mapping

from grader.classroom.titles import is_scoring, role_of, squeezed
from grader.errors import GraderError, quoted, suggest
from grader.files.text import one_line

ID = "id"
_IN_A_TITLE = re.compile(r"[\w-]+\.\w+(?:\.[0-9]{1,5})?")
# What the usual exports add, which no one needs to be told is not an answer.
_BOOKKEEPING = re.compile(
    r"timestamp|(total)?score|starttime|completiontime|lastmodifiedtime|totalpoints|quizfeedback|gradepostedtime|state"
    r"|status|started(on)?|completed|timetaken|duration|grade[0-9]*|(question|rightanswer)[0-9]+|section|groups?"
)


class Columns:
    def __init__(self, asked: Mapping[str, Mapping[str, int | None]], mapped: Mapping[str, str]) -> None:
        """`asked` gives each exercise's steps, with the most rows that each has: 0 for one value, None for any."""
        self._steps = {f"{exercise}.{step}": rows for exercise, steps in asked.items() for step, rows in steps.items()}
        self._folded = {name.casefold(): name for name in (*asked, *self._steps)}
        self._mapped = {}
        for title, target in mapped.items():
            name = ID if target.casefold() == ID else self._named(target)
            if name is None:
                raise GraderError(
                    f"{quoted(title)} is mapped to {quoted(target)}, which is not asked. {self.hint(target)}"
                )
            self._mapped[one_line(title).casefold()] = name

    def _named(self, text: str) -> str | None:
        step, row = text.strip(), ""
        if re.search(r"\.[0-9]{1,5}$", step) and step.count(".") > 1:
            step, _, row = step.rpartition(".")
        name = step if step in self._steps else self._folded.get(step.casefold())
        if name is None or not row:
            return name
        most = self._steps[name]
        if most == 0:
            return name if int(row) == 1 else None
        return f"{name}.{int(row)}" if 0 < int(row) <= (most or 10**5) else None

    def target(self, title: str) -> str | None:
        """A cell, a step or an exercise; ID for a column that is mapped to the student."""
        if title.casefold() in self._mapped:
            return self._mapped[title.casefold()]
        if is_scoring(title) or re.search(r"[;\t|]|,\S", title):
            return None
        if (name := self._named(title)) and ("." in name or not role_of(title)):
            return name
        found = {name for text in _IN_A_TITLE.findall(title[:2000]) if (name := self._named(text))}
        return found.pop() if len(found) == 1 else None

    def is_bookkeeping(self, title: str) -> bool:
        return not title or is_scoring(title) or bool(role_of(title) or _BOOKKEEPING.fullmatch(squeezed(title)))

    def hint(self, title: str) -> str:
        close = suggest(title, self._steps)
        return close if close.startswith("Did") else f"Titles look like `{next(iter(self._steps))}`."
