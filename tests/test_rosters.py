import io

import pytest
import xlsxwriter

from grader import GraderError
from grader.classroom.roster import read_roster

ANA = [("0012345", "Ana Núñez")]
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Sheet 1 (901),Current Score\n,,,,,Manual Posting,\n"
    '    Points Possible,,,,,10.00,(read only)\n"Núñez, Ana",4411,0012345,anunez,STAT 101 A,8.50,85.00\n'
    '"Student, Test",4499,,0123456789abcdef0123456789abcdef01234567,STAT 101 A,,\n'
)


def workbook(rows):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        book.add_worksheet("Notes").write(0, 0, "nothing here")
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return out.getvalue()


@pytest.mark.parametrize(
    ("data", "students"),
    [
        (CANVAS.encode(), [("0012345", "Núñez, Ana")]),
        ("First name,Surname,ID number,Email address\nAna,Núñez,0012345,a@x.edu\n".encode("utf-8-sig"), ANA),
        ("First name,Last name,Email address,Groups\nAna,Núñez,a@x.edu,\n".encode(), [("a@x.edu", "Ana Núñez")]),
        (
            (
                '"Last Name"\t"First Name"\t"Username"\t"Student '
                'ID"\n"Núñez"\t"Ana"\t"an"\t"0012345"\n"P"\t"U"\t"t_previewuser"\t""\n'
            ).encode("utf-16"),
            ANA,
        ),
        ("OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n#0012345,#an,Núñez,Ana,#\n".encode(), ANA),
        (
            "Last Name,First Name,Email Address,HW\nDate,,,1 May\nPoints,,,10\nNúñez,Ana,a@x.edu,9\n".encode(),
            [("a@x.edu", "Ana Núñez")],
        ),
        ("Class list, spring\r\n\r\n ID ; Name \r\n;\r\n0012345;Ana Núñez\r\n".encode("cp1252"), ANA),
        ("id,name\n0012345,Ana Nú".encode() + "ñez\n".encode("cp1252"), ANA),
        (
            workbook([["Class list"], [], ["Student ID", "Name"], ["0012345", "Ana Núñez"], [77, "Bo"]]),
            [*ANA, ("77", "Bo")],
        ),
    ],
    ids=["canvas", "moodle", "moodle-email", "blackboard", "d2l", "classroom", "by-hand", "mixed-encodings", "xlsx"],
)
def test_rosters_as_exported(classroom, data, students):
    assert [(own.id, own.name) for own in read_roster(classroom.write("list", data), [])] == students


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Ana,1\n", "line 1: a roster needs a heading"),
        ("id,name\n", "no students"),
        ("id,name\n1,Ana\n1,Bo\n", "line 3: the id `1` is also on line 2"),
        ("id,name\n1,Ana\n,Bo\n", "line 3: `Bo` has no id"),
        ("id,name\n1.23457E+18,Ana\n", "rounded the id"),
    ],
)
def test_bad_rosters(classroom, text, words):
    with pytest.raises(GraderError, match=words):
        read_roster(classroom.write("list.csv", text), [])


def test_a_column_of_ones_own(classroom):
    assert read_roster(classroom.write("list.csv", "Nr,Name\n7,Ana\n"), [], "nr")[0].id == "7"
