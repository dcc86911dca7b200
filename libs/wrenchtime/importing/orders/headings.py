"""The English names that exports give to the columns of a work order."""

from wrenchtime.importing.contents import (
    is_amount,
    is_code,
    is_date,
    is_few,
    is_flag,
    is_kind,
    is_status,
    is_unit,
    is_whole,
    is_words,
)
from wrenchtime.importing.headings import Fields, Name

DATE_FIELDS = ("reported", "date", "release", "due", "started", "finished")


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
NUMBER = "(number | num | nbr | no | nr | n | id | code | key | ref | reference)"
_HOURS = "(hours? | hrs? | h | minutes? | mins? | seconds? | secs?)"
_IN_UNIT = f"((in)? ({_HOURS} | days))?"
_LABOUR = "(labou?r | lab | man | work)"
_ESTIMATED = "(estimated? | est | planned | plan | expected | standard | std | scheduled | normal | budgeted)"
_PLANNED = "(scheduled? | sched | planned | plan | expected | estimated | est)"
_FINISH = "(finish | fin | end | completion | complete | comp)"
ASSET = "(asset | equipment | equip | eq | machine | mach | vehicle | device)"

_NAMES = {
    "id": [
        Name(rf"{_OF} wonum | (wo | work order) (number | num | nbr | no | nr | n | code)"),
        Name(rf"(wo | work order) {NUMBER}"),
        Name("wo | work order | order", is_code),
        Name(rf"({_ORDER} | maintenance | sr | case | call | issue | evt) {NUMBER}"),
        Name("id"),
        Name(
            rf"{_ORDER} | notification | qmnum | external id | code | ref | reference | number | numero | ident",
            is_code,
        ),
    ],
    "operation": [Name(rf"(operation | oper? | activity | oper? act | step) {NUMBER}?", is_whole)],
    "sequence": [Name(rf"({_ORDER} | operation)? (sequence | seq) {NUMBER}? | task (id | number | no)?", is_whole)],
    "parent": [
        Name(rf"(parent | master | superior) (({_ORDER})? {NUMBER} | wonum)"),
        Name(rf"(parent | master | superior) ({_ORDER})?"),
    ],
    "status": [
        Name(rf"{_OF} (system | sys | current)? status (name | code | description | desc)?"),
        Name("stage (id)? (name)?"),
        Name(rf"{_OF} (state | phase)", is_status),
        Name("(is | request)? (done | completed? | closed | finished)", is_flag),
    ],
    "user_status": [Name(rf"{_OF} (user | usr | sub | custom | secondary) stat(us)?")],
    "hold": [Name("(is)? (on)? hold (reason | code)? | reason (for)? (on)? hold | waiting reason")],
    "kind": [
        Name(r"(wo | work order | work | order | (evt)? job | maint(enance)? | pm) type (name | code | description)?"),
        Name("type of (work | maintenance) | ppm upm | pm cm | kind"),
        Name("(is)? (preventive | preventative | pm | planned | corrective | reactive | breakdown)", is_flag),
        Name(
            rf"{_OF} (type | class | category | categories) (name)? | .* activ(ity)? type | (type|tipo|art) .*", is_kind
        ),
    ],
    "finished": _dated(rf"(actual | act) {_FINISH}", "completed? | completion | finished | done", "closed? | resolved"),
    "started": _dated("(actual | act) start | started"),
    "reported": _dated(
        "report(ed)? | request(ed)? | notif(ication)?",
        "created? | creation | open(ed)? | raised | submitted | submission | entered"
        " | entry | logged | received | issued?",
        "failure | fail | breakdown | malfunction start",
    ),
    "due": [
        Name("due | deadline"),
        *_dated(
            "end due | due (by)? | deadline | finish no later than",
            rf"(target | targ | required | basic | bas | bsc | latest) {_FINISH} | (required | needed | complete) by",
            rf"target | required | {_PLANNED} {_FINISH}",
        ),
    ],
    "release": _dated(
        "earliest start | not before | start no earlier than | release",
        "(target | targ | basic | bas | bsc) start",
        rf"{_PLANNED} (start)? | start",
    ),
    "actual": [
        Name(rf"(actual | act) (duration | dur) {_IN_UNIT}"),
        Name(
            rf"(actual | act) {_LABOUR}? (time)? {_IN_UNIT} | {_LABOUR}? {_HOURS} (actual | worked | spent)", is_amount
        ),
        Name(rf"(total)? time (spent | taken | logged) {_IN_UNIT}"),
        Name(
            rf"(total time | (total)? (repair | wrench | reported | logged | booked) time | time to repair) {_IN_UNIT}",
            is_amount,
        ),
    ],
    "duration": [
        Name(rf"{_OF} {_ESTIMATED} (duration | dur | time | {_HOURS}) {_IN_UNIT}"),
        Name(rf"{_OF} (duration | dur) {_IN_UNIT} {_ESTIMATED}?"),
        Name(rf"(total)? {_ESTIMATED}? {_LABOUR} (time)? {_HOURS} | {_HOURS} {_ESTIMATED}?"),
        Name(rf"{_ESTIMATED}? (work | labou?r | effort) {_IN_UNIT} | estimate {_IN_UNIT}", is_amount),
        Name(rf"(total {_HOURS} | time (required | needed | estimated?) {_IN_UNIT} | time (in)? {_HOURS})", is_amount),
        Name(rf"(completion | job | task | service) time {_IN_UNIT}", is_amount),
    ],
    "unit": [Name(".* unit .* | un | uom", is_unit)],
    "title": [
        Name(rf"(opr? | operation) (short text | description) | {_OF} (title | subjects? | summary)"),
        Name(rf"{_OF} short (text | description | desc) | ktext"),
        Name(rf"({_ORDER} | display)? name"),
        Name(rf"{_OF} (description | descr?) | description of work | work (requested | required | to be done)"),
        Name("(problem | fault | issue | failure | defect) (description | desc | text)"),
        Name(rf"{_ORDER} | work | activity | operation | issue | text", is_words),
    ],
    "problem": [Name("(problem | prob | fault | failure | defect) (type | code | category | class)?")],
    "notes": [
        Name(rf"{_OF} (description)? long (description | desc | text) | {_OF} (description | descr?)"),
        Name(rf"{_OF} (internal)? (notes? | details | instructions? | comments? | remarks?)"),
        Name("action (taken)? | info", is_words),
    ],
    "asset": [
        Name(rf"{_OF} {ASSET} ({NUMBER} | tag)?"),
        Name(rf"{ASSET} (id)? (display)? (name | description | desc) | assets | (technical | evt) object"),
        Name(rf"(unit | tag) {NUMBER}"),
    ],
    "location": [
        Name("(functional | funct? | functl) (location | loc) | floc"),
        Name(
            rf"({ASSET} | {_ORDER} | work)? (location | building | bldg | bl | facility | property) ({NUMBER} | name)?"
        ),
    ],
    "area": [Name("area | zone | room | plant area", is_words)],
    "skill": [
        Name(rf"(required | lead | primary)? (skill | craft | trade | discipline) ({NUMBER} | name | required)?"),
        Name("(oper | operation)? work (center | centre | ctr)"),
        Name("(main | mn) (work | wk) (center | centre | ctr)"),
        Name("(required)? (skills | crafts | trades) | (crew | labou?r | resource | trade | craft) type", is_words),
    ],
    "level": [Name("(skill | required) level", is_whole)],
    "crew": [
        Name("(crew | team) size | (number | num | no) (of)? (people | persons | technicians | techs | workers | men)"),
        Name("(crew | people | persons | workers | technicians | headcount | manpower) (required | needed)?", is_few),
        Name("number | quantity | qty", is_few, beside=("operation", "sequence")),
    ],
    "assignee": [
        Name("assigned (to)? (user | users | technician | tech | person)? (name | id)? | assignees?"),
        Name(rf"(primary | lead)? (technician | tech | worker | mechanic | engineer) s? ({NUMBER} | name | 1)?"),
        Name("primary user | (person)? responsible | personnel (number | no)"),
    ],
    "priority": [
        Name(rf"{_OF} (priority | prio) (text | name | description | desc)"),
        Name(rf"{_OF} (priority | prio) (level | {NUMBER})?"),
        Name("urgency | severity"),
    ],
    "weight": [Name("weight | penalty", is_amount)],
    "after": [Name("after | predecessors? | depends on")],
    "date": [Name(rf"{_OF} (date | datetime | timestamp) | datum | fecha | data", is_date)],
}

ORDER_FIELDS = Fields(
    _NAMES,
    dict.fromkeys(DATE_FIELDS, is_date)
    | {"duration": is_amount, "actual": is_amount, "unit": is_unit, "crew": is_few, "kind": is_kind}
    | {"id": is_code, "asset": is_code, "operation": is_whole, "sequence": is_whole, "title": is_words},
)
