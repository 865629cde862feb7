"""Finds the student that an answer names, by any identifier of the roster, if only one fits."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable

from grader.classroom.roster import Student
from grader.classroom.titles import EMAIL, LOGIN, clean_identifier
from grader.files.text import one_line


def without_zeros(text: str) -> str:
    return text.lstrip("0") or "0" if text.isdigit() else text.casefold()


def _name_key(name: str) -> str:
    """`Núñez, Ana` and `ana nunez` are the same."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return " ".join(sorted(re.findall(r"\w+", letters)))


class Directory:
    def __init__(self, students: Iterable[Student]) -> None:
        # From the surest way to match to the loosest.
        self._keys: list[Callable[[str], str]] = [str, str.casefold, without_zeros, _mailbox, _name_key]
        self._tiers: list[dict[str, set[str]]] = [defaultdict(set) for _ in self._keys]
        for student in students:
            known = [student.id, *student.identifiers.values()]
            # Canvas lists no e-mail, so there an address is matched by the login that it starts with.
            logins = [] if EMAIL in student.identifiers else [student.identifiers.get(LOGIN, "")]
            for tier, key, texts in zip(
                self._tiers, self._keys, ([student.id], known, known, logins, [student.name]), strict=True
            ):
                for text in filter(None, texts):
                    tier[key(text)].add(student.id)

    def matches(self, text: str) -> set[str]:
        text = unicodedata.normalize("NFC", one_line(text))
        if text in self._tiers[0]:
            return {text}
        text = clean_identifier(text)
        ways = zip(self._tiers, self._keys, strict=True)
        return next((tier[key(text)] for tier, key in ways if text and key(text) in tier), set())

    def in_file_name(self, name: str) -> set[str]:
        """An LMS names each file for its student: `nunezana_4411_77_quiz.csv`, `Ana Núñez_12_assignsubmission_`."""
        for part in reversed(name.split("/")):
            stem = part.rpartition(".")[0] or part
            if len(whole := self.matches(stem)) == 1:
                return whole
            pieces = {*stem.split("_"), *re.split(r"[_ ]|-", stem)}
            # A short number in a name is more often a quiz or a copy than an id.
            found = {id for piece in pieces if len(piece) > 3 for id in self.matches(piece)}
            if found:
                return found
        return set()


def _mailbox(text: str) -> str:
    return text.casefold().partition("@")[0]
