"""Reads a site file, alone or as an update to the one before."""

from collections.abc import Callable, Collection, Iterator
from datetime import UTC, datetime
from itertools import islice
from typing import Any, TypeVar

from pydantic import ValidationError

from wrenchtime.domain.connections import check_connections
from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.errors import Fault, InputError, faults_of, place_in, shown, suggestion
from wrenchtime.domain.references import check_site
from wrenchtime.domain.site import CONNECTIONS, PLAN_FORMS, Site, folded
from wrenchtime.domain.spellings import respelled
from wrenchtime.domain.technicians import AUTONOMOUS
from wrenchtime.domain.times import Clock, Reading, parse_instant, parse_zone

T = TypeVar("T")

_KEPT_SECTIONS = (
    *("holidays", "technicians", "equipment", "assets", "routines", "projects", "travel", "policy"),
    *("title", "shift_types", "office_hours", "parts"),
    *CONNECTIONS,
)


def read_site(content: bytes | str | dict[str, Any], *, now: datetime, name: str = "site") -> Site:
    """Reads and checks a site file: JSON, YAML, or the values that they hold.

    `now` is the origin and `name` the name of a site that gives none. Raises `InputError`.
    """
    document = content if isinstance(content, dict) else parse_document(content)
    site = parse_site(document, now=now, name=name)
    require_sound(site, document)
    return site


def parse_site(document: Any, *, now: datetime, name: str, before: Site | None = None) -> Site:
    """A site whose ids are still unchecked. It keeps the origin of `before`, and what it leaves out of it."""
    if not isinstance(document, dict):
        raise InputError(
            Fault("the document", f'must be an object with "technicians" and "tasks", not {shown(document)}')
        )
    document = {key: value for key, value in document.items() if value is not None and key != "$schema"}
    zone = _field(document, "timezone", parse_zone) or (before.clock.zone if before else parse_zone("UTC"))
    stated_origin = _field(document, "origin", lambda value: parse_instant(value, zone))
    origin = before.clock.origin if before else stated_origin or now.astimezone(UTC).replace(microsecond=0)
    clock = Clock(origin, zone)
    reading = Reading(clock, zero=clock.minutes(stated_origin or origin))
    try:
        site = Site.model_validate(
            {"site": name} | document | {"origin": origin, "timezone": zone.key}, context=reading
        )
    except ValidationError as error:
        raise InputError(*map(_without_plan_form, faults_of(error, document))) from None
    return respelled(_with_kept_sections(site, before) if before else site)


def require_sound(site: Site, document: Any, earlier_tasks: Collection[str] = ()) -> None:
    """A section that the document leaves out is kept as it was, even if it names what has since gone."""
    found = [*check_site(site, earlier_tasks), *check_connections(site)]
    # An option that is given as the plan brings its own `time_off`.
    given = {"time_off", *(name for name, section in document.items() if section is not None)}
    in_shifts = ("rota", "roster") if "shift_types" in given else ()
    if findings := [(path, cause) for path, cause in found if path[0] in given or path[-1] in in_shifts]:
        whole = site.model_dump(mode="json", exclude={"tasks", "plan"}) | document
        raise InputError(*(Fault(place_in(whole, path), cause) for path, cause in findings))


def doubts_about(site: Site) -> list[str]:
    """What is allowed but looks like a slip: an asset or a place that is not listed, or a URL from an export."""
    unlisted = {task.asset: task.id for task in site.tasks if task.asset and not site.asset_of(task)}
    assets = (
        f"{task}: asset {shown(asset)} is not among the assets, so it has weight 1{suggestion(asset, site.asset_by_id)}"
        for asset, task in list(unlisted.items())[: 20 if site.assets else 0]
    )
    hidden = (channel.id for channel in site.channels if channel.is_hidden)
    channels = (f"the channel {name} has a hidden url, and delivers nothing without it" for name in hidden)
    return [*assets, *_off_the_map(site), *islice(_without_effect(site), 20), *channels]


def _off_the_map(site: Site) -> list[str]:
    known = {place for leg in site.travel for place in (leg.start, leg.end)}
    places = {site.location_of(task): task.id for task in site.tasks if known and task.status == "open"}
    places |= {technician.base: technician.id for technician in site.technicians if known}
    return [
        f'{name}: {shown(place)} is not in "travel", so getting there takes no time{suggestion(place, known)}'
        for place, name in [each for each in places.items() if each[0] not in known][:20]
        if place
    ]


def _without_effect(site: Site) -> Iterator[str]:
    for asset in site.assets:
        if asset.wait and not any(each.access for each in site.lineage(asset.id)):
            yield f'{asset.id}: "wait" has no effect without "access" windows'
    spelled: dict[str, str] = {}
    for asset in site.assets:
        if (twin := spelled.setdefault(folded(asset.id), asset.id)) != asset.id:
            yield f"the assets {shown(twin)} and {shown(asset.id)} differ only in case, and count as two"
    for task in site.tasks:
        if task.hold_until is not None and not task.hold and task.status == "open":
            yield f'{task.id}: "hold_until" has no effect without "hold"'
        if task.status == "open" and (asset_of := site.asset_of(task)) and asset_of.retired:
            yield f"{task.id}: its asset {shown(task.asset)} is retired"
        if not task.needs_access and task.takes_asset_down and not task.emergency and task.status == "open":
            yield f'{task.id}: it stops its asset, but with "needs_access: false" it may do so at any time'
        if task.needs and not task.modes and task.level != AUTONOMOUS and task.status == "open":
            yield f'{task.id}: "level" has no effect beside "needs"; give each need its own'


def _field(document: dict[str, Any], name: str, parse: Callable[[Any], T]) -> T | None:
    try:
        return parse(document[name]) if name in document else None
    except ValueError as error:
        raise InputError(Fault(name, str(error))) from None


def _without_plan_form(fault: Fault) -> Fault:
    """Drops the tag by which pydantic tells the two forms of `plan` apart."""
    place = fault.place
    for form in PLAN_FORMS:
        place = place.replace(f"plan.{form}", "plan", 1)
    return Fault(place, fault.cause)


def _with_kept_sections(site: Site, before: Site) -> Site:
    sections = {name: getattr(site if name in site.model_fields_set else before, name) for name in _KEPT_SECTIONS}
    earlier = {channel.id: channel for channel in before.channels}
    sections["channels"] = tuple(
        channel.with_secrets_of(earlier[channel.id]) if channel.id in earlier else channel
        for channel in sections["channels"]
    )
    return site.with_(**sections, plan=(), time_off=())
