"""A whole column typed into one cell, such as `1 2 1 3 4`."""

import re

from grader.exercises.graph.forms import Digits, Expression, Form, Groups

_RANGE = re.compile(r"(?<=[0-9]) ?(?:[-–—−]|\.\.|to) ?(?=[0-9])")
_PART = re.compile(r"(?:^|; )[^\W\d]+ [0-9]+:")  # how Moodle writes the parts of a Cloze answer
_LONGEST = 100_000


def is_in_parts(text: str) -> bool:
    return bool(re.match(r"[^\W\d]+ 1:", text))


def split_answers(form: Form | None, text: str, count: int) -> list[str]:
    """The way of cutting that gives `count` items, or else the one that comes nearest."""
    text = text[:_LONGEST].strip()
    if is_in_parts(text):
        return [item.strip() for item in _PART.split(text)[1:]]
    if text[:1] + text[-1:] in ("[]", "{}") or (text[:1] + text[-1:] == "()" and text.count("(") == 1):
        text = text[1:-1].strip()
    if isinstance(form, Groups):
        text = _RANGE.sub("-", re.sub(r"[^\S\n]+", " ", text))
    separators = (
        [r"[;|\n\t]"] if isinstance(form, Expression) else [r"[;|\n\t]", r",\s", r"(?:[,;]?\s)+|;", r"\s*[,;]\s*|\s+"]
    )
    text = text.rstrip(",;") if text.count(";") != count - 1 else text
    cuts = [[item.strip() for item in re.split(separator, text)] for separator in separators]
    if isinstance(form, Digits) and form.count and len(run := "".join(text.split())) == count * form.count:
        cuts.append([run[start : start + form.count] for start in range(0, len(run), form.count)])
    return min(cuts, key=lambda items: abs(len(items) - count))
