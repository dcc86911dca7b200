"""The search goes through many worse plans. Each must be able to stand, at the price that was kept move by move."""

import pytest

from benchmarks import generated
from tests.support.generated_sites import EVERYTHING, FEATURES, generated_site, generated_situation, site_of
from tests.support.plain_scorer import plain_scores
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine import plan
from wrenchtime.engine.kernels.randomness import generator
from wrenchtime.engine.phases import phases_for
from wrenchtime.engine.results.scores import score
from wrenchtime.engine.search.independent_routes.search import IndependentRoutesSearch
from wrenchtime.engine.search.local_search import LocalSearch
from wrenchtime.engine.search.objective import Objective, costs_of
from wrenchtime.engine.solver import Problem
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.steps import plan_of

LONE = ("estimates", "shifts", "absences", "split")


def started(problem, steps=(), seed=0):
    """It steers by the cost and the situation's haste alone."""
    timed = problem.timed(problem.fit(steps, insert=problem.data.ids))
    costs = costs_of(problem.data, Objective(is_relaxed=True), timed)
    costs.terms["haste"], costs.terms["pin"], costs.terms["moving"] = problem.situation.haste, 0, 0
    costs.terms["changing"] = costs.terms["is_held"] * problem.site.policy.reassign_cost
    costs.rates["minute"] = costs.rates["trainee_minute"] = costs.weights["wishes"] = 0
    search = LocalSearch(problem.data, costs, generator(seed))
    search.start(timed.solution, 1.0)
    return search


def plans_on_the_way(problem, search, count=20):
    for _ in range(count):
        search.advance(200, 0.0)
        solution = search.current()
        timed = time_solution(problem.data, solution)
        assert timed.solution.order.tolist() == solution.order.tolist()
        assert timed.solution.resources.tolist() == solution.resources.tolist()
        yield timed


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("features", [LONE, FEATURES, EVERYTHING])
def test_the_price_kept_move_by_move_is_the_plain_scorers(features, seed):
    site = generated_site(seed, tasks=20, features=features)
    situation = generated_situation(seed, site).model_copy(update={"haste": 0.25})
    problem = Problem(site, situation)
    search = started(problem, seed=seed)
    *_, timed = plans_on_the_way(problem, search)

    scores, passes = plain_scores(site, plan_of(timed), situation)

    haste = sum(0.25 * (each.finish - situation.now) for times in passes[:4] for each in times.values()) / 4
    assert search.price == pytest.approx(scores["cost"] + haste, rel=1e-9, abs=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_so_is_that_of_independent_routes(seed):
    site = generated_site(seed, tasks=20, features=("estimates",))
    problem = Problem(site, Situation())
    assert phases_for(problem.data, "cost")[0].method is IndependentRoutesSearch
    timed = problem.timed(problem.fit((), insert=problem.data.ids))
    costs = costs_of(problem.data, Objective(is_relaxed=True), timed)
    costs.terms["haste"] = 0
    search = IndependentRoutesSearch(problem.data, costs, generator(seed))
    search.start(timed.solution, 1.0)

    for share in (0.0, 0.5, 0.99):
        search.advance(3000, share)

    current = plain_scores(site, plan_of(time_solution(problem.data, search.current())), Situation())[0]["cost"]
    assert search.price == pytest.approx(current, rel=1e-9, abs=1e-3)
    assert score(time_solution(problem.data, search.best())).cost <= current + 1e-3


def crews_on_the_way(technicians, tasks, first):
    problem = Problem(site_of(technicians=technicians, tasks=tasks), Situation())
    plans = map(plan_of, plans_on_the_way(problem, started(problem, first), count=100))
    return {"".join(sorted(step.technicians)) for steps in plans for step in steps if len(step.technicians) > 1}


def test_a_pinned_technician_stays_in_a_crew_whose_other_member_changes():
    tasks = [{"id": "pinned", "duration": 60, "due": 0, "crew": 2, "pin": {"technicians": ["A"]}}]
    tasks += [{"id": f"W{number}", "duration": 30, "due": 0} for number in range(6)]
    first = (Step(task="pinned", technicians=("A", "B")),)
    assert crews_on_the_way([{"id": name} for name in "ABC"], tasks, first) == {"AB", "AC"}


def test_three_who_meet_only_in_pairs_are_never_a_crew():
    hours = {"A": ("00:00", "16:00"), "B": ("08:00", "24:00"), "C": ("16:00", "08:00"), "D": ("08:00", "16:00")}
    technicians = [{"id": name, "shifts": [{"from": start, "to": end}]} for name, (start, end) in hours.items()]
    tasks = [{"id": f"W{number}", "duration": 200, "due": 0, "crew": 3} for number in range(4)]
    assert crews_on_the_way(technicians, tasks, ()) == {"ABD"}


@pytest.mark.parametrize("tasks", [20, 250])
def test_the_best_plan_is_no_dearer_than_any_that_was_seen(tasks):
    problem = Problem(generated_site(3, tasks=tasks, features=FEATURES), Situation())
    search = started(problem)
    seen = [score(timed).cost for timed in plans_on_the_way(problem, search)]
    assert score(time_solution(problem.data, search.best())).cost <= min(seen) + 1 < max(seen)


def test_one_request_for_leave_hardly_spoils_the_plan_of_a_large_site():
    document = generated.backlog(8, 150)
    without = plan(site_of(**document), iterations=200_000).options[0]
    document["technicians"][0]["leave"] = [{"id": "errand", "duration": 5, "from": 0, "to": 50_000}]

    option = plan(site_of(**document), iterations=200_000).options[0]

    assert option.time_off[0].granted
    assert option.scores.cost <= 1.03 * without.scores.cost
