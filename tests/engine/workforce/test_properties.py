"""The engine, held against the plain scorer and the checker on generated sites: each field alone, and mixed."""

from itertools import permutations
from random import Random
from statistics import fmean

import pytest

from tests.support.disagreements import disagreements
from tests.support.feasibility import violations
from tests.support.generated_plans import spelled_out_plan
from tests.support.generated_sites import EVERYTHING, WORKFORCE, generated_file, generated_situation, site_of
from tests.support.missed_gains import needless_members, tasks_that_would_fit, time_off_that_costs_nothing
from tests.support.plain_times import what_stands
from wrenchtime.domain.goals import OBJECTIVES
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan, score
from wrenchtime.engine.solver import Budget, Problem

KINDS = (*WORKFORCE, "workforce", "everything", *(f"mix-{number}" for number in range(8)))


def file_of(kind, seed, tasks=9):
    """A field is alone with an even seed, and beside calendars and estimates with an odd one."""
    random = Random(f"{kind} {seed}")
    features = {"workforce": WORKFORCE, "everything": EVERYTHING}.get(kind)
    if kind in WORKFORCE:
        features = (kind, "estimates", "shifts", "split", "crews") if seed % 2 else (kind,)
    features = features or [each for each in EVERYTHING if random.random() < 0.45]
    return generated_file(random.randrange(10**6), tasks=tasks, technicians=random.randint(2, 5), features=features)


def objective_of(kind, seed):
    return Random(f"objective {kind} {seed}").choice(["cost", *OBJECTIVES])


def choices_in(steps, now):
    """A hold until a moment that is past holds nothing."""
    return {
        step.task: ({*step.technicians}, step.trainees, step.mode, max(now, step.held_start or now))
        for step in steps
        if step.task
    }


def with_large_crews_held(situation, steps):
    """A crew of free size may be larger than its needs ask for only if one like it already has a task."""
    largest = max(steps, key=lambda step: len(step.technicians))
    return situation.model_copy(update={"held": situation.held | {largest.task: largest.technicians}})


def grants_in(time_off):
    return {(each.technician, each.id): (each.choice, round(each.end, 4)) for each in time_off if each.granted}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", KINDS)
def test_any_plan_is_carried_timed_and_scored_as_the_plain_scorer_does(kind, seed):
    site = site_of(**file_of(kind, seed, tasks=12))
    situation = generated_situation(seed, site) if seed % 3 else Situation()
    steps = spelled_out_plan(seed, site, situation)
    situation = with_large_crews_held(situation, steps)
    standing = what_stands(site, steps, situation)

    (option,) = Problem(site, situation).evaluate([steps], runs=0, levelling=True)

    assert disagreements(site, option, situation) == []
    assert violations(site, option, situation) == []
    assert choices_in(option.plan(), situation.now) == choices_in(standing.plan(), situation.now)
    assert grants_in(option.time_off) == grants_in(standing.time_off)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_every_option_is_feasible_whole_and_the_same_when_it_is_given_back(kind, seed):
    document, objective = file_of(kind, seed), objective_of(kind, seed)
    site = site_of(**document)

    options = plan(site, iterations=5000, seed=seed, objective=objective).options

    for option in options:
        assert violations(site, option) == []
        assert disagreements(site, option, Situation()) == []
        (again,) = score(site_of(**document, plan=option.model_dump(mode="json")), seed=seed).options
        assert {each.task: each for each in again.assignments} == {each.task: each for each in option.assignments}
        assert (again.scores, grants_in(again.time_off)) == (option.scores, grants_in(option.time_off))
    for one, other in permutations(options, 2):
        assert one.recommended or beats_on_something(site, one, other, objective)
    assert list(tasks_that_would_fit(site, options[0].plan(), Situation())) == []
    assert list(time_off_that_costs_nothing(site, options[0].plan(), objective)) == []
    assert list(needless_members(site, options[0].plan(), objective)) == []


def beats_on_something(site, one, other, objective):
    signs = dict.fromkeys(("cost", "late_tasks", "load_deviation", "reassigned"), 1)
    signs |= dict.fromkeys(("robustness", "time_off", "training_time"), -1)
    if any(each.hourly_cost for each in site.technicians):
        signs |= {"labour_cost": 1, "makespan": 1}
    signs.setdefault("levelling_index" if objective == "levelling" else objective, 1)
    goals = [(name, 1 if goal.target < goal.limit else -1) for name, goal in site.policy.goals.items()]

    def value(option, name):
        figure = getattr(option.scores, name)
        return fmean(figure) if isinstance(figure, tuple) else figure

    return any(sign * value(one, name) < sign * value(other, name) for name, sign in (*signs.items(), *goals))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_a_search_on_a_running_day_gives_feasible_whole_plans(kind, seed):
    site, objective = site_of(**file_of(kind, seed)), objective_of(kind, seed)
    situation = generated_situation(Random(f"day {kind} {seed}").randrange(10**6), site)
    problem = Problem(site, situation)
    start = problem.fit(spelled_out_plan(seed, site, situation)[::2], insert=["W1", "W2", "W3"])

    plans = problem.search(start, Budget(iterations=3000), objective=objective, seed=seed)

    options = problem.evaluate(plans, objective=objective, runs=0, current=start)
    for option in (*options, *problem.evaluate([start], runs=0)):
        assert violations(site, option, situation) == []
        assert disagreements(site, option, situation) == []
    assert list(tasks_that_would_fit(site, options[0].plan(), situation)) == []


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("kind", ["workforce", "everything", "mix-0"])
def test_the_same_iterations_seed_and_threads_give_the_same_result(kind, threads):
    site, objective = site_of(**file_of(kind, threads, tasks=25)), objective_of(kind, threads)
    first, again = (plan(site, iterations=5000, seed=1, threads=threads, objective=objective) for _ in range(2))
    assert first == again
    assert violations(site, first.options[0]) == []


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_every_random_run_lies_between_the_outer_corners(kind, seed):
    site = site_of(**file_of(kind, seed))
    situation = generated_situation(seed, site) if seed % 3 == 1 else Situation()
    (option,) = Problem(site, situation).evaluate([spelled_out_plan(seed, site, situation)], runs=100)

    least, *_, most = option.scores.weighted_tardiness
    assert least - 1e-3 <= option.scores.tardiness_p50 <= option.scores.tardiness_p90 <= most + 1e-3
    dues = {task.id: site.due_of(task) for task in site.tasks}
    for each in option.assignments:
        due = dues[each.task]
        surely, possibly = (True, True) if due is None else (each.finish[3] <= due[0], each.finish[0] <= due[3] + 1e-5)
        assert surely <= each.on_time_chance <= possibly
