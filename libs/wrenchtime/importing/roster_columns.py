"""The names that rosters give to their columns."""

import re

from wrenchtime.importing.headings import Name, Vocabulary
from wrenchtime.importing.shifts import DAY_NAMES

_PERSON = "(technician | tech | employee | worker | person | personnel | staff | engineer | labou?r | badge)"
_ABSENT = "(absent | absence | leave | away | holiday | vacation | off)"


def _is_span(text: str) -> object:
    return re.search(r"\d.*(?:-|\u2013|to).*\d", text)


ROSTER_COLUMNS: Vocabulary = {
    "id": [
        Name(rf"{_PERSON} (id | number | num | no | code) | pernr | matricule | personal (nummer | nr) | id"),
        Name(rf"{_PERSON} | technicien | techniker | mitarbeiter | tecnico"),
    ],
    "name": [Name(rf"({_PERSON} | full | display)? name | {_PERSON} | nom | nombre | nome | naam")],
    "skills": [
        Name("(skill | craft | trade | qualification | competence | discipline) s? | skill set | competencies"),
        Name("specialit(y | ies | e) | specialty | metiers? | qualifikation(en)? | especialidad(es)? | work center"),
    ],
    "level": [Name("(skill)? level | niveau | nivel")],
    "days": [Name("(work | working | shift | week)? days? | jours | tage | dias")],
    "from": [Name("(shift | work)? (from | starts? | begin) (time)? | debut | von | beginn | inicio")],
    "to": [Name("(shift | work)? (to | until | ends? | finish) (time)? | fin | bis | ende")],
    "shift": [
        Name("shifts? (hours | times?)? | schicht | horaires? | turno | horario"),
        Name("(work | working)? (hours | schedule)", _is_span),
    ],
    "breaks": [Name("(lunch)? breaks? | lunch | pause[sn]?")],
    "break_from": [Name("(break | lunch) (from | start)")],
    "break_to": [Name("(break | lunch) (to | until | end)")],
    "absent_from": [Name(rf"{_ABSENT} (from | start)")],
    "absent_to": [Name(rf"{_ABSENT} (to | until | end)")],
    **{day: [Name("|".join([day, *names.split()]))] for day, names in DAY_NAMES.items()},
}
