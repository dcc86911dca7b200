"""A problem that is made from the one before gives what a fresh one would."""

import pytest

from benchmarks.generated_plant import works
from tests.support.generated_sites import EVERYTHING, generated_site, generated_situation, site_of
from wrenchtime.domain.calendars import Period
from wrenchtime.domain.plans import Situation
from wrenchtime.engine.solver import Budget, Problem


def outcome(problem):
    return problem.evaluate(problem.search((), Budget(iterations=1000)), runs=0)


@pytest.mark.parametrize("seed", range(8))
def test_after_a_change_of_work_people_or_time_it_plans_as_a_fresh_one_does(seed):
    site = generated_site(seed, tasks=14, features=EVERYTHING)
    first, *others = site.technicians
    gone = first.model_copy(update={"absences": (Period.of(0, float("inf")),)})
    previous = Problem(site, Situation())
    for changed, situation in (
        (site.with_(tasks=site.tasks[:-1]), Situation()),
        (site, generated_situation(seed, site)),
        (site.with_(technicians=(gone, *others)), Situation()),
    ):
        assert outcome(Problem(changed, situation, previous)) == outcome(Problem(changed, situation))


def test_it_does_not_work_out_the_crews_again():
    site = site_of(**works(12, 60))
    previous = Problem(site, Situation())
    later = Problem(site.with_(tasks=site.tasks[:-1]), Situation(now=5), previous)
    assert {*map(id, later.data.workforce.requirements)} <= {*map(id, previous.data.workforce.requirements)}
