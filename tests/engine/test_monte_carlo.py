"""Monte Carlo runs."""

import pytest

from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine.solver import Problem


def problem_of(*tasks):
    return Problem(site_of(technicians=[{"id": "T1"}, {"id": "T2"}], tasks=list(tasks)), Situation())


def step(task, technician="T1"):
    return Step(task=task, technicians=(technician,))


@pytest.mark.parametrize(("due", "chance"), [(10, 0), (20, 1 / 16), (30, 1 / 4), (50, 3 / 4), (60, 15 / 16), (70, 1)])
def test_an_estimate_is_drawn_with_its_trapezoid_as_the_density(due, chance):
    problem = problem_of({"id": "A", "duration": [10, 30, 50, 70], "due": due})
    (option,) = problem.evaluate([(step("A"),)], runs=20_000)
    assert option.assignments[0].on_time_chance == pytest.approx(chance, abs=0.01)


def test_each_estimate_is_drawn_on_its_own():
    """The sum of two even draws from 0 to 60 is under 30 in an eighth of the runs; one draw doubled, in a quarter."""
    problem = problem_of({"id": "A", "duration": [0, 60]}, {"id": "B", "duration": [0, 60], "due": 30})
    (option,) = problem.evaluate([(step("A"), step("B"))], runs=20_000)
    assert option.assignments[1].on_time_chance == pytest.approx(1 / 8, abs=0.01)


def test_a_task_has_the_same_luck_in_every_plan():
    problem = problem_of({"id": "A", "duration": [0, 60], "due": 20}, {"id": "B", "duration": [5, 9]})
    plans = [(step("A"), step("B")), (step("B", "T2"), step("A")), (step("A", "T2"),)]
    options = [problem.evaluate([plan], seed=3)[0] for plan in plans]
    assert len({(each.scores.tardiness_p50, each.scores.tardiness_p90) for each in options}) == 1
    assert problem.evaluate(plans[:1], seed=4)[0].scores != options[0].scores


def test_a_promise_is_the_median_and_the_ninth_decile_of_the_finish():
    problem = problem_of({"id": "A", "duration": [100, 200]})
    assert problem.promise((step("A"),), "A") == pytest.approx((150, 190), abs=4)


def test_without_runs_there_are_no_chances():
    (option,) = problem_of({"id": "A", "duration": 5}).evaluate([(step("A"),)], runs=0)
    assert (option.scores.tardiness_p50, option.assignments[0].on_time_chance) == (None, None)
