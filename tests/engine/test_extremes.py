"""What a plan takes follows the work, not the calendar or a count."""

import pytest

from benchmarks import cliffs
from tests.support.feasibility import violations
from tests.support.generated_sites import site_of
from tests.support.small_sites import DAY, DAYS, best, person, task, times
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.times import WEEK
from wrenchtime.engine import plan, score
from wrenchtime.engine.solver import Budget, Problem


def weeks_laid_out(problem):
    return sum(end - start for start, end in problem.data.hours.horizon.ranges) / WEEK


def test_a_task_released_in_forty_years_is_timed_on_its_own_shift_with_a_few_more_weeks_laid_out():
    night = 40 * 52 * WEEK + 600
    site = site_of(technicians=[person("T", shifts=DAYS)], tasks=[task("near"), task("far", 500, release=night)])
    problem = Problem(site, Situation())

    (option,) = problem.evaluate(problem.search((), Budget(iterations=500))[:1])

    next_morning = 40 * 52 * WEEK + DAY
    assert times(option) == {"near": (0, 60), "far": (next_morning, next_morning + DAY + 20)}
    assert weeks_laid_out(problem) < 12


def test_work_that_outlasts_the_first_weeks_does_not_jump_to_those_of_a_distant_task():
    away = [{"from": 30, "to": 20 * WEEK}]
    tasks = [task("near", due=60), task("far", release=500 * WEEK)]
    site = site_of(technicians=[person("T", shifts=DAYS, absences=away)], tasks=tasks)
    assert times(plan(site, iterations=500).options[0])["near"] == (0, 20 * WEEK + 30)


def test_work_waits_for_somebody_who_is_back_in_a_year():
    technicians = [person("T", shifts=DAYS, absences=[{"from": 0, "to": 52 * WEEK}])]
    site = site_of(technicians=technicians, tasks=[task("A")])
    assert times(plan(site, iterations=100).options[0]) == {"A": (52 * WEEK, 52 * WEEK + 60)}


def test_seven_hundred_windows_a_week_are_planned_like_any_others():
    site = site_of(**cliffs.many_windows())
    option = plan(site, iterations=2000).options[0]
    assert (option.unplanned, violations(site, option)) == ((), [])


@pytest.mark.parametrize("counts", [[5000] * 11, [4999, 3001, 17, 1999, 5000, 1], [10_000, 333]])
def test_units_in_their_thousands_are_a_few_resources_and_are_never_shared(counts):
    tasks = [task(f"W{number}", due=0, equipment={"clamp": count}) for number, count in enumerate(counts)]
    sections = {
        "technicians": [person(name) for name in "ABC"],
        "equipment": [{"id": "clamp", "units": 10_000}],
        "tasks": tasks,
    }

    option = best(**sections)

    assert Problem(site_of(**sections), Situation()).data.resources < 100
    assert not option.unplanned
    assert score(site_of(**sections, plan=option.model_dump(mode="json"))).options[0].scores.cost == option.scores.cost


def test_two_tasks_that_each_take_half_the_units_run_side_by_side():
    assert plan(site_of(**cliffs.many_units()), iterations=2000).options[0].scores.makespan == (360,) * 4


def test_a_tiny_site_is_searched_even_when_its_time_is_gone():
    people = [{"id": "M", "skills": {"pumps": 3}}, {"id": "P", "skills": {"pumps": 1.5}, "learning": {"gain": 0.3}}]
    site = site_of(
        technicians=people, tasks=[{"id": "A", "skill": "pumps", "duration": 120}], policy={"training": True}
    )
    (assignment,) = plan(site, seconds=1e-6).options[0].assignments
    assert assignment.trainees == ("P",)
