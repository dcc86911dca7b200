"""Replays keep a plant's rules, whatever the strategy."""

from itertools import product

import pytest

from benchmarks.generated_plant import real_plant
from benchmarks.replay_weeks import MONDAY
from tests.replay.test_replay import KINDS, replay, stints
from tests.support.generated_sites import site_of
from wrenchtime.domain import read_site, spans

DAYS = [{"from": "08:00", "to": "16:00"}]
JOB = {"id": "A", "duration": 60}
BREAKDOWN = JOB | {"kind": "corrective", "weight": 10}
CASES = {
    "hold": ({"tasks": [JOB | {"hold": "permit"}, {"id": "B", "duration": 5, "after": "A"}]}, [], {"unfinished": 2}),
    "parts": (
        {"parts": [{"id": "seal", "deliveries": [{"at": 90, "quantity": 1}]}], "tasks": [JOB | {"parts": {"seal": 1}}]},
        [("A", "T1", 90, 150)],
        {},
    ),
    "same crew": (
        {
            "technicians": [{"id": "T1"}, {"id": "T2", "skills": ["s"]}],
            "tasks": [JOB | {"skill": "s"}, {"id": "B", "duration": 5, "after": [{"task": "A", "same_crew": True}]}],
        },
        [("A", "T2", 0, 60), ("B", "T2", 60, 65)],
        {},
    ),
    "handover": (
        {
            "technicians": [{"id": "T1", "shifts": DAYS}, {"id": "T2", "shifts": [{"from": "16:00", "to": "24:00"}]}],
            "tasks": [{"id": "A", "duration": 600, "actual": 660, "handover": 15, "due": 600}],
        },
        [("A", "T1", 0, 480), ("A", "T2", 480, 675)],
        {"reassigned": 0, "labour": 675},
    ),
    "stay on": (
        {"technicians": [{"id": "T1", "shifts": DAYS, "stay_on": 45}], "tasks": [JOB | {"actual": 510}]},
        [("A", "T1", 0, 510)],
        {"overtime": 30},
    ),
    "on call": (
        {
            "technicians": [{"id": "T1", "shifts": DAYS, "on_call": {"notice": 45, "cost": 300}}],
            "tasks": [BREAKDOWN | {"reported": 600}],
        },
        [("A", "T1", 645, 705)],
        {"call_outs": 1, "cost": 750},
    ),
    "certificate": (
        {
            "technicians": [{"id": "T1", "skills": {"s": {"until": 30}}}, {"id": "T2", "skills": {"s": {"pace": 2}}}],
            "tasks": [JOB | {"skill": "s"}],
        },
        [("A", "T2", 0, 120)],
        {},
    ),
    "open when down": (
        {
            "assets": [
                {
                    "id": "line",
                    "access": [{"from": "22:00", "to": "23:00"}],
                    "open_when_down": True,
                    "downtime_cost": 2,
                },
                {"id": "pump", "parent": "line"},
            ],
            "tasks": [BREAKDOWN | {"asset": "line"}],
        },
        [("A", "T1", 0, 60)],
        {"downtime": 120, "cost": 120},
    ),
}


# The papers' methods call nobody in, and kangaroo gives up on work that is surely late.
@pytest.mark.parametrize(
    ("case", "strategy"),
    [each for each in product(CASES, KINDS) if each[1] != "kangaroo" or each[0] not in ("on call", "handover")],
)
def test_a_rule_holds_on_the_floor(case, strategy):
    sections, expected, totals = CASES[case]

    outcome = replay(site_of(**{"technicians": [{"id": "T1"}]} | sections), strategy)

    assert stints(outcome) == expected
    assert outcome.totals.model_dump().items() >= totals.items()


@pytest.mark.parametrize("strategy", ["proactive", "atc"])
def test_a_plant_with_every_rule_is_worked_within_its_hours_routes_and_links(strategy):
    site = read_site(real_plant(12, 30), now=MONDAY)
    tasks = {task.id: task for task in site.tasks}

    outcome = replay(site, strategy)

    finish = {each.task: each.finish for each in outcome.executed}
    assert all("held" in each.reason for each in outcome.unfinished)
    assert len(finish) + len(outcome.unfinished) == len(tasks)
    last = {}
    for each in outcome.executed:
        task, moment = tasks[each.task], (each.start, each.start + 0.01)
        assert all(finish[before] <= each.start + 1e-5 for before in task.predecessors)
        for technician in map(site.technician_by_id.get, each.technicians):
            assert spans.union([*site.working_time(technician, moment), *site.on_call_time(technician, moment)])
            free, place = last.get(technician.id, (0, technician.base))
            assert each.start >= free + site.routes.minutes(place, site.location_of(task)) - 0.02
            last[technician.id] = each.finish, site.location_of(task) or place
