"""Carrying a plan onto a problem, with its pins and its work in progress."""

import pytest

from tests.support.generated_sites import generated_site, generated_situation, random_plan, site_of
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine import plan, score
from wrenchtime.engine.solver import Budget, Problem

STAFF = [{"id": "T1", "skills": ["welding"]}, {"id": "T2"}]


def steps(*pairs):
    return tuple(Step(task=task, technicians=(technician,)) for task, technician in pairs)


def test_steps_that_cannot_stand_are_dropped_with_those_that_wait_for_them():
    tasks = [
        {"id": "weld", "skill": "welding", "duration": 5},
        {"id": "paint", "duration": 5, "after": "weld"},
        {"id": "done", "duration": 5, "status": "done"},
        {"id": "check", "duration": 5, "after": "done"},
    ]
    given = steps(("weld", "T2"), ("paint", "T1"), ("done", "T1"), ("unknown", "T1"), ("check", "T1"))
    assert Problem(site_of(technicians=STAFF, tasks=tasks), Situation()).fit(given) == steps(("check", "T1"))


def test_only_the_missing_tasks_that_are_named_are_inserted():
    tasks = [{"id": name, "duration": 5} for name in "ABC"]
    fitted = Problem(site_of(technicians=STAFF, tasks=tasks), Situation()).fit(steps(("A", "T1")), insert=["B", "X"])
    assert fitted == steps(("A", "T1"), ("B", "T2"))


def test_started_work_never_moves_whoever_is_doing_it():
    tasks = [
        {"id": "urgent", "duration": 5, "due": 0, "weight": 1000, "pin": {"technicians": ["T2"]}},
        {"id": "weld", "skill": "welding", "duration": 60},
    ]
    problem = Problem(site_of(technicians=STAFF, tasks=tasks), Situation(underway={"weld": ("T2",)}))
    best = problem.search(steps(("urgent", "T2"), ("weld", "T1")), Budget(iterations=2000))[0]
    assert best == steps(("weld", "T2"), ("urgent", "T2"))


def test_started_work_goes_on_though_its_crew_has_no_hours_left():
    site = site_of(technicians=[{"id": "T", "absences": [{"from": 10}]}], tasks=[{"id": "A", "duration": 60}])
    (option,) = Problem(site, Situation(underway={"A": ("T",)})).evaluate([()])
    assert option.assignments[0].likely_finish == 60


@pytest.mark.parametrize(("longest", "order"), [(100, "AP"), (101, "PA")])
def test_nothing_that_could_overrun_a_pinned_start_goes_before_it(longest, order):
    tasks = [
        {"id": "A", "duration": [10, 20, longest], "due": 0, "weight": 1000},
        {"id": "P", "duration": 30, "pin": {"start": 100}},
    ]
    site, expected = site_of(technicians=STAFF[:1], tasks=tasks), steps(*((task, "T1") for task in order))
    assert Problem(site, Situation()).fit(steps(("A", "T1"), ("P", "T1"))) == expected
    assert plan(site, iterations=2000).options[0].plan() == expected


def test_a_pinned_start_that_has_passed_is_met_as_soon_as_possible_and_flagged():
    tasks = [{"id": "A", "duration": 30, "due": 0, "weight": 1000}, {"id": "P", "duration": 30, "pin": {"start": -5}}]
    first, _ = plan(site_of(technicians=STAFF[:1], tasks=tasks), iterations=2000).options[0].assignments
    assert (first.task, first.likely_start, first.pin_missed) == ("P", 0, True)


def test_a_pin_may_name_part_of_a_crew():
    technicians = [{"id": f"T{pace}", "skills": {"any": {"pace": pace}}} for pace in (1, 2, 3)]
    tasks = [{"id": "A", "skill": "any", "crew": 2, "duration": 5, "pin": {"technicians": ["T3"]}}]
    (assignment,) = plan(site_of(technicians=technicians, tasks=tasks), iterations=100).options[0].assignments
    assert len(assignment.technicians) == 2
    assert "T3" in assignment.technicians


def test_a_plan_by_technician_counts_waits_as_planned_and_the_rest_as_unplanned():
    tasks = [
        {"id": "parts", "crew": 0, "duration": 90},
        {"id": "fit", "duration": 5, "after": "parts"},
        {"id": "new", "duration": 5},
    ]
    (option,) = score(site_of(technicians=STAFF, tasks=tasks, plan={"T1": ["fit"]})).options
    assert {each.task: each.likely_start for each in option.assignments} == {"parts": 0, "fit": 90}
    assert [(each.task, each.reason) for each in option.unplanned] == [("new", "not in the plan")]


def test_a_plan_by_technician_hands_equipment_to_whoever_is_ready_first():
    tasks = [
        {"id": name, "duration": 10, "release": release, "equipment": {"crane": 1}}
        for name, release in (("late", 100), ("early", 0))
    ]
    site = site_of(technicians=STAFF, equipment=[{"id": "crane"}], tasks=tasks, plan={"T1": ["late"], "T2": ["early"]})
    assert [each.likely_start for each in score(site).options[0].assignments] == [0, 100]


@pytest.mark.parametrize("seed", range(30))
def test_an_option_given_back_as_a_plan_comes_to_the_same(seed):
    site = generated_site(seed)
    problem = Problem(site, generated_situation(seed, site))
    (option,) = problem.evaluate([problem.fit(random_plan(seed, site))], runs=0)
    (again,) = problem.evaluate([option.plan()], runs=0)
    assert again == option
