"""Answers as people type them. Reading is apart from marking: what cannot be read is not called wrong."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from grader import limits
from grader.arithmetic import Number, divide, tidy
from grader.distributions.groups import Group, parse_group
from grader.errors import GraderError
from grader.exercises.graph.forms import Choice, Digits, Expression, Form, Function, Groups, Quantity, Value
from grader.files.text import one_line
from grader.formulas.evaluation import finite
from grader.formulas.parser import parse
from grader.formulas.tree import Formula, names_in, uses
from grader.marking.typed.dates import ranges_behind


class Answer(NamedTuple):
    text: str
    value: Value  # None if it cannot be read
    places: int | None = None  # as written; None if it is exact, such as 11/5
    other: "Answer | None" = None  # a second reading: 1,234 may be 1.234 or 1234
    note: str = ""  # for the instructor
    is_dash: bool = False  # it may be nothing, or no answer


_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | {"’": "'", "٫": "."})
_DECIMAL = re.compile(r"([-+]?) ?([0-9]*)(?:[.,·]([0-9]*))? ?(%?)")
_THOUSANDS = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<mark>[,. '])[0-9]{3}(?:(?P=mark)[0-9]{3})*(?:(?!(?P=mark))[.,][0-9]+)?"
)
_MIXED = re.compile(r"(-?)([0-9]+) ([0-9]+) ?/ ?([1-9][0-9]*)")
_UNIT = re.compile(r"(?<=[0-9)%.]) ?(?!(?:pi|e|π)$)(?:[^\W\d]+\.?[ /]?){1,4}$|[$€£¥₹]")
_LEAD_IN = re.compile(r"^(?:.*(?<![<>!])[=≈]|[^\W\d][\w ]*:|~|about|approx\.?) ?")
_VARIABLES = tuple("xuyrtwU")
_LOST_IN_A_DATE = "a spreadsheet turned this into a date, and what was typed cannot be told"
_NOTHING = ("-", "--")  # also how Moodle writes no response


@lru_cache(50_000)
def read_answer(form: Form, typed: str) -> Answer | None:
    """None for a blank."""
    shown = one_line(typed[: 2 * limits.ANSWER_LENGTH])
    text = _with_ascii_digits(shown.translate(_SIGNS)).strip("'\" ")
    if not text:
        return None
    if text in _NOTHING and not isinstance(form, Groups | Choice):
        return Answer(shown, 0, is_dash=True)
    if len(text) > limits.ANSWER_LENGTH:
        return Answer(shown[:40] + "…", None)
    try:
        answer = next(_READERS[own] for own in type(form).__mro__ if own in _READERS)(form, text)
    except GraderError:
        answer = None
    if answer is None and text in _NOTHING:
        return None
    return answer._replace(text=shown) if answer else Answer(shown, None)


def _with_ascii_digits(text: str) -> str:
    if text.isascii():
        return text
    wide = "".join(unicodedata.normalize("NFKC", c) if "！" <= c <= "～" else c for c in text)
    return "".join(str(unicodedata.decimal(c, c)) for c in unicodedata.normalize("NFC", wide))


def _number(_: Form, text: str) -> Answer | None:
    if plain := _numeral(text):
        return plain
    if ranges_behind(text) is not None:
        return Answer(text, None, note=_LOST_IN_A_DATE)
    text = _LEAD_IN.sub("", text).rstrip(".…; ")
    bare = _UNIT.sub("", text).strip()
    for attempt in dict.fromkeys((text, bare)):
        try:
            return _numeral(attempt) or Answer(attempt, finite(_one_formula(attempt)))
        except GraderError:
            continue
    return None


def _one_formula(text: str, names: Sequence[str] = ()) -> Formula:
    formula = parse(re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text), names)
    if uses(formula, "and", "or", "not", "<", "<=", ">", ">=", "=", "!="):
        raise GraderError("`2 or 3` and `x < 4` are not one answer.")
    return formula


def _numeral(text: str) -> Answer | None:
    if match := _MIXED.fullmatch(text):
        return Answer(text, (int(match[2]) + divide(int(match[3]), int(match[4]))) * (-1 if match[1] else 1))
    grouped = _THOUSANDS.fullmatch(text)
    whole = _decimal(text.replace(grouped["mark"], "")) if grouped else None
    plain = _decimal(text)
    return plain._replace(other=whole) if plain and "," in text else plain or whole


def _decimal(text: str) -> Answer | None:
    match = _DECIMAL.fullmatch(text)
    if not match or not (match[2] or match[3]) or len(text) > 60:
        return None
    places = len(match[3] or "") + 2 * bool(match[4])
    units = int(match[2] + (match[3] or "")) * (-1 if match[1] == "-" else 1)
    return Answer(text, tidy(Fraction(units, 10**places)), places)


def _digits(form: Digits, text: str) -> Answer | None:
    """05 may come without its zero, or as 0.05."""
    answer = _number(form, re.sub("(?<=[0-9]) (?=[0-9])", "", text))
    if answer and form.count and answer.value is not None and 0 < answer.value < 1:
        return Answer(text, tidy(answer.value * 10**form.count))
    return answer


def _group(form: Groups, text: str) -> Answer | None:
    ranges = ranges_behind(text)
    if ranges is None:
        as_numbers = re.sub(rf"0?\.([0-9]{{{form.digits}}})(?![0-9])", r"\1", text) if ".." not in text else text
        group = parse_group(as_numbers if text.startswith(("0.", ".")) else text, form.digits)
        if group and text.isdigit() and int(text) > 10_000 > 10**form.digits:
            return Answer(text, None, note="this looks like a spreadsheet's number for a date")
        return Answer(text, group) if group else None
    if len(ranges) != 1:
        return Answer(text, None, note=_LOST_IN_A_DATE)
    group = Group.of(ranges, form.digits)
    return Answer(text, group, note=f"a spreadsheet turned this into a date; it is read as {group.text()}")


def _choice(form: Choice, text: str) -> Answer | None:
    words = {**form.spellings, **{label.translate(_SIGNS): value for value, label in form.labels.items()}}
    if text in words:
        return Answer(text, words[text])
    said = _LEAD_IN.sub("", text).rstrip(".!").casefold()
    tests: list[Callable[[str], bool]] = [
        lambda word: word == said,
        lambda word: said in (word + "s", word + "es") or (said[:1].isalpha() and word.startswith(said)),
        lambda word: len(word) == 1 and word.isalpha() and said.isalpha() and said.startswith(word) and len(said) < 8,
    ]
    for test in tests:
        if len(found := {value for word, value in words.items() if test(word.casefold())}) == 1:
            return Answer(text, found.pop())
    return None if all(isinstance(value, str) for value in form.labels) else _number(form, text)


def _formula(_: Form, text: str) -> Answer | None:
    """In any one letter, and with or without `F(x) =` in front."""
    text = re.split(r"[,;]? (?:for|if|when) |, ", text)[0].rpartition("=")[2]
    formula = _one_formula(text, _VARIABLES)
    letters = names_in(formula) & set(_VARIABLES)
    if len(letters) > 1:
        return None

    def at(value: Number) -> Number:
        return finite(formula, dict.fromkeys(letters, value))

    return Answer(text, Function(at))


_READERS: dict[type[Form], Callable[[Any, str], Answer | None]] = {
    Digits: _digits,
    Quantity: _number,
    Groups: _group,
    Choice: _choice,
    Expression: _formula,
}
