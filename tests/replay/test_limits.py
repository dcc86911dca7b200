"""What replays and the papers' methods make of the workforce fields."""

import pytest

from tests.support.generated_sites import site_of
from wrenchtime.domain.errors import InputError
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import plan_by, simulate

ONE = {"id": "T1", "skills": ["s"]}
JOB = {"id": "A", "duration": 60, "asset": "press"}
DATES = {"from": 0, "to": 600}
BEYOND_THE_FLOOR = {
    "needs": {"tasks": [JOB | {"needs": "s"}]},
    "modes": {"tasks": [JOB | {"modes": [{"crew": 1}]}]},
    "done": {"tasks": [JOB, {"id": "B", "duration": 5, "after": {"task": "A", "done": 0.5}}]},
    "access": {"assets": [{"id": "press", "access": [{"from": "06:00", "to": "09:00"}]}]},
    "travel": {"tasks": [JOB | {"location": "a"}], "travel": [{"from": "a", "to": "b", "minutes": 5}]},
    "learning": {"technicians": [ONE | {"learning": {"loss": 1}}]},
    "leave": {"technicians": [ONE | {"leave": [DATES | {"id": "x", "duration": 60}]}]},
    "wishes": {"technicians": [ONE | {"wishes": [{"id": "x", "choices": DATES}]}]},
    "fixed_teams": {"policy": {"fixed_teams": True}},
    "training": {"policy": {"training": True}},
}


@pytest.mark.parametrize("field", BEYOND_THE_FLOOR)
def test_a_field_that_cannot_be_honoured_is_refused_by_name(field):
    site = site_of(**{"technicians": [ONE], "tasks": [JOB]} | BEYOND_THE_FLOOR[field])

    with pytest.raises(InputError, match=f'"{field}".*a replay cannot honour'):
        simulate(Scenario(site))
    with pytest.raises(InputError, match=f'"{field}".*the strategy ect cannot honour'):
        plan_by(site, "ect")


@pytest.mark.parametrize("strategy", ["proactive", "atc", "kangaroo", "parallel-lst"])
def test_projects_wages_and_goals_simply_work(strategy):
    site = site_of(
        technicians=[ONE | {"hourly_cost": 50}],
        tasks=[JOB | {"project": "visit"}],
        projects=[{"id": "visit", "release": 100, "due": 130}],
        policy={"goals": {"labour_cost": {"target": 0, "limit": 100}}},
    )

    (executed,) = simulate(Scenario(site), strategy, iterations=200).executed

    assert (executed.start, executed.late_by) == (100, 30)
    if strategy != "proactive":
        assert plan_by(site, strategy).options[0].scores.desirability == 0.5


def test_a_replay_keeps_to_the_starts_that_levelling_holds_back():
    tasks = [{"id": name, "duration": 60, "due": 400, "pin": {"technicians": name}} for name in ("T1", "T2")]
    site = site_of(technicians=[{"id": "T1"}, {"id": "T2"}], tasks=tasks, policy={"objective": "levelling"})

    first, second = simulate(Scenario(site), iterations=500).executed

    assert (second.start >= first.finish - 1e-6, second.late_by) == (True, 0)
