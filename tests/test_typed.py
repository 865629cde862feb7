from fractions import Fraction

import pytest

from grader.exercises.graph.forms import REAL, Choice, Digits, Groups
from grader.marking.typed import read_answer
from grader.marking.typed.lists import split_answers
from tests.support import letters, mark

GROUP = Groups(2)
COIN = Choice({"head": "head", "tail": "tail"})
NUMBERS = {
    ".5": "0.5", "0,5": "0.5", "11/5": "2.2", "1 1/2": "1.5", "1½": "1.5", "40%": "0.4", "40 %": "0.4", "−3": "-3",
    "'-3.5": "-3.5", "x = 2.2": "2.2", "Mean: 2.2": "2.2", "2.2 min": "2.2", "2,2 days": "2.2", "$1,234.50": "1234.5",
    "1.234,5": "1234.5", "20 000": "20000", "3(0.235)+4": "4.705", "11/5 = 2.2": "2.2", "≈ 2.2": "2.2", "2.2.": "2.2",
    "２.２": "2.2", "1.5E-2": "0.015", " +7 ": "7",
}  # fmt: skip


@pytest.mark.parametrize(("text", "value"), NUMBERS.items())
def test_numbers(text, value):
    assert read_answer(REAL, text).value == Fraction(value)


@pytest.mark.parametrize(
    "text", ["??", "2 or 3", "1 2", "9^9^9^9", "1/0", "nan", "inf", "8-Mar", "2026-03-08", "1" * 5000, "#VALUE!"]
)
def test_unreadable_numbers(text):
    assert read_answer(REAL, text).value is None


@pytest.mark.parametrize(
    ("text", "group"),
    [
        *[(text, "00-09") for text in ("00–09", "0 to 9", "0..9", "[00 − 09]", "0.00-0.09", "Sep-00")],
        *[(text, "10-39") for text in ("Oct-39", "1939-10-01", "10/1/1939")],
        *[(text, "01-10") for text in ("10-Jan", "01-Oct", "2026-01-10")],
        ("86-100", "86-00"),
        ("86-99 and 00", "86-00"),
        ("1, 3, 5", "01,03,05"),
    ],
)
def test_groups(text, group):
    assert read_answer(GROUP, text).value.text() == group


@pytest.mark.parametrize("text", ["2026-10-01", "14519"])
def test_a_date_that_could_be_two_ranges_is_flagged(text):
    answer = read_answer(GROUP, text)
    assert answer.value is None and "date" in answer.note


def test_words():
    assert [read_answer(COIN, text).value for text in ("H", "HEADS", "t", "Tail.", "edge")] == [
        "head",
        "head",
        "tail",
        "tail",
        None,
    ]


def test_a_comma_may_mark_decimals_or_thousands():
    exercise = "kind: model, n: 1, inputs: {a: 1234}, columns: {b: a, c: a/1000}, ask: b c"
    assert letters(mark(exercise, **{"b.1": "1,234", "c.1": "1,234"})) == {"b": "c", "c": "c"}


@pytest.mark.parametrize(
    ("form", "text", "items"),
    [
        (REAL, "1, 2, 3", "1|2|3"),
        (REAL, "1,2,3", "1|2|3"),
        (REAL, "0,5 0,7 1", "0,5|0,7|1"),
        (REAL, "[1 1/2; 2; 3]", "1 1/2|2|3"),
        (REAL, "part 1: 12.5; part 2: ; part 3: 3", "12.5||3"),
        (GROUP, "0 to 9, 10 - 39 40-99", "0-9|10-39|40-99"),
        (Digits(2), "13982 7", "13|98|27"),
    ],
)
def test_a_column_in_one_cell(form, text, items):
    assert split_answers(form, text, 3) == items.split("|")
