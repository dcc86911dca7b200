"""Insertion tries every position of every able technician."""

import pytest

from tests.support.generated_sites import generated_site, random_plan
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine.solver import Problem


@pytest.mark.parametrize("seed", range(25))
def test_a_new_task_goes_to_the_cheapest_of_all_positions(seed):
    site = generated_site(seed, tasks=12, technicians=3, features=("estimates", "shifts", "split"))
    problem = Problem(site, Situation())
    *rest, new = problem.fit(random_plan(seed, site))

    def cost(plan):
        (option,) = problem.evaluate([tuple(plan)], runs=0)
        return option.scores.cost if len(option.assignments) > len(rest) else float("inf")

    cheapest = min(
        cost([*rest[:place], Step(task=new.task, technicians=(technician.id,)), *rest[place:]])
        for technician in site.technicians
        for place in range(len(rest) + 1)
    )
    assert cost(problem.fit(tuple(rest), insert=[new.task])) == pytest.approx(cheapest, abs=0.01)
