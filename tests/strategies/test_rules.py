"""The dispatch rules, and every strategy's plans."""

import pytest

from tests.support.feasibility import violations
from tests.support.generated_sites import generated_site, site_of
from wrenchtime import engine
from wrenchtime.replay.strategy import plan_by
from wrenchtime.strategies.catalogue import METHODS, PARALLEL_RULES
from wrenchtime.strategies.dispatch import Opening, apparent_tardiness_cost, own_choice
from wrenchtime.strategies.parallel import network

ONE = [{"id": "X"}]
TASKS = [
    {"id": "A", "duration": [10, 20, 40, 50], "asset": "rotor"},
    {"id": "B", "duration": 20, "asset": "rotor", "after": ["A"]},
    {"id": "C", "duration": 5, "asset": "rotor", "after": ["A"]},
    {"id": "D", "duration": 15, "asset": "rotor", "after": ["B"]},
    {"id": "E", "duration": 40, "asset": "pump", "due": 35},
    {"id": "F", "duration": 25, "asset": "fan", "due": 500, "equipment": {"bench": 1}},
]
PROJECTS = site_of(technicians=ONE, equipment=[{"id": "bench"}], tasks=TASKS)


def started(site, strategy):
    return [(each.task, *each.technicians) for each in plan_by(site, strategy).options[0].assignments]


def test_priority_takes_the_heaviest_then_the_earliest_due_whoever_is_faster():
    team = [{"id": "slow", "skills": {"s": {"pace": 2}}}, {"id": "fast", "skills": ["s"]}]
    tasks = [("A", 1, 10), ("B", 5, 900), ("C", 5, 800)]
    site = site_of(
        technicians=team, tasks=[{"id": n, "weight": w, "due": d, "skill": "s", "duration": 60} for n, w, d in tasks]
    )
    assert dict(started(site, "priority")) == {"C": "slow", "B": "fast", "A": "fast"}


def test_atc_and_equation_7_by_their_formulas():
    opening = Opening(PROJECTS.tasks[0], ("X",), seniority=0, weight=6, time_left=300, work=60, least_work=30)
    assert apparent_tardiness_cost(opening)[0] == pytest.approx(0.1 * 0.367879 * 0.25, rel=1e-5)
    assert own_choice(opening)[1] == 1
    assert own_choice(opening._replace(time_left=-60))[1] == 6


def test_a_technician_prefers_a_light_task_that_is_nearly_due_to_a_heavy_one_far_off():
    tasks = [{"id": "far", "weight": 5, "due": 600, "duration": 60}, {"id": "near", "due": 60, "duration": 60}]
    assert started(site_of(technicians=ONE, tasks=tasks), "own-choice")[0] == ("near", "X")


def test_the_critical_path_of_a_project():
    found = network(PROJECTS)
    assert [(found[name].early_start, found[name].late_finish, found[name].slack) for name in "ABCD"] == [
        (0, 30, 0),
        (30, 50, 0),
        (30, 65, 30),
        (50, 65, 0),
    ]
    assert (found["A"].successors, found["A"].all_successors, found["A"].project_length) == (2, 3, 65)


@pytest.mark.parametrize(
    ("rule", "order"),
    {
        "est": "AEFBCD",
        "eft": "FACEBD",
        "lst": "EABDCF",
        "lft": "AEBCDF",
        "minslk": "EABDCF",
        "maxslk": "FACBDE",
        "spt": "FACBDE",
        "lpt": "EAFBDC",
        "lis": "EFACBD",
        "mis": "ABCDEF",
        "mts": "ABCDEF",
        "grd": "FEABDC",
        "sasp": "FEACBD",
        "lalp": "ABDECF",
        "grpw": "AEBFDC",
        "lrpw": "FEACBD",
    }.items(),
)
def test_each_rule_of_the_parallel_scheme(rule, order):
    assert "".join(task for task, _ in started(PROJECTS, f"parallel-{rule}")) == order


def test_the_parallel_scheme_keeps_the_best_of_its_sixteen_rules():
    site = generated_site(2, tasks=16, features=["estimates", "crews", "after", "equipment"])
    costs = [plan_by(site, rule).options[0].scores.cost for rule in PARALLEL_RULES]
    assert len(costs) == 16
    assert plan_by(site, "parallel").options[0].scores.cost == min(costs) < max(costs)


@pytest.mark.parametrize("strategy", [*METHODS, "priority", "atc", "own-choice", "parallel-lst"])
def test_every_strategy_plans_awkward_sites_in_full_and_within_the_rules(strategy):
    for site in map(generated_site, range(4)):
        for option in plan_by(site, strategy).options:
            assert not violations(site, option)
            assert len(option.unplanned) == len(engine.plan(site, iterations=0).options[0].unplanned)
