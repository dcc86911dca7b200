"""The names that exports give to the columns of a work order."""

import re

from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.dates import is_date
from wrenchtime.importing.durations import UNITS
from wrenchtime.importing.headings import Name, Vocabulary
from wrenchtime.importing.meanings import kind_of, status_of


def _is_code(text: str) -> object:
    return re.fullmatch(r"(?:[^\W\d]{1,4} )?(?=\S*\d)\S+|[\d ]+", text)


def _is_whole(text: str) -> object:
    return re.fullmatch(r"\d{1,4}(?:\.0)?", text)


def _is_few(text: str) -> object:
    return re.fullmatch(r"1?\d(?:\.0)?", text)


def _is_amount(text: str) -> object:
    return text[0].isdigit() and not re.search(r"\d[-/.]\d+[-/.]\d", text)


def _is_flag(text: str) -> object:
    return key_of(text) in YES | NO


def _is_words(text: str) -> object:
    return re.search(r"[^\W\d]{3}", text)


def _is_unit(text: str) -> object:
    return key_of(text) in UNITS


def _dated(*events: str) -> list[Name]:
    """For each event, `Date closed` or `Closed on`, and then plain `Closed` if the column holds dates."""
    return [
        name
        for event in events
        for name in (
            Name(
                rf"{_OF} (date (time|of)? ({event}) | ({event}) (date|dt|datetime|dateandtime|on|at|timestamp)) (utc)?"
            ),
            Name(rf"{_OF} (time|d)? ({event}) (time|d)?", is_date),
        )
    ]


_ORDER = "wo | work order | wr | (work|service|maintenance) (request|order) | order | job | ticket | request | task"
_OF = rf"({_ORDER} | work | maintenance | main | evt | original | source)?"
_NUMBER = "(number | num | nbr | no | nr | n | id | code | key | ref | reference)"
_HOURS = "(hours? | hrs? | h | minutes? | mins? | seconds? | secs?)"
_IN_UNIT = f"((in)? ({_HOURS} | days))?"
_LABOUR = "(labou?r | lab | man | work)"
_ESTIMATED = "(estimated? | est | planned | plan | expected | standard | std | scheduled | normal | budgeted)"
_PLANNED = "(scheduled? | sched | planned | plan | expected | estimated | est)"
_FINISH = "(finish | fin | end | completion | complete | comp)"
_ASSET = "(asset | equipment | equip | eq | machine | mach | vehicle | device)"

