"""The engine, held against the plain scorer, the checker and brute force: each of a plant's rules alone, and mixed."""

from random import Random

import pytest

from tests.support.brute_force import best_plans
from tests.support.disagreements import disagreements
from tests.support.feasibility import violations
from tests.support.generated_plans import spelled_out_plan
from tests.support.generated_plant_rules import PLANT
from tests.support.generated_sites import FEATURES, generated_file, generated_situation, site_of
from tests.support.plain_ranking import rank_of
from tests.support.plain_times import walk_through, what_stands
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan, score
from wrenchtime.engine.solver import Budget, Problem

KINDS = (*PLANT, "plant", *(f"mix-{number}" for number in range(5)))
_BESIDE = (*FEATURES, "needs", "access", "travel", "wages")


def file_of(kind, seed, tasks=9, technicians=None):
    """A rule is alone with an even seed, and beside calendars, crews and estimates with an odd one."""
    random = Random(f"{kind} {seed}")
    if kind in PLANT:
        features = (kind, "estimates", "shifts", "split", "crews") if seed % 2 else (kind,)
    else:
        features = [
            each for each in (*PLANT, *_BESIDE) if (kind == "plant" and each in PLANT) or random.random() < 0.45
        ]
    team = technicians or random.randint(2, 5)
    return generated_file(random.randrange(10**6), tasks=tasks, technicians=team, features=features)


def crews_in(steps):
    return {step.task: ({*step.technicians}, {*step.call_outs}) for step in steps if step.task}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_any_plan_is_timed_and_scored_as_the_plain_scorer_does(kind, seed):
    site = site_of(**file_of(kind, seed, tasks=12))
    situation = generated_situation(seed, site) if seed % 3 else Situation()
    steps = spelled_out_plan(seed, site, situation)
    largest = max(steps, key=lambda step: len(step.technicians))
    situation = situation.model_copy(update={"held": situation.held | {largest.task: largest.technicians}})

    (option,) = Problem(site, situation).evaluate([steps], runs=0)

    assert disagreements(site, option, situation) == []
    assert violations(site, option, situation) == []
    assert crews_in(option.plan()) == crews_in(what_stands(site, steps, situation).plan())


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_every_option_is_feasible_and_the_same_when_it_is_given_back(kind, seed):
    document = file_of(kind, seed)
    site = site_of(**document)

    for option in plan(site, iterations=5000, seed=seed).options:
        assert violations(site, option) == []
        assert disagreements(site, option, Situation()) == []
        (again,) = score(site_of(**document, plan=option.model_dump(mode="json")), seed=seed).options
        assert {each.task: each for each in again.assignments} == {each.task: each for each in option.assignments}


@pytest.mark.parametrize("seed", range(1))
@pytest.mark.parametrize("kind", KINDS)
def test_a_search_on_a_running_day_gives_feasible_plans(kind, seed):
    site = site_of(**file_of(kind, seed + 1))
    situation = generated_situation(Random(f"day {kind} {seed}").randrange(10**6), site)
    problem = Problem(site, situation)
    start = problem.fit(spelled_out_plan(seed, site, situation)[::2], insert=["W1", "W2", "W3"])

    for option in problem.evaluate(problem.search(start, Budget(iterations=3000), seed=seed), runs=0, current=start):
        assert violations(site, option, situation) == []
        assert disagreements(site, option, situation) == []


@pytest.mark.parametrize(
    ("kind", "seed", "tasks"),
    [
        *((kind, seed, tasks) for kind in KINDS for seed, tasks in ((0, 4), (1, 3))),
        # The other rules add choices, and with six tasks there are too many plans.
        *((kind, 0, 6) for kind in PLANT if kind not in ("on_call", "handovers", "downtime")),
    ],
)
def test_a_tiny_site_gets_a_plan_that_brute_force_cannot_beat(kind, seed, tasks):
    site = site_of(**file_of(kind, seed, tasks, technicians=2))
    best, _ = best_plans(site, ["cost"])["cost"]

    option = plan(site, iterations=10_000).options[0]

    found = rank_of(walk_through(site, option.plan(), Situation()), "cost")
    assert not best.beats(found, up_to="cost")
    # A held start may do better between the moments that brute force tries.
    assert not found.beats(best, up_to="cost") or any(each.held_start for each in option.assignments)
