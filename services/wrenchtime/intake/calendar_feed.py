"""A technician's planned work and time off as an iCalendar feed."""

import uuid
from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event, Timezone, vText

from wrenchtime.domain.plaintext import lines, one_line, web_links
from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.spans import Span
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.domain.times import SECOND, spoken_duration
from wrenchtime.ledger.people import subject_of
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import mode_in_words, names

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
        if technician in assignment.people and assignment.task in state.open:
            calendar.add_component(_event(state, state.open[assignment.task], assignment, technician))
    for promise in state.answers.promised:
        if promise.technician == technician:
            calendar.add_component(_time_off(state, promise))
    if not calendar.subcomponents:
        # RFC 5545 wants one component at least, and this one shows nothing.
        calendar.add_component(Timezone.from_tzid("UTC"))
    return bytes(calendar.to_ical())


def _event(state: SiteState, record: TaskRecord, assignment: Assignment, technician: str) -> Event:
    task, travel = record.task, assignment.travel.get(technician)
    others = [name for name in assignment.technicians if name != technician]
    trainees = [name for name in assignment.trainees if name != technician]
    company = "As trainee, with" if technician in assignment.trainees else "With"
    details = [
        f"{company} {names(others)}" if others else "",
        f"Trainee: {names(trainees)}" if trainees else "",
        "" if assignment.mode is None else f"In {mode_in_words(task, assignment.mode)}",
        f"Allow {spoken_duration(travel)} to get there" if travel else "",
        task.notes or "",
        *web_links(task.links),
    ]
    texts = {
        "summary": one_line(f"{task.id} {task.title or ''}"),
        "location": one_line(", ".join(filter(None, [task.asset, state.site.location_of(task)]))),
        "description": lines("\n".join(details)),
    }
    span = (record.marks[-1].at if record.started else assignment.likely_start, assignment.likely_finish)
    return _entry(state, (task.id, technician), span, texts, confirmed=bool(record.order or record.started))


def _time_off(state: SiteState, promise: TimeOff) -> Event:
    texts = {"summary": one_line(f"{'Leave' if promise.kind == 'leave' else 'Time off'}: {promise.id}")}
    return _entry(state, (subject_of(promise.technician, promise.id),), promise.span, texts, confirmed=True)


def _entry(state: SiteState, key: tuple[str, ...], span: Span, texts: dict[str, str], *, confirmed: bool) -> Event:
    site, schedule = state.site, state.schedule

    def instant(minutes: float) -> datetime:
        return datetime.fromisoformat(site.clock.text(minutes)).astimezone(UTC)

    event = Event()
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_URL, repr((site.name, site.origin.timestamp(), *key)))))
    # A client keeps the old time unless this rises. The version covers changes of plan, and the seconds cover drift.
    event.add("sequence", schedule.version + max(0, int(schedule.timed_at / SECOND)))
    event.add("dtstamp", instant(schedule.timed_at))
    event.add("dtstart", instant(span[0]))
    event.add("dtend", max(instant(span[1]), instant(span[0]) + timedelta(seconds=1)))
    event.add("status", "CONFIRMED" if confirmed else "TENTATIVE")
    for field, text in texts.items():
        if text:
            event.add(field, _Text(text))
    return event
