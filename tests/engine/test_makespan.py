"""The specialised searches for a short makespan take the projects that they know, and do no worse than the general."""

import pytest

from tests.support.disagreements import disagreements
from tests.support.feasibility import violations
from tests.support.generated_sites import generated_file, site_of
from tests.support.small_sites import person, task
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan
from wrenchtime.engine.phases import phases_for
from wrenchtime.engine.search.local_search import LocalSearch
from wrenchtime.engine.search.makespan.job_shop.search import JobShopSearch
from wrenchtime.engine.search.makespan.rcpsp.search import RcpspSearch
from wrenchtime.engine.solver import Problem


def method_for(document):
    return phases_for(Problem(site_of(**document), Situation()).data, "makespan")[0].method


def project(seed, *features):
    document = generated_file(seed, tasks=16, technicians=5, features=("after", *features))
    for technician in document["technicians"] if features else ():
        technician["skills"] = {name: skill["level"] for name, skill in technician["skills"].items()}
    for each in document["tasks"]:
        each |= {"one_skill_each": True} if "needs" in each else {}
    return document


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("features", "method"),
    [((), JobShopSearch), (("crews", "equipment"), RcpspSearch), (("needs", "crews", "equipment"), RcpspSearch)],
)
def test_its_plans_are_feasible_and_no_longer_than_those_of_the_general_search(features, method, seed):
    document = project(seed, *features)
    general = document | {"tasks": [each | {"modes": [{}, {}]} for each in document["tasks"]]}
    assert (method_for(document), method_for(general)) == (method, LocalSearch)

    found, other = (
        plan(site_of(**x), iterations=100_000, objective="makespan").options[0] for x in (document, general)
    )

    assert violations(site_of(**document), found) == []
    assert disagreements(site_of(**document), found, Situation()) == []
    assert sum(found.scores.makespan) <= 1.02 * sum(other.scores.makespan)


@pytest.mark.parametrize("one_skill_each", [True, False])
def test_one_who_has_both_skills_is_kept_for_the_work_that_needs_them(one_skill_each):
    people = [person("both", "welding", "rigging"), person("W", "welding"), person("R", "rigging")]
    pairs = [task(f"pair-{n}", needs=["welding", "rigging"], one_skill_each=one_skill_each) for n in range(5)]
    alone = [task(f"alone-{number}", needs=["welding", "rigging"], crew=1) for number in range(5)]
    site = site_of(technicians=people, tasks=pairs + alone)
    assert plan(site, iterations=5000, objective="makespan").options[0].scores.makespan == (300,) * 4


@pytest.mark.parametrize("change", [{"shifts": [{"from": "06:00", "to": "14:00"}]}, {"learning": {"gain": 1}}])
def test_a_site_with_rules_that_they_do_not_know_gets_the_general_search(change):
    document = project(0, "crews")
    document["technicians"][0] |= change
    assert method_for(document) is LocalSearch
