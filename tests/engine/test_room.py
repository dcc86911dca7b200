"""The prices with which a running day keeps room for breakdowns."""

import pytest

from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Situation
from wrenchtime.engine.solver import Budget, Problem

TEAM = [{"id": "fast", "skills": ["pumps"]}, {"id": "slow", "skills": {"pumps": {"pace": 1.5}}}]


def best(tasks, situation, technicians=TEAM):
    problem = Problem(site_of(technicians=technicians, tasks=tasks), situation)
    return problem.evaluate(problem.search((), Budget(iterations=20_000)), runs=0)[0]


@pytest.mark.parametrize("count", [1, 30])
@pytest.mark.parametrize(("values", "chosen"), [({"fast": 2, "slow": 1}, "slow"), ({"fast": 1, "slow": 1}, "fast")])
def test_work_goes_to_whoever_spends_the_cheapest_time_on_it(count, values, chosen):
    tasks = [{"id": number, "skill": "pumps", "duration": 60} for number in range(count)]
    option = best(tasks, Situation(time_values=values))
    assert {each.technicians for each in option.assignments} == {(chosen,)}
    assert option.scores.cost == 0


def test_haste_outweighs_a_small_lateness():
    tasks = [{"id": "long", "duration": 100, "due": 100}, {"id": "short", "duration": 10}]
    orders = [[each.task for each in best(tasks, Situation(haste=haste), TEAM[:1]).assignments] for haste in (0, 0.2)]
    assert orders == [["long", "short"], ["short", "long"]]
