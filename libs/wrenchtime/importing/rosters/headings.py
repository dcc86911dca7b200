"""The English names that rosters give to their columns, and how one is known that has its people across the top."""

import re
from collections.abc import Sequence

from wrenchtime.importing.contents import is_date, is_words
from wrenchtime.importing.day_headings import day_headings
from wrenchtime.importing.headings import Fields, Headings, Name
from wrenchtime.importing.rosters.hours import DAY_NAMES
from wrenchtime.importing.sheets import Row
from wrenchtime.importing.vocabulary import Vocabulary

PERSON_FIELDS = frozenset({"id", "name", "first_name", "last_name"})

_PERSON = (
    "(technician | tech | employee | emp | worker | person | personnel | staff | engineer | labou?r | badge"
    " | (team | staff | crew)? member | mechanic | operator)"
)
_ABSENT = "(absent | absence | leave | away | holiday | vacation | off)"
_SKILLS = "(primary | secondary | main | other)? (skill | craft | trade | qualification | competence | discipline) s?"


def _is_span(text: str, _: Vocabulary) -> object:
    return re.search(r"\d.*(?:-|\u2013|to).*\d", text)


def _is_dated(text: str, vocabulary: Vocabulary) -> object:
    """Also with no year, so that such a row is refused, and not taken for every day."""
    return is_date(text, vocabulary) or is_date(f"{text} 2028", vocabulary)


_NAMES = {
    "id": [
        Name(rf"{_PERSON} (id | number | num | no | code) | (payroll | clock) (id | number | no) | id"),
        Name(_PERSON),
    ],
    "first_name": [Name(rf"{_PERSON}? (first | given | fore) name | first")],
    "last_name": [Name(rf"{_PERSON}? (last | family | sur) name | last")],
    "name": [Name(rf"({_PERSON} | full | display)? names? | {_PERSON} s? | name of {_PERSON}")],
    "skills": [
        Name(rf"{_SKILLS} \d? | skill (set | name) | competenc(y | ies)"),
        Name("specialit(y | ies) | specialty | speciali[sz]ation | work center"),
    ],
    "role": [Name("role | position | job title | designation | occupation", is_words)],
    "level": [Name("(skill)? level | proficiency")],
    "week": [Name("(week | wk) (number | no | commencing | starting | beginning | ending | of)? | wc")],
    "date": [Name("(shift | work | roster | duty) date"), Name("date | day | datum | fecha | data", _is_dated)],
    "days": [Name("(work | working | shift | week)? days? (of week)?")],
    "from": [Name("(shift | work)? (from | starts? | begin) (time)? | time in")],
    "to": [Name("(shift | work)? (to | until | ends? | finish) (time)? | time out")],
    "shift": [
        Name("shifts? (hours | times? | code | type | name)? | duty"),
        Name("(work | working)? (hours | schedule)", _is_span),
    ],
    "breaks": [Name("(lunch)? breaks? | lunch")],
    "break_from": [Name("(break | lunch) (from | start)")],
    "break_to": [Name("(break | lunch) (to | until | end)")],
    "absent_from": [Name(rf"{_ABSENT} (from | start)")],
    "absent_to": [Name(rf"{_ABSENT} (to | until | end)")],
    **{day: [Name("|".join([day, *names.split()]))] for day, names in DAY_NAMES.items()},
}

ROSTER_FIELDS = Fields(_NAMES, {})


def is_shift(text: str, vocabulary: Vocabulary) -> bool:
    return bool(vocabulary.words("shift").whole(text) or re.search(r"\d ?[apm]* ?(?:-|\u2013|to) ?\d", text))


def is_turned(header: Sequence[str], rows: Sequence[Row], known: Headings) -> bool:
    """Whether it has a row for each date or skill, and a column for each person or shift."""
    first, others = known.fields_of(header[0]) if header and header[0] else {"date": []}, list(filter(None, header[1:]))
    if not others or not first.keys() & {"date", "days", "skills"}:
        return False
    if any(known.fields_of(heading).keys() & {*PERSON_FIELDS, "shift", "from"} for heading in others):
        return False
    if "skills" in first:
        marks = [len(cell) <= 2 for row in rows for cell in row.cells[1:] if cell]
        return 2 * sum(marks) > len(marks)
    by_shift = any(is_shift(heading, known.vocabulary) and heading.lower() != "day" for heading in others)
    return bool(day_headings([row.cells[0] for row in rows[:7]])) and (by_shift or holds_shifts(rows, known))


def holds_shifts(rows: Sequence[Row], known: Headings) -> bool:
    """As against names. Any code of a letter or two may be a shift."""
    cells = [cell for row in rows for cell in row.cells[1:] if cell and not known.fields_of(cell).keys() & DAY_NAMES]
    return 2 * sum(is_shift(cell, known.vocabulary) or (len(cell) <= 2 and cell.isupper()) for cell in cells) > len(
        cells
    )
