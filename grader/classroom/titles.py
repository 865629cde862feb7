"""What the columns that name a student are called, by us and by the usual systems."""

import re
from functools import lru_cache

CAMPUS, PLAIN_ID, LOGIN, EMAIL = "campus number", "id", "login", "email"
NAME, FIRST, LAST = "name", "first name", "last name"
IDENTIFIERS = (CAMPUS, PLAIN_ID, LOGIN, EMAIL)  # the best first

_TITLES = {
    CAMPUS: (
        "sisuserid idnumber idno studentid studentidnumber studentnumber studentno studentnr orgdefinedid campusid "
        "campusnumber universityid sid matric matricno matricnumber matriculationnumber matrikelnummer roll rollno "
        "rollnumber regno registrationnumber candidatenumber"
    ),
    PLAIN_ID: "id",
    LOGIN: "username user userid login loginid sisloginid netid",
    EMAIL: "email emailaddress mail",
    NAME: "name student studentname fullname displayname name2",
    FIRST: "firstname first givenname forename",
    LAST: "lastname last surname familyname",
}
_ROLES = {title: role for role, titles in _TITLES.items() for title in titles.split()}
_ASKS_FOR = (
    (CAMPUS, re.compile(r"\b(student|campus|roll|matric\w*) ?(id|number|no)\b|\byour id\b")),
    (EMAIL, re.compile(r"\byour e-?mail\b")),
    (NAME, re.compile(r"\byour (full )?name\b")),
)


def squeezed(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


@lru_cache(4096)
def role_of(title: str) -> str | None:
    if squeezed(title) in _ROLES and not re.search("[,;\t|]", title):
        return _ROLES[squeezed(title)]
    if is_scoring(title) or re.search(r"[,;\t|]\S", title) or len(title) > 80:
        return None
    return next((role for role, question in _ASKS_FOR if question.search(title.casefold())), None)


def is_scoring(title: str) -> bool:
    """The columns that a Google or Microsoft quiz adds after each question."""
    return title.endswith(("[Score]", "[Feedback]")) or title.startswith(("Points - ", "Feedback - "))


def clean_identifier(text: str) -> str:
    """D2L puts # in front, and a spreadsheet may add an apostrophe or turn 12 into 12.0."""
    return re.sub(r"(?<=^[0-9])\.0$|(?<=[0-9]{2})\.0$", "", text.removeprefix("#").removeprefix("'")).strip()
