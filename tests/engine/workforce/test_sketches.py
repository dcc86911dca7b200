"""A large site under the workforce rules is searched by way of a plain sketch."""

import numpy as np
import pytest

from benchmarks import generated
from tests.support.disagreements import disagreements
from tests.support.feasibility import violations
from tests.support.generated_sites import EVERYTHING, FEATURES, generated_site, generated_situation, site_of
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan
from wrenchtime.engine.carrying import carry
from wrenchtime.engine.problem import Budget, Problem
from wrenchtime.engine.sketches import sketch_of
from wrenchtime.engine.timing import LIKELY, exact_times

SKETCHED = tuple(each for each in EVERYTHING if each != "teams")


@pytest.mark.parametrize("seed", range(8))
def test_a_sketch_has_the_corners_of_the_original_unless_there_is_travel_access_or_overlap(seed):
    site = generated_site(seed, tasks=20, features=(*FEATURES, "needs", "modes", "training", "leave", "wishes"))
    problem = Problem(site, generated_situation(seed, site) if seed % 2 else Situation())
    draft, times, _ = carry(problem.layout, problem.search((), Budget(iterations=1000))[0])

    sketch = sketch_of(problem.layout, draft)

    assert sketch.layout.is_plain
    finish = exact_times(sketch.layout, sketch.draft).finish
    np.testing.assert_allclose(finish[:, :LIKELY], times.finish[sketch.tasks, :LIKELY])


@pytest.mark.parametrize("objective", ["cost", "makespan", "robustness"])
@pytest.mark.parametrize("seed", range(4))
def test_plans_that_come_from_a_sketch_are_feasible(seed, objective):
    site = generated_site(seed, tasks=45, technicians=5, features=SKETCHED if seed < 2 else SKETCHED[seed::2])
    situation = generated_situation(seed, site) if seed % 2 else Situation()
    problem = Problem(site, situation)

    plans = problem.search((), Budget(iterations=4000), objective=objective, threads=1 + seed % 2)

    for option in problem.evaluate(plans, objective=objective, runs=0):
        assert violations(site, option, situation) == []
        assert disagreements(site, option, situation) == []


def test_one_request_for_leave_hardly_spoils_the_plan_of_a_large_site():
    document = generated.backlog(8, 150)
    without = plan(site_of(**document), iterations=200_000).options[0]
    document["technicians"][0]["leave"] = [{"id": "errand", "duration": 5, "from": 0, "to": 50_000}]

    option = plan(site_of(**document), iterations=200_000).options[0]

    assert option.time_off[0].granted
    assert option.scores.cost <= 1.03 * without.scores.cost
