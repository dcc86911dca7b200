"""A notice as a short message for a phone. What matters most comes first, as a text message may be cut."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

from wrenchtime.domain.plaintext import lines, one_line, web_links
from wrenchtime.domain.times import spoken_duration
from wrenchtime.ledger.outputs import Notice
from wrenchtime.ledger.turn import names

LONGEST_TITLE, LONGEST_LINE, LONGEST_NOTES = 100, 200, 400
MOST_LINKS = 2

_OPENINGS = {
    "work_order.assigned": "New for",
    "work_order.updated": "Changed for",
    "work_order.withdrawn": "Withdrawn from",
}
_TIME_OFF = {
    "time_off.granted": "Time off granted to {technician}",
    "time_off.declined": "Time off declined for {technician}",
    "time_off.withdrawn": "Time off withdrawn from {technician}",
    "time_off.unplaced": "No room at {site} for the leave of {technician}",
}


class Message(NamedTuple):
    title: str
    body: str


def message_of(notice: Notice) -> Message:
    data = notice.data
    if notice.type in _OPENINGS:
        return _order(notice.type, data)
    if notice.type == "proposal.waiting":
        return _proposal(data)
    if notice.type in _TIME_OFF:
        return _time_off(notice.type, data)
    if notice.type == "level.suggested":
        title = f"Confirm level {data['level']} in {data['skill']} for {data['technician']} at {data['site']}?"
        return _message(title, [f"{data['summary']}.", f"This is suggestion {data['suggestion']}."])
    facts = [_sentence(data.get("reason")), data.get("asset"), data.get("due") and f"Due {_spoken(data['due'])}"]
    return _message(f"At risk at {data['site']}: {notice.subject} {data.get('title') or ''}", facts)


def _order(kind: str, data: dict[str, Any]) -> Message:
    title = f"{_OPENINGS[kind]} {data['technician']}: {data['task']} {data.get('title') or ''}"
    start, finish, reason = data["planned_start"], data["planned_finish"], _sentence(data.get("reason"))
    if kind == "work_order.withdrawn":
        return _message(title, [reason, f"It was for {_spoken(start)}"])
    times = f"{_spoken(start)} to {_spoken(finish, with_day=finish[:10] != start[:10])}"
    breakdown = "breakdown" if data.get("kind") == "corrective" else None
    place = ", ".join(filter(None, [data.get("asset"), data.get("location"), breakdown]))
    others = [name for name in data.get("crew", ()) if name != data["technician"]]
    company = f"{'As trainee, with' if data.get('role') == 'trainee' else 'With'} {names(others)}" if others else None
    trainees = [name for name in data.get("trainees", ()) if name != data["technician"]]
    facts = [
        reason,
        times,
        place,
        f"Allow {spoken_duration(data['travel'])} to get there" if data.get("travel") else None,
        None if data.get("mode") is None else f"Mode: {data.get('mode_name') or data['mode']}",
        company,
        f"Trainee: {names(trainees)}" if trainees else None,
    ]
    return _message(title, facts, lines(data.get("notes"), LONGEST_NOTES), *web_links(data.get("links"))[:MOST_LINKS])


def _time_off(kind: str, data: dict[str, Any]) -> Message:
    start, finish = data["planned_start"], data["planned_finish"]
    times = start and f"{_spoken(start)} to {_spoken(finish, with_day=finish[:10] != start[:10])}"
    facts = [
        _sentence(data["reason"]),
        f"It was for {times}" if kind == "time_off.withdrawn" else times,
        f"Your choice number {data['choice'] + 1}" if kind == "time_off.granted" and data["choice"] else None,
        "You will be told if it can be granted after all." if kind == "time_off.declined" else None,
    ]
    return _message(f"{_TIME_OFF[kind].format_map(data)}: {data['id']}", facts)


def _proposal(data: dict[str, Any]) -> Message:
    count, deadline = len(data["options"]), data["approves_itself_at"]
    facts = [
        f"Recommended: {data['summary']}",
        f"There are {count} options." if count > 1 else None,
        deadline and f"It approves itself on {_spoken(deadline)}.",
    ]
    return _message(f"A plan for {data['site']} awaits approval", facts)


def _message(title: str, facts: Iterable[str | None], *more: str) -> Message:
    body = (*(one_line(fact, LONGEST_LINE) for fact in facts), *more)
    return Message(one_line(title, LONGEST_TITLE), "\n".join(filter(None, body)))


def _sentence(words: str | None) -> str | None:
    return words and f"{words[0].upper()}{words[1:]}."


def _spoken(time: str, *, with_day: bool = True) -> str:
    """A notice's times are on the site's wall clock already."""
    instant = datetime.fromisoformat(time)
    return f"{instant:%a} {instant.day} {instant:%b %H:%M}" if with_day else f"{instant:%H:%M}"
