"""Room for breakdowns, and promises that allow for them."""

from datetime import datetime

import numpy as np
import pytest

from tests.support.day import DAY_SHIFT, Day
from tests.support.generated_sites import generated_site, site_of
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine.solver import Problem
from wrenchtime.ledger.experience import Breakdown, Expected
from wrenchtime.ledger.outputs import Candidates
from wrenchtime.live.evaluation import evaluate
from wrenchtime.live.futures import Futures
from wrenchtime.live.rollout import Rollout

TEAM = [
    {"id": "expert", "skills": ["mechanical", "electrical"]},
    {"id": "fitter", "skills": {"mechanical": {"pace": 1.2}}},
]
PRESS = {"id": "press", "weight": 10, "mtbf": "4h", "defaults": {"skill": "electrical", "duration": 60}}
SERVICE = {"id": "A", "skill": "mechanical", "duration": 120, "release": "2026-03-03 08:00"}


def promised(day, promise):
    """In minutes from now."""
    return [day.state.site.clock.minutes(datetime.fromisoformat(promise[name])) - day.now for name in ("p50", "p90")]


@pytest.mark.parametrize(
    ("site", "chosen"),
    [({}, "expert"), ({"assets": [PRESS]}, "fitter"), ({"assets": [PRESS], "policy": {"look_ahead": False}}, "expert")],
)
def test_the_only_one_who_can_mend_what_is_likely_to_break_is_kept_free(site, chosen):
    day = Day(technicians=TEAM, tasks=[SERVICE], **site)
    assert day.crew("A") == chosen
    assert ("room for the breakdowns" in day.inquire("A")["reasons"]["technician"]) == (chosen == "fitter")
    assert day.schedule.scores.cost == 0


def test_room_is_not_kept_at_the_price_of_a_heavy_task_being_late():
    day = Day(technicians=TEAM, assets=[PRESS])
    day.report("breakdown.reported", task="B", skill="mechanical", duration=120, weight=10)
    assert day.slot("B") == "expert 08:00-10:00"


def test_promises_allow_for_breakdowns_only_where_they_can_get_in_the_way():
    team, tasks = [{"id": "T1", "skills": ["electrical"]}, {"id": "T2"}], []
    for name in ("T1", "T2"):
        tasks += [{"id": f"{name}-{n}", "duration": 60, "pin": {"technicians": [name]}} for n in range(6)]
    tasks.append({"id": "last", "duration": 10, "pin": {"technicians": ["T2"]}, "after": [f"T1-{n}" for n in range(6)]})
    day = Day(technicians=team, tasks=tasks, assets=[PRESS])
    ends = {
        name: max(
            (t for t in day.state.schedule.by_task.values() if t.task.startswith(name)), key=lambda t: t.likely_finish
        ).task
        for name in ("T1", "T2")
    }
    assert promised(day, day.inquire(ends["T2"])["promise"]) == pytest.approx([360, 360], abs=0.1)
    for task, undisturbed in ((ends["T1"], 360), ("last", 370)):
        p50, p90 = promised(day, day.inquire(task)["promise"])
        assert undisturbed + 59 < p50 < p90 < undisturbed + 400


def test_what_if_promises_allow_for_breakdowns_and_shifts():
    def promise(**site):
        day = Day(technicians=[TEAM[0] | {"shifts": DAY_SHIFT}], **site)
        request = day.event("task.requested", task="A", duration=60, release="2026-03-03 08:00")
        return promised(day, day.what_if(request)["options"][0]["promises"][0])

    assert promise() == pytest.approx([25 * 60, 25 * 60], abs=0.1)
    # About four breakdowns of an hour come in the night, and are mended first.
    assert 27 * 60 < promise(assets=[PRESS])[0] < 32 * 60


def expected(rate, **fields):
    usual = {"asset": None, "skill": None, "level": 2, "crew": 1, "weight": 5, "allowed": 30, "reported": 0}
    return (Expected(breakdown=Breakdown(duration=Estimate.exactly(30), **usual | fields), rate=rate),)


@pytest.mark.parametrize("best_only", [True, False])
def test_the_evaluator_recommends_the_plan_that_pays_least_once_breakdowns_come(best_only):
    other = {"id": "B", "duration": 100, "release": 5000}
    site = site_of(technicians=TEAM, tasks=[{"id": "A", "skill": "mechanical", "duration": 120, "due": 140}, other])
    plans = [
        (Step(task="A", technicians=(first,)), Step(task="B", technicians=("expert",)))
        for first in ("expert", "fitter")
    ]

    def options(forecast):
        fields = {"round": 1, "situation": Situation(), "current": (), "causes": ()}
        job = Candidates(site=site, plans=plans, expected=forecast, best_only=best_only, **fields)
        return [(each.id, each.recommended, each.scores.cost) for each in evaluate(job).options]

    assert options(())[0] == ("1", True, 0)
    assert options(expected(1 / 200, skill="electrical")) == [("1", True, 4), ("2", False, 0)][: 2 - best_only]
    assert options(expected(1e-5, skill="electrical"))[0] == ("1", True, 0)


def test_a_far_promise_is_slowed_by_the_share_that_breakdowns_take():
    tasks = [{"id": n, "duration": 30} for n in range(200)]
    day = Day(
        technicians=TEAM[:1], tasks=tasks, iterations=0, assets=[PRESS | {"mtbf": 40, "defaults": {"duration": 20}}]
    )
    last = day.state.schedule.option.assignments[-1].task
    assert promised(day, day.inquire(last)["promise"])[0] == pytest.approx(2 * 6000, rel=0.05)


@pytest.mark.parametrize("seed", range(6))
def test_breakdowns_only_ever_delay_the_work_of_awkward_sites(seed):
    problem = Problem(site := generated_site(seed), Situation())
    data, plan = problem.data, problem.fit((), insert=[task.id for task in site.tasks])
    calm, rough = (
        Rollout(data, Futures(data, each, 50, 20)).play(problem.timed(plan)) for each in ((), expected(1 / 30, crew=2))
    )
    assert (rough.finish >= calm.finish - 1e-3).all()
    assert rough.finish.sum() > calm.finish.sum()
    assert np.isfinite(rough.penalty).all()


def test_futures_bring_their_breakdowns_in_the_hours_that_usually_have_them():
    problem = Problem(generated_site(0), Situation())
    mornings = tuple(4.0 if hour % 24 < 6 else 0.0 for hour in range(168))
    forecast = tuple(each.model_copy(update={"by_hour": mornings}) for each in expected(1 / 600))

    times = Futures(problem.data, forecast, 200, 30).arrivals["at"]

    assert (times % 1440 < 360).mean() > 0.97
    assert times[:, -1].mean() == pytest.approx(30 * 600, rel=0.1)
