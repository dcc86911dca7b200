"""The search for a short makespan with crews of several skills."""

import pytest

from tests.support.disagreements import disagreements
from tests.support.feasibility import violations
from tests.support.generated_sites import generated_file, site_of
from tests.support.small_sites import person, task
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.methods import phases_for
from wrenchtime.engine.musters.search import MusterSearch


def is_mustered(site):
    return phases_for(Layout(site, Situation()), "makespan")[0].method is MusterSearch


def project(seed, tasks=20):
    features = ("needs", "crews", "after", "equipment", *["estimates"] * (seed % 2))
    document = generated_file(seed, tasks=tasks, technicians=5, features=features)
    for technician in document["technicians"]:
        technician["skills"] = {name: skill["level"] for name, skill in technician["skills"].items()}
    return document


@pytest.mark.parametrize("seed", range(10))
def test_its_plans_are_feasible_and_no_longer_than_those_of_the_general_search(seed):
    document = project(seed)
    site = site_of(**document)
    general = site_of(**document | {"tasks": [each | {"modes": [{}]} for each in document["tasks"]]})

    # Each of its moves places one task, where one of the general search times a whole plan.
    found = plan(site, iterations=200_000, objective="makespan").options[0]
    other = plan(general, iterations=10_000, objective="makespan").options[0]

    assert (is_mustered(site), is_mustered(general)) == (True, False)
    assert violations(site, found) == []
    assert disagreements(site, found, Situation()) == []
    assert sum(found.scores.makespan) <= 1.02 * sum(other.scores.makespan)


def test_one_who_has_both_skills_is_kept_for_the_work_that_needs_them():
    people = [person("both", "welding", "rigging"), person("W", "welding"), person("R", "rigging")]
    pairs = [task(f"pair-{number}", needs=["welding", "rigging"], one_skill_each=True) for number in range(5)]
    alone = [task(f"alone-{number}", needs=["welding", "rigging"], crew=1) for number in range(5)]
    site = site_of(technicians=people, tasks=pairs + alone)

    assert is_mustered(site)
    assert plan(site, iterations=5000, objective="makespan").options[0].scores.makespan == (300,) * 4


@pytest.mark.parametrize("change", [{"shifts": [{"from": "06:00", "to": "14:00"}]}, {"learning": {"gain": 1}}])
def test_it_declines_a_site_with_rules_that_it_does_not_know(change):
    document = project(0)
    document["technicians"][0] |= change
    assert not is_mustered(site_of(**document))
