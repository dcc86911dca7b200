"""Who holds which skill at which level, and the changes of level that await a manager."""

from collections.abc import Iterator
from typing import Literal

from fastapi import Request
from pydantic import Field

from wrenchtime.domain.fields import Id, Input, Record
from wrenchtime.domain.technicians import AUTONOMOUS, Technician
from wrenchtime.intake.access import READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import read_model
from wrenchtime.intake.center import center_of, envelope, now_at
from wrenchtime.intake.openapi import body_of
from wrenchtime.ledger import levels
from wrenchtime.ledger.inputs import LevelDecision
from wrenchtime.ledger.people import Levels
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread

router = guarded_router("skills")


class Level(Record):
    confirmed: float = Field(description="What the planner goes by.")
    estimated: float = Field(description="After practice and fading.")
    until: str | None = Field(None, exclude_if=lambda given: not given, description="When its certificate runs out.")


class Row(Record):
    id: str
    name: str | None
    skills: dict[str, Level]


class Suggested(Level):
    id: str
    technician: str
    skill: str
    level: int
    since: str


class SoleHolder(Record):
    skill: str
    technician: str
    text: str


class Skills(Record):
    site: str
    skills: tuple[str, ...]
    technicians: tuple[Row, ...]
    suggestions: tuple[Suggested, ...]
    dismissed: tuple[Suggested, ...] = Field(description="They can still be confirmed.")
    warnings: tuple[SoleHolder, ...]


class Signature(Input):
    by: Id | None = None


class Decided(Record):
    id: str
    technician: str
    skill: str
    level: int
    status: Literal["confirmed", "dismissed"]


@router.get("/sites/{site}/skills", summary="The skill matrix, and suggested levels", openapi_extra=open_to(*READERS))
async def get_skills(request: Request, site: str) -> Skills:
    center = center_of(request)
    await center.catch_up((await center.file(site)).site)
    state = await center.state(site, "levels")
    return await in_thread(lambda: skills_view(state, now_at(state.site)))


@router.post(
    "/sites/{site}/skills/suggestions/{suggestion}/confirm",
    summary="Confirm a suggested level, so that the planner goes by it",
    openapi_extra=open_to("manager") | body_of(Signature, example={}),
)
async def confirm(request: Request, site: str, suggestion: str) -> Decided:
    return await _decide(request, site, suggestion, confirms=True)


@router.post(
    "/sites/{site}/skills/suggestions/{suggestion}/dismiss",
    summary="Dismiss a suggested level",
    openapi_extra=open_to("manager") | body_of(Signature, example={}),
)
async def dismiss(request: Request, site: str, suggestion: str) -> Decided:
    return await _decide(request, site, suggestion, confirms=False)


def skills_view(state: SiteState, now: float) -> Skills:
    rows = {each.id: _row(state, each, now) for each in state.site.technicians}
    skills = sorted({skill for row in rows.values() for skill in row.skills})
    return Skills(
        site=state.site.name,
        skills=tuple(skills),
        technicians=tuple(rows.values()),
        suggestions=tuple(_suggestions(state, rows, dismissed=False)),
        dismissed=tuple(_suggestions(state, rows, dismissed=True)),
        warnings=tuple(_sole_holders(skills, rows)),
    )


async def _decide(request: Request, site: str, suggestion: str, *, confirms: bool) -> Decided:
    center = center_of(request)
    latest, signature = (await center.file(site)).site, await read_model(request, Signature)
    by = caller_of(request).signature(signature.by)
    decision = LevelDecision(kind="level", suggestion=suggestion, confirms=confirms, by=by, **envelope(latest))
    return Decided(**await center.ask(latest, decision))


def _row(state: SiteState, technician: Technician, now: float) -> Row:
    standings = state.levels.get(technician.id, Levels()).skills

    def level(skill: str) -> Level:
        confirmed = levels.confirmed_level(technician, skill, standings.get(skill))
        estimated = levels.estimate_at(technician, standings[skill], now) if skill in standings else confirmed
        until = technician.skills[skill].until
        ends = None if until is None else state.site.clock.text(until)
        return Level(confirmed=confirmed, estimated=round(estimated, 3), until=ends)

    return Row(id=technician.id, name=technician.name, skills={skill: level(skill) for skill in technician.skills})


def _suggestions(state: SiteState, rows: dict[str, Row], *, dismissed: bool) -> Iterator[Suggested]:
    for name, row in rows.items():
        for skill, standing in state.levels.get(name, Levels()).skills.items():
            if (each := standing.suggestion) and each.dismissed == dismissed:
                since, cell = state.site.clock.text(each.since), dict(row.skills[skill])
                yield Suggested(id=each.id, technician=name, skill=skill, level=each.level, since=since, **cell)


def _sole_holders(skills: list[str], rows: dict[str, Row]) -> Iterator[SoleHolder]:
    """A trainee does not count, as they cannot stand in."""
    for skill in skills:
        able = [name for name, row in rows.items() if skill in row.skills and row.skills[skill].confirmed >= AUTONOMOUS]
        if len(able) == 1:
            yield SoleHolder(skill=skill, technician=able[0], text=f"only {able[0]} can do {skill} work alone")