ORDER_COLUMNS: Vocabulary = {
    "id": [
        Name(rf"{_OF} wonum | aufnr | (wo | work order) (number | num | nbr | no | nr | n | code)"),
        Name(rf"(wo | work order) {_NUMBER}"),
        Name("wo | work order | order | auftrag | ordre | orden | ordem | ordine | ot | werkorder", _is_code),
        Name(rf"({_ORDER} | maintenance | sr | case | call | issue | evt) {_NUMBER} | auftrags (nummer | nr)"),
        Name("(no? | num | numero) (de | d)? (ot | os | bt | ordre | orden | ordem | intervention) | id"),
        Name(
            rf"{_ORDER} | notification | qmnum | external id | code | ref | reference | number | numero | ident",
            _is_code,
        ),
    ],
    "operation": [Name(rf"vornr | vorgang | (operation | oper? | activity | oper? act | step) {_NUMBER}?", _is_whole)],
    "status": [
        Name(rf"{_OF} (system | sys | current)? status (name | code | description | desc)? | sttxt"),
        Name("stage (id)? (name)? | statut | etat | etape | estado | stato | situacao"),
        Name(rf"{_OF} (state | user status | phase)", status_of),
        Name("(is | request)? (done | completed? | closed | finished)", _is_flag),
    ],
    "kind": [
        Name(r"(wo | work order | work | order | (evt)? job | maint(enance)? | pm) type (name | code | description)?"),
        Name("type of (work | maintenance) | ppm upm | pm cm | kind | auart | auftragsart"),
        Name("(is)? (preventive | preventative | pm | planned | corrective | reactive | breakdown)", _is_flag),
        Name(
            rf"{_OF} (type | class | category | categories) (name)? | .* activ(ity)? type | (type|tipo|art) .*", kind_of
        ),
    ],
    "finished": [
        *_dated(rf"(actual | act) {_FINISH}", "completed? | completion | finished | done", "closed? | resolved"),
        Name("gltri | getri | ist ende | date de (cloture | realisation) | fecha (de)? cierre | erledigt am"),
    ],
    "started": [*_dated("(actual | act) start | started"), Name("gstri | ist start")],
    "reported": [
        *_dated(
            "report(ed)? | request(ed)? | notif(ication)?",
            "created? | creation | open(ed)? | raised | submitted | entered | entry | logged | received | issued?",
            "failure | fail | breakdown | malfunction start",
        ),
        Name("erdat | (angelegt | erfasst) am | date de (creation | demande) | fecha (de)? (creacion | solicitud)"),
    ],
    "due": [
        Name("due | deadline"),
        *_dated(
            "end due | due (by)? | deadline | finish no later than",
            rf"(target | targ | required | basic | bas | bsc | latest) {_FINISH} | (required | needed | complete) by",
            rf"target | required | {_PLANNED} {_FINISH}",
        ),
        Name("gltrp | fnlconstraint | eck ?end(e | termin) | fallig (am | keit)? | termin"),
        Name("(date d)? echeance | date limite | fecha (limite | (de)? vencimiento) | scadenza | prazo"),
    ],
    "release": [
        *_dated(
            "earliest start | not before | start no earlier than | release",
            "(target | targ | basic | bas | bsc) start",
            rf"{_PLANNED} (start)? | start",
        ),
        Name("gstrp | sneconstraint | eck start (termin)? | date (prevue | planifiee) | fecha (programada | prevista)"),
    ],
    "actual": [
        Name(rf"(actual | act) (duration | dur) {_IN_UNIT}"),
        Name(
            rf"(actual | act) {_LABOUR}? (time)? {_IN_UNIT} | {_LABOUR}? {_HOURS} (actual | worked | spent)", _is_amount
        ),
        Name(rf"(total)? time (spent | taken | logged) {_IN_UNIT} | ismnw | ist arbeit | duree reelle | horas reales"),
        Name(rf"(total time | (repair | wrench) time | time to repair) {_IN_UNIT}", _is_amount),
    ],
    "duration": [
        Name(rf"{_OF} {_ESTIMATED} (duration | dur | time | {_HOURS}) {_IN_UNIT}"),
        Name(rf"{_OF} (duration | dur) {_IN_UNIT} {_ESTIMATED}? | dauno | (duree | dauer | duracion | durata) .*"),
        Name(rf"(total)? {_ESTIMATED}? {_LABOUR} (time)? {_HOURS} | {_HOURS} {_ESTIMATED}? | arbei"),
        Name("heures | stunden | horas | ore | uren | duracao | duur"),
        Name(rf"{_ESTIMATED}? (work | labou?r | effort | arbeit) {_IN_UNIT} | estimate {_IN_UNIT}", _is_amount),
        Name(rf"(total {_HOURS} | time (required | needed | estimate) {_IN_UNIT} | time (in)? {_HOURS})", _is_amount),
    ],
    "unit": [Name(".* unit .* | un | uom | arbeh | daune | einheit", _is_unit)],
    "title": [
        Name(rf"(opr? | operation) short text | ltxa1 | {_OF} (title | subjects? | summary)"),
        Name(rf"{_OF} short (text | description | desc) | ktext | kurztext | titre | titel | titulo | sujets? | objet"),
        Name(rf"({_ORDER} | display)? name"),
        Name(rf"{_OF} (description | descr?) | description of work | work (requested | required | to be done)"),
        Name("libelle | beschreibung | bezeichnung | descripcion | descricao | descrizione | omschrijving"),
        Name("(problem | fault | issue | failure | defect) (description | desc | text)"),
        Name(rf"{_ORDER} | work | activity | operation | issue | text | intervention", _is_words),
    ],
    "problem": [Name("(problem | prob | fault | failure | defect) (type | code | category | class)?")],
    "notes": [
        Name(rf"{_OF} (description)? long (description | desc | text) | {_OF} (description | descr?)"),
        Name(rf"{_OF} (internal)? (notes? | details | instructions? | comments? | remarks?) | langtext | bemerkung"),
        Name("action (taken)? | info", _is_words),
    ],
    "asset": [
        Name(rf"{_OF} {_ASSET} ({_NUMBER} | tag)? | equnr"),
        Name(rf"{_ASSET} (id)? (display)? (name | description | desc) | assets | (technical | evt) object"),
        Name("equipement | equipo | equipamento | maquina | anlage | maschine | impianto | macchina | activo"),
        Name(rf"(unit | tag) {_NUMBER}"),
    ],
    "location": [
        Name("(functional | funct? | functl) (location | loc) | floc | tplnr | techn(ischer)? platz | poste technique"),
        Name(rf"(location | building | bldg | bl | facility | property) ({_NUMBER} | name)? | ubicacion | standort"),
    ],
    "skill": [
        Name(rf"(required | lead | primary)? (skill | craft | trade | discipline) ({_NUMBER} | name | required)?"),
        Name("(oper)? work (center | centre | ctr) | arbpl | arbeitsplatz | metier | competence | especialidad"),
        Name("(main | mn) (work | wk) (center | centre | ctr) | vaplz | gewrk | verantw? arbpl"),
        Name("(required)? (skills | crafts | trades)", _is_words),
    ],
    "level": [Name("(skill | required) level", _is_whole)],
    "crew": [
        Name("(crew | team) size | (number | num | no) (of)? (people | persons | technicians | workers) | anzzl"),
        Name("crew | people | persons | workers | technicians | headcount | manpower", _is_few),
    ],
    "priority": [
        Name(rf"{_OF} (priority | prio) (text | name | description | desc)"),
        Name(rf"{_OF} (priority | prio) (level | {_NUMBER})? | priok | priorit(e | at | aet | a | eit) | prioridade?"),
        Name("urgency | severity"),
    ],
    "weight": [Name("weight | penalty", _is_amount)],
    "after": [Name("after | predecessors? | depends on")],
    "date": [Name(rf"{_OF} (date | datetime | timestamp) | datum | fecha | data", is_date)],
}
