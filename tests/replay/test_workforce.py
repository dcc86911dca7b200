"""Replays keep the workforce's rules, whatever the strategy."""

import pytest

from tests.replay.test_replay import KINDS, replay, stints
from tests.support.day import DAY_SHIFT
from tests.support.generated_sites import site_of
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import plan_by, simulate

ONE = {"id": "T1", "skills": ["s"]}
JOB = {"id": "A", "duration": 60, "asset": "press"}
WAY = [{"from": "a", "to": "b", "minutes": 10}]
CASES = {
    "needs": (
        {"technicians": [ONE, {"id": "T2", "skills": ["e"]}, {"id": "T3"}], "tasks": [JOB | {"needs": ["s", "e"]}]},
        [("A", "T1", "T2", 0, 60)],
    ),
    "modes": ({"tasks": [JOB | {"modes": [{"crew": 2, "duration": 20}, {"duration": 50}]}]}, [("A", "T1", 0, 50)]),
    "overlap": (
        {
            "technicians": [ONE, {"id": "T2", "skills": ["e"]}],
            "tasks": [
                JOB | {"skill": "s"},
                {"id": "B", "skill": "e", "duration": 5, "after": {"task": "A", "done": 0.5}},
            ],
        },
        [("A", "T1", 0, 60), ("B", "T2", 30, 60)],
    ),
    "access": (
        {"assets": [{"id": "press", "access": [{"from": "09:00", "to": "10:00"}]}], "tasks": [JOB | {"actual": 70}]},
        [("A", "T1", 60, 1510)],
    ),
    "wait": (
        {"assets": [{"id": "press", "access": [{"from": "15:00", "to": "16:00"}], "wait": 20}]},
        [("A", "T1", 20, 80)],
    ),
    "travel": (
        {
            "technicians": [ONE | {"base": "a"}],
            "tasks": [JOB | {"location": "b", "actual": 90}, {"id": "B", "duration": 5, "location": "a", "after": "A"}],
            "travel": WAY,
        },
        [("A", "T1", 10, 100), ("B", "T1", 110, 115)],
    ),
    "fixed teams": (
        {
            "technicians": [ONE | {"shifts": DAY_SHIFT}, {"id": "T2", "shifts": DAY_SHIFT}],
            "tasks": [JOB | {"crew": 2}, {"id": "B", "duration": 5, "skill": "s", "after": "A"}],
            "policy": {"fixed_teams": True},
        },
        [("A", "T1", "T2", 0, 60), ("B", "T1", 1440, 1445)],
    ),
    "leave": (
        {
            "technicians": [ONE | {"leave": [{"id": "x", "duration": 60, "from": 30, "to": 90}]}],
            "tasks": [JOB | {"release": 30}],
        },
        [("A", "T1", 90, 150)],
    ),
}


@pytest.mark.parametrize("strategy", KINDS)
@pytest.mark.parametrize("case", CASES)
def test_a_rule_holds_on_the_floor(case, strategy):
    sections, expected = CASES[case]

    assert stints(replay(site_of(**{"technicians": [ONE], "tasks": [JOB]} | sections), strategy)) == expected


@pytest.mark.parametrize("strategy", ["ect", "atc"])
@pytest.mark.parametrize("case", CASES)
def test_any_strategy_plans_a_site_with_that_rule(case, strategy):
    site = site_of(**{"technicians": [ONE], "tasks": [JOB]} | CASES[case][0])

    assert len(plan_by(site, strategy).options[0].assignments) == len(site.tasks)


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
