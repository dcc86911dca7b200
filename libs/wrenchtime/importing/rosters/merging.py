"""What a roster does to a site's technicians: weekly shifts, a rota or dates, with their skills and leave."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from itertools import groupby
from typing import Any

from pydantic import ValidationError

from wrenchtime.domain.calendars import WEEKDAYS, ShiftHours
from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.technicians import AUTONOMOUS
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.report import some_of
from wrenchtime.importing.rosters.codes import Duty
from wrenchtime.importing.rosters.duties import When
from wrenchtime.importing.rosters.rows import Person, read_roster
from wrenchtime.importing.target import Merged, Target

_HOURS_FIELDS = frozenset({"from", "shift", "days", "date", *WEEKDAYS})
_PATTERNS = ("shifts", "rota")
_DAYS_KEPT = 400
"""How far back a technician's roster reaches, from its last date."""
_ONE_DAY = timedelta(days=1)


def import_roster(columns: Columns, target: Target) -> Merged:
    """It replaces skills and hours, and adds absences. Paces, and people whom it omits, are kept."""
    if target.foreign_zone:
        raise InputError(Fault("the time zone", f"must be the site's own for a roster, which is {shown(target.zone)}"))
    people, types = read_roster(columns, target)
    findings, cycle = columns.findings, _cycle(people, columns, target)
    gives_hours = bool(columns.grid.columns or _HOURS_FIELDS & columns.chosen.keys())
    technicians = dict(target.technicians)
    for name, person in people.items():
        technician = technicians[name] = dict(technicians.get(name, {"id": name}))
        technician |= {"name": person.name} if person.name else {}
        _set_skills(technician, person)
        _set_hours(technician, person, cycle)
        _set_dates(technician, person, target)
        if gives_hours and not _has_hours(technician):
            technician["roster"] = {}

    if idle := [name for name in people if technicians[name].get("roster") == {} and not _has_hours(technicians[name])]:
        findings.warn(f"With no shift on any day, a technician is never at work: {some_of(idle)}")
    if tireless := [name for name in people if not _has_hours(technicians[name]) and "roster" not in technicians[name]]:
        findings.warn(f"With no shift, a technician is always at work: {some_of(tireless)}")
    if absent := [name for name in technicians if name not in people]:
        findings.warn(f"Technicians of the site who are not in this file are kept: {some_of(absent)}")
    if not target.zone and any(person.shifts or person.duties for person in people.values()):
        findings.doubt("No time zone is given for the shifts", "They are in UTC", "timezone", ())
    others = {"shift_types": (target.document.get("shift_types") or {}) | types} if types else {}
    return Merged("technicians", technicians, list(people), {"technicians": len(people)}, others)


def _has_hours(technician: dict[str, Any]) -> bool:
    return any(technician.get(name) for name in (*_PATTERNS, "roster", "on_call"))


