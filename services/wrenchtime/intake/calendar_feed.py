"""A technician's planned work as an iCalendar feed."""

import uuid
from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event, vText

from wrenchtime.domain.plaintext import lines, one_line, web_links
from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.times import SECOND
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import names

REFRESH = "PT5M"

_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n"})


class _Text(vText):
    """The library's own escaping takes the `\\N` of a path such as `S:\\Notes` for a line break."""

    def to_ical(self) -> bytes:
        return self.translate(_ESCAPES).encode()


def calendar_of(state: SiteState, technician: str) -> bytes:
    calendar, name = Calendar(), _Text(one_line(f"{technician} at {state.site.name}"))
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Wrenchtime//Work orders//EN")
    calendar.add("name", name)
    calendar.add("x-wr-calname", name)
    calendar.add("refresh-interval", vText(REFRESH), parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", REFRESH)
    for assignment in state.schedule.option.assignments:
        if technician in assignment.technicians and assignment.task in state.open:
            calendar.add_component(_event(state, state.open[assignment.task], assignment, technician))
    return bytes(calendar.to_ical())


def _event(state: SiteState, record: TaskRecord, assignment: Assignment, technician: str) -> Event:
    site, task, schedule = state.site, record.task, state.schedule

    def instant(minutes: float) -> datetime:
        return datetime.fromisoformat(site.clock.text(minutes)).astimezone(UTC)

    start = instant(record.marks[-1].at if record.started else assignment.likely_start)
    others = [name for name in assignment.technicians if name != technician]
    details = lines("\n".join([f"With {names(others)}" if others else "", task.notes or "", *web_links(task.links)]))
    event = Event()
    event.add(
        "uid", str(uuid.uuid5(uuid.NAMESPACE_URL, repr((site.name, site.origin.timestamp(), task.id, technician))))
    )
    # A client keeps the old time unless this rises. The version covers changes of plan, and the seconds cover drift.
    event.add("sequence", schedule.version + max(0, int(schedule.timed_at / SECOND)))
    event.add("dtstamp", instant(schedule.timed_at))
    event.add("dtstart", start)
    event.add("dtend", max(instant(assignment.likely_finish), start + timedelta(seconds=1)))
    event.add("status", "CONFIRMED" if record.order or record.started else "TENTATIVE")
    texts = {"summary": one_line(f"{task.id} {task.title or ''}"), "location": one_line(task.asset)}
    for field, text in (texts | {"description": details}).items():
        if text:
            event.add(field, _Text(text))
    return event
