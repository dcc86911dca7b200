"""On tiny sites, the engine finds the best of all plans."""

from random import Random

import pytest

from tests.support.brute_force import best_plans
from tests.support.feasibility import violations
from tests.support.generated_sites import EVERYTHING, WORKFORCE, generated_file, site_of
from tests.support.plain_ranking import rank_of
from tests.support.plain_times import walk_through
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan

KINDS = (*WORKFORCE, *(f"mix-{number}" for number in range(10)))


def tiny_file(kind, seed, tasks):
    """With at most one leave and one wish, since each multiplies the plans."""
    random = Random(f"{kind} {seed}")
    features = [each for each in EVERYTHING if random.random() < 0.4]
    if kind in WORKFORCE:
        features = [kind, *(each for each in ("estimates", "shifts", "crews") if random.random() < 0.5)]
    technicians = 2 if {"leave", "wishes"} & {*features} else 3
    document = generated_file(random.randrange(10**6), tasks=tasks, technicians=technicians, features=features)
    for section in ("leave", "wishes"):
        for place, technician in enumerate(each for each in document["technicians"] if section in each):
            technician[section] = [] if place else technician[section][:1]
    return document


def objectives_for(site):
    wages = ["labour_cost"] if any(each.hourly_cost for each in site.technicians) else []
    return ["cost", "makespan", *wages, *(["training_time"] if site.policy.training else [])]


@pytest.mark.parametrize(("seed", "tasks"), [(0, 3), (1, 4)])
@pytest.mark.parametrize("kind", KINDS)
def test_a_tiny_site_gets_the_best_of_all_plans(kind, seed, tasks):
    site = site_of(**tiny_file(kind, seed, tasks))
    for objective, (best, _) in best_plans(site, objectives_for(site)).items():
        option = plan(site, iterations=10_000, objective=objective).options[0]
        found = rank_of(walk_through(site, option.plan(), Situation()), objective)

        assert violations(site, option) == []
        assert not best.beats(found, up_to="time_off"), objective
        # Leave may do better between the points of the grid.
        assert not found.beats(best) or any(each.leave for each in site.technicians), objective