def _cycle(people: dict[str, Person], columns: Columns, target: Target) -> tuple[range, date | None]:
    """The places of a pattern that repeats, and its first date unless it is one week."""
    places = [when for person in people.values() for when, _ in person.duties if isinstance(when, int)]
    first, last, by_weekday = min(places, default=0), max(places, default=0), columns.grid.by_weekday
    by_weekday = by_weekday or not columns.grid.columns
    cycle = range(first, first + 7 * ((last - first) // 7 + 1) if by_weekday else last + 1)
    if not places or (by_weekday and len(cycle) == 7):
        return cycle, None
    filed = (each.rota for each in target.site.technicians if each.id in people and each.rota)
    start = columns.options.start or next((rota.start for rota in filed if len(rota.days) == len(cycle)), None)
    day = start or target.today
    day -= timedelta(days=(day.weekday() - first) % 7 if by_weekday else 0)
    if start is None:
        question = f"The rota of {len(cycle)} days does not give its first date"
        columns.findings.doubt(question, f"It begins on {day}", "start", (), day.isoformat())
    return cycle, day


def _by_day(person: Person) -> dict[When, Duty]:
    """Two rows for one day make a split shift, unless they overlap: then the later row counts."""
    duties: dict[When, Duty] = {}
    for when, duty in person.duties:
        before = duties.get(when, Duty())
        duties[when] = duty if duty.hours or duty.away else before
        if before.hours and duty.hours:
            both = sorted((*before.hours, *duty.hours), key=lambda hours: hours["from"])
            if both[0]["from"] < both[0]["to"] <= both[1]["from"]:
                duties[when] = Duty(tuple(both))
    return duties


def _shift_of(duty: Duty) -> str | dict[str, Any] | None:
    if not duty.hours or duty.code:
        return duty.code
    try:
        ShiftHours.model_validate(duty.window)
    except ValidationError:
        return dict(duty.hours[0])
    return dict(duty.window)


def _set_skills(technician: dict[str, Any], person: Person) -> None:
    held = technician.get("skills")
    kept = {skill: each for skill, each in held.items() if isinstance(each, dict)} if isinstance(held, dict) else {}
    if person.skills:
        technician["skills"] = {skill: kept.get(skill, {}) | {"level": level} for skill, level in person.skills.items()}
    elif person.role and not held:
        technician["skills"] = {person.role: {"level": AUTONOMOUS}}


def _set_hours(technician: dict[str, Any], person: Person, cycle: tuple[range, date | None]) -> None:
    (places, start), pattern = cycle, {"shifts": list(person.shifts)}
    duties = [(when, duty) for when, duty in person.duties if isinstance(when, int)]
    if start and any(duty.hours for _, duty in duties):
        by_day = _by_day(person)
        days = [_shift_of(by_day.get(place, Duty())) for place in places]
        technician.pop("shifts", None)
        technician["rota"] = {"start": start.isoformat(), "days": days}
    elif duties or person.shifts:
        weekly: dict[str, dict[str, Any]] = defaultdict(lambda: {"days": []})
        for place, duty in sorted(duties, key=lambda each: each[0] % 7):
            for hours in duty.hours:
                shift = weekly[repr(hours)]
                shift |= hours | {"days": list(dict.fromkeys([*shift["days"], WEEKDAYS[place % 7]]))}
        pattern["shifts"] += weekly.values()
        technician.pop("rota", None)
        technician |= pattern
        if not pattern["shifts"]:
            del technician["shifts"]
    if technician.get("roster") == {} and _has_hours(technician):
        del technician["roster"]


def _set_dates(technician: dict[str, Any], person: Person, target: Target) -> None:
    dated = {when: duty for when, duty in _by_day(person).items() if isinstance(when, date)}
    earlier = list(technician.get("absences") or ())
    if dated:
        roster = {str(day): shift for day, shift in (technician.get("roster") or {}).items()}
        roster |= {day.isoformat(): _shift_of(duty) for day, duty in dated.items()}
        oldest = (max(dated) - timedelta(days=_DAYS_KEPT)).isoformat()
        technician["roster"] = {day: roster[day] for day in sorted(roster) if day >= min(oldest, str(min(dated)))}
        earlier = [each for each in earlier if not _is_restated(each, dated, target)]
    absences = {
        tuple(target.instant_of(each.get(end)) for end in ("from", "to")): each
        for each in reversed([*earlier, *person.absences, *_leave(dated)])
    }
    if absences or "absences" in technician:
        technician["absences"] = list(reversed(absences.values()))


def _leave(dated: dict[date, Duty]) -> list[dict[str, str]]:
    """Each run of days away. It begins once the night shift before it has ended."""
    days = sorted(day for day, duty in dated.items() if duty.away)
    absences = []
    for _, run in groupby(enumerate(days), lambda each: each[1].toordinal() - each[0]):
        first, *_, last = [day for _, day in run] * 2
        before = dated.get(first - _ONE_DAY, Duty())
        overnight = before.hours and "24:00" > before.window["to"] <= before.window["from"]
        absences.append(
            {"from": f"{first} {before.window['to'] if overnight else '00:00'}", "to": f"{last + _ONE_DAY} 00:00"}
        )
    return absences


def _is_restated(absence: dict[str, Any], dated: dict[date, Duty], target: Target) -> bool:
    """Whether it is whole days on each of which the newer roster has them at work or away."""
    start, end = (target.instant_of(absence.get(edge)) for edge in ("from", "to"))
    if not isinstance(start, datetime) or not isinstance(end, datetime):
        return False
    start, end = (each.astimezone(target.site.clock.zone) for each in (start, end))
    days = [start.date() + timedelta(days=count) for count in range((end.date() - start.date()).days)]
    return bool(days) and not (end.hour or end.minute) and all(day in dated for day in days)
