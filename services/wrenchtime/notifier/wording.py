"""A notice as a short message for a phone. What matters most comes first, as a text message may be cut."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

from wrenchtime.domain.plaintext import lines, one_line, web_links
from wrenchtime.domain.times import spoken_duration
from wrenchtime.ledger.outputs import ASSIGNED, DIGEST, UPDATED, WITHDRAWN, Notice
from wrenchtime.ledger.turn import names

LONGEST_TITLE, LONGEST_LINE, LONGEST_NOTES = 100, 200, 400
MOST_LINKS = 2
MOST_IN_FULL, MOST_IN_A_DIGEST = 3, 12

_OPENINGS = {ASSIGNED: "New for", UPDATED: "Changed for", WITHDRAWN: "Withdrawn from"}
_COUNTED_AS = {
    ASSIGNED: "new",
    UPDATED: "changed",
    WITHDRAWN: "withdrawn",
    "task.at_risk": "at risk",
    "proposal.waiting": "to approve",
}
_ANNOUNCEMENTS = {
    "certificate.expiring": "Certificate at {site}: {technician}, {skill}",
    "channel.test": "Test from {site}",
    "tap.referred": "Check {task} {title}",
    "task.renumbered": "New number at {site}: {task}",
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
    if notice.type == DIGEST:
        return _digest(notice)
    if notice.type in _ANNOUNCEMENTS:
        title = _ANNOUNCEMENTS[notice.type].format_map(data | {"title": data.get("title") or ""})
        return _message(title, [_sentence(data.get("summary") or data["reason"])])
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


def _digest(digest: Notice) -> Message:
    """Breakdowns come first, then the rest by its time. The first few are given in full, and others in a line each."""
    notices = sorted(map(Notice.model_validate, digest.data["notices"]), key=_place_in_a_digest)
    if len(notices) == 1:
        return message_of(notices[0])
    counts = Counter(_COUNTED_AS.get(each.type, "other") for each in notices)
    title = f"{digest.technician or digest.data['site']}: {', '.join(f'{n} {what}' for what, n in counts.items())}"
    messages = [message_of(each) for each in notices[:MOST_IN_A_DIGEST]]
    full = ["\n".join(filter(None, each)) for each in messages[:MOST_IN_FULL]]
    brief = [_in_a_line(*each) for each in zip(notices[MOST_IN_FULL:], messages[MOST_IN_FULL:], strict=False)]
    brief += [f"And {len(notices) - len(messages)} more."] * (len(notices) > len(messages))
    return Message(one_line(title, LONGEST_TITLE), "\n\n".join(filter(None, [*full, "\n".join(brief)])))


def _place_in_a_digest(notice: Notice) -> tuple[bool, bool, str]:
    urgent = notice.type == "proposal.waiting" or (notice.type == ASSIGNED and _is_breakdown(notice.data))
    return not urgent, notice.type == WITHDRAWN, notice.data.get("planned_start") or ""


def _in_a_line(notice: Notice, message: Message) -> str:
    start = notice.data.get("planned_start")
    return f"{message.title}, {_spoken(start)}" if start and notice.type in (ASSIGNED, UPDATED) else message.title


def _is_breakdown(data: dict[str, Any]) -> bool:
    return data.get("kind") == "corrective" and data.get("urgency") != "planned"


def _order(kind: str, data: dict[str, Any]) -> Message:
    title = f"{_OPENINGS[kind]} {data['technician']}: {data['task']} {data.get('title') or ''}"
    start, finish, reason = data["planned_start"], data["planned_finish"], _sentence(data.get("reason"))
    if kind == WITHDRAWN:
        return _message(title, [reason, f"It was for {_spoken(start)}"])
    times = f"{_spoken(start)} to {_spoken(finish, with_day=finish[:10] != start[:10])}"
    breakdown = "breakdown" if _is_breakdown(data) else None
    place = ", ".join(filter(None, [data.get("asset"), data.get("location"), breakdown]))
    others = [name for name in data.get("crew", ()) if name != data["technician"]]
    company = f"{'As trainee, with' if data.get('role') == 'trainee' else 'With'} {names(others)}" if others else None
    trainees = [name for name in data.get("trainees", ()) if name != data["technician"]]
    facts = [
        "You are called in." if data.get("called_in") else None,
        reason,
        times,
        place,
        f"Part of the work order {data['work_order']}" if data.get("work_order") else None,
        f"Take over from {names(data['takes_over_from'])}" if data.get("takes_over_from") else None,
        f"Hand over to {names(data['hands_over_to'])}" if data.get("hands_over_to") else None,
        f"Parts: {', '.join(f'{count:g} {part}' for part, count in data['parts'].items())}"
        if data.get("parts")
        else None,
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
