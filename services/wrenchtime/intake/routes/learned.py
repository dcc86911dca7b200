"""What a site has learned from its own work: paces, usual durations and how often things break."""

from collections import defaultdict
from collections.abc import Iterator

from fastapi import Request
from pydantic import Field

from wrenchtime.domain.fields import Record
from wrenchtime.domain.times import DAY
from wrenchtime.intake.access import READERS, guarded_router, open_to
from wrenchtime.intake.center import center_of, now_at
from wrenchtime.ledger.experience import Expected
from wrenchtime.ledger.forecast import forecast
from wrenchtime.ledger.learning import duration_factor
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread

router = guarded_router("learning")


class LearnedPace(Record):
    technician: str
    skill: str
    stated: float
    learned: float
    completions: int


class LearnedDuration(Record):
    kind: str
    skill: str | None
    job: str | None = Field(description="A title, or else an asset. With none, all work of the kind and skill.")
    factor: float = Field(description="What its estimates are multiplied by.")
    completions: int


class BreakdownRate(Record):
    skill: str | None
    per_day: float
    mean_duration: float


class Learned(Record):
    """It is kept up to date even where the policy says not to use it."""

    learn: bool = Field(description="Whether plans use the paces and durations.")
    look_ahead: bool = Field(description="Whether plans and promises allow for the breakdowns.")
    paces: tuple[LearnedPace, ...]
    durations: tuple[LearnedDuration, ...]
    breakdowns: tuple[BreakdownRate, ...]


@router.get("/sites/{site}/learned", summary="What the site has learned", openapi_extra=open_to(*READERS))
async def get_learned(request: Request, site: str) -> Learned:
    center = center_of(request)
    await center.catch_up((await center.file(site)).site)
    state = await center.state(site, "open", "paces", "jobs")
    return await in_thread(lambda: learned_view(state, now_at(state.site)))


def learned_view(state: SiteState, now: float) -> Learned:
    jobs = sorted(
        state.jobs.values(), key=lambda job: (-job.belief.completions, job.kind, job.skill or "", job.name or "")
    )
    durations = (
        LearnedDuration(
            kind=job.kind,
            skill=job.skill,
            job=job.name,
            factor=round(duration_factor(state, job.kind, job.skill, job.name), 3),
            completions=job.belief.completions,
        )
        for job in jobs
    )
    return Learned(
        learn=state.site.policy.learn,
        look_ahead=state.site.policy.look_ahead,
        paces=tuple(_paces(state)),
        durations=tuple(durations),
        breakdowns=tuple(_rates(state, now)),
    )


def _paces(state: SiteState) -> Iterator[LearnedPace]:
    for technician in (each for each in state.site.technicians if each.id in state.paces):
        for skill, belief in state.paces[technician.id].skills.items():
            stated = technician.pace(skill).mean
            yield LearnedPace(
                technician=technician.id,
                skill=skill,
                stated=round(stated, 3),
                learned=round(stated * belief.factor, 3),
                completions=belief.completions,
            )


def _rates(state: SiteState, now: float) -> Iterator[BreakdownRate]:
    by_skill: dict[str | None, list[Expected]] = defaultdict(list)
    for each in forecast(state, now):
        by_skill[each.breakdown.skill].append(each)
    for skill, expected in by_skill.items():
        rate, work = (
            sum(each.rate for each in expected),
            sum(each.rate * each.breakdown.duration.mean for each in expected),
        )
        yield BreakdownRate(skill=skill, per_day=round(rate * DAY, 4), mean_duration=round(work / rate, 1))
