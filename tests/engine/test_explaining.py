"""Why a task is where it is."""

import pytest

from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine.solver import Alternative, Problem, Wait


@pytest.mark.parametrize(
    ("fields", "technician", "wait"),
    [
        ({}, "T2", None),
        ({"release": 5}, "T2", Wait("release")),
        ({"release": 5, "after": "first"}, "T2", Wait("predecessor", None, "first")),
        ({"release": 5}, "T1", Wait("technician", "T1", "first")),
        ({"equipment": {"crane": 1}}, "T2", Wait("equipment", "crane", "first")),
        ({"release": 5}, "night", Wait("shift", "night")),
        ({"pin": {"start": 90}}, "T1", Wait("pin")),
    ],
)
def test_a_task_waits_for_whatever_ends_last(fields, technician, wait):
    technicians = [{"id": "T1"}, {"id": "T2"}, {"id": "night", "shifts": [{"from": "22:00", "to": "06:00"}]}]
    tasks = [{"id": "first", "duration": 60, "equipment": {"crane": 1}}, {"id": "A", "duration": 5} | fields]
    problem = Problem(site_of(technicians=technicians, equipment=[{"id": "crane"}], tasks=tasks), Situation())
    plan = (Step(task="first", technicians=("T1",)), Step(task="A", technicians=(technician,)))
    assert problem.explain(plan, "A").waits_for == wait


def test_the_other_crews_are_listed_cheapest_first_with_the_price_of_reassigning():
    technicians = [{"id": f"T{pace}", "skills": {"any": {"pace": pace}}} for pace in (3, 1, 2)] + [{"id": "unable"}]
    site = site_of(technicians=technicians, tasks=[{"id": "A", "skill": "any", "duration": 60, "due": 60}])
    explanation = Problem(site, Situation(held={"A": ("T1",)})).explain((Step(task="A", technicians=("T1",)),), "A")
    assert explanation.able == ("T3", "T1", "T2")
    assert explanation.alternatives == (Alternative(("T2",), 80, 120), Alternative(("T3",), 140, 180))
