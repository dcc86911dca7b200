"""A task can be pinned where the plan has it."""

import pytest

from benchmarks.generated_plant import works
from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.tasks import Pin
from wrenchtime.engine.solver import Budget, Problem


@pytest.mark.parametrize("seed", range(2))
def test_on_a_real_site_every_task_pinned_at_its_likely_start_starts_then(seed):
    site = site_of(**works(9, 50, seed=seed))
    problem = Problem(site, Situation())
    (option,) = problem.evaluate(problem.search((), Budget(iterations=20_000))[:1], runs=0)

    for each in option.assignments:
        pin = Pin(technicians=each.technicians, start=each.likely_start)
        tasks = tuple(task.model_copy(update={"pin": pin}) if task.id == each.task else task for task in site.tasks)
        pinned = Problem(site.with_(tasks=tasks), Situation(), problem)
        (fitted,) = pinned.evaluate([pinned.fit(option.plan())], runs=0)
        placed = {other.task: other for other in fitted.assignments}

        assert len(placed) == len(option.assignments)
        assert placed[each.task].likely_start == pytest.approx(each.likely_start, abs=1e-3), each.task
