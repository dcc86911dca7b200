"""What every search promises, whatever the site."""

import gc
from itertools import count, permutations
from random import Random

import pytest

from tests.support.feasibility import violations
from tests.support.generated_sites import FEATURES, generated_site, generated_situation, site_of
from tests.support.plain_scorer import plain_scores
from wrenchtime.domain.plans import Situation, Steadiness, Step
from wrenchtime.engine import OBJECTIVES, plan
from wrenchtime.engine.solver import Budget, Problem


def criteria(option):
    scores = option.scores
    return (scores.cost, -scores.robustness, scores.late_tasks, scores.load_deviation, scores.reassigned)


@pytest.mark.parametrize("seed", range(120))
def test_every_option_is_feasible_complete_and_rightly_scored(seed):
    random = Random(seed)
    features = FEATURES if seed % 3 == 0 else [each for each in FEATURES if random.random() < 0.5]
    site = generated_site(seed, tasks=random.choice([5, 14, 25]), technicians=random.randint(1, 6), features=features)
    situation = generated_situation(seed, site) if seed % 2 else Situation()
    problem, objective = Problem(site, situation), random.choice(["cost", *OBJECTIVES])
    start = problem.fit((), insert=[task.id for task in site.tasks[: random.randint(0, len(site.tasks))]])

    plans = problem.search(start, Budget(iterations=20_000), objective=objective, seed=seed)

    for option in problem.evaluate(plans, objective=objective, runs=0, current=start):
        assert violations(site, option, situation) == []
        assert option.scores.cost == pytest.approx(plain_scores(site, option.plan(), situation)[0]["cost"], abs=1e-4)
        # Where the last hours of a crew are scarce, tasks that could each be done may not all fit.
        if not problem.data.workforce.time_may_run_out:
            assert {each.task for each in option.unplanned} == problem.obstacles.keys()


@pytest.mark.parametrize("seed", range(10))
def test_a_search_is_never_worse_than_the_insertion_and_each_other_option_is_best_at_something(seed):
    site = generated_site(seed, tasks=30, features=set(FEATURES) - {"pins", "absences"})
    problem = Problem(site, Situation())
    (inserted,) = problem.evaluate([problem.fit((), insert=[task.id for task in site.tasks])], runs=0)

    options = plan(site, iterations=30_000, seed=seed).options

    assert options[0].scores.cost <= inserted.scores.cost
    assert [(each.id, each.recommended) for each in options] == [(str(n + 1), n == 0) for n in range(len(options))]
    assert len(options) <= 5
    for one, other in permutations(options, 2):
        beats = any(mine < theirs for mine, theirs in zip(criteria(one), criteria(other), strict=True))
        assert beats or (one.recommended and one.scores.cost == other.scores.cost)


@pytest.mark.parametrize("seed", range(8))
def test_a_tiny_site_gets_its_optimum_long_before_the_time_is_up(seed):
    site = generated_site(seed, tasks=5, technicians=1, features=("estimates", "shifts", "split"))
    problem = Problem(site, Situation())
    steps = [Step(task=task.id, technicians=("T0",)) for task in site.tasks]
    optimum = min(problem.evaluate([order], runs=0)[0].scores.cost for order in permutations(steps))
    assert plan(site, seconds=3600).options[0].scores.cost == pytest.approx(optimum, abs=0.01)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("features", [FEATURES, ("estimates", "shifts"), ("after", "shifts")])
def test_the_same_iterations_seed_and_threads_give_the_same_result(features, threads):
    site = generated_site(1, tasks=60, features=features)
    first, again, other = (plan(site, iterations=30_000, seed=seed, threads=threads) for seed in (1, 1, 2))
    assert first == again
    assert first.options[0].plan() != other.options[0].plan()


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_that_is_stopped_gives_a_whole_plan(threads):
    site, polls = generated_site(2, tasks=60, features=("estimates", "crews")), count()
    result = plan(site, seconds=3600, threads=threads, stop=lambda: next(polls) >= 3)
    assert violations(site, result.options[0]) == []
    assert {each.task for each in result.options[0].unplanned} == Problem(site, Situation()).obstacles.keys()


def test_progress_rises_to_the_whole_and_ends_on_the_best_cost():
    reports = []
    result = plan(generated_site(2, tasks=40), iterations=50_000, progress=lambda *report: reports.append(report))
    shares = [share for share, _ in reports]
    assert shares == sorted(shares)
    assert shares[0] < 1
    assert reports[-1] == (1, pytest.approx(result.options[0].scores.cost))


def test_an_unknown_objective_is_refused_by_name():
    with pytest.raises(ValueError, match="'speed' is not an objective; choose from cost, makespan"):
        plan(site_of(), objective="speed")


def test_among_plans_of_one_cost_heavy_breakdowns_come_first_and_then_short_work():
    tasks = [
        {"id": "long", "duration": 50},
        {"id": "short", "duration": 5},
        {"id": "light", "kind": "corrective", "duration": 20, "due": 999},
        {"id": "heavy", "kind": "corrective", "duration": 30, "due": 999, "weight": 9},
    ]
    option = plan(site_of(technicians=[{"id": "T"}], tasks=tasks), iterations=5000).options[0]
    assert [each.task for each in option.assignments] == ["heavy", "light", "short", "long"]


@pytest.mark.parametrize(("due", "technician", "cost"), [(45, "slow", 15), (35, "fast", 20)])
def test_a_task_is_reassigned_only_when_that_saves_more_than_it_costs(due, technician, cost):
    technicians = [{"id": "slow", "skills": {"any": {"pace": 2}}}, {"id": "fast", "skills": ["any"]}]
    tasks = [{"id": "A", "skill": "any", "duration": 30, "due": due}]
    option = plan(site_of(technicians=technicians, tasks=tasks, plan={"slow": ["A"]}), iterations=500).options[0]
    assert (option.assignments[0].technicians, option.scores.cost) == ((technician,), cost)


@pytest.mark.parametrize("tasks", [6, 40])
def test_on_a_running_day_a_plan_that_is_as_cheap_as_any_is_left_alone(tasks):
    work = [{"id": f"W{number}", "duration": 100 - number} for number in range(tasks)]
    problem = Problem(site_of(technicians=[{"id": "T1"}, {"id": "T2"}], tasks=work), Situation(urgency=0.01))
    lopsided = tuple(Step(task=task["id"], technicians=("T1",)) for task in work)
    assert problem.search(lopsided, Budget(iterations=50_000))[0] == lopsided


@pytest.mark.parametrize(("price", "order"), [(5, "BA"), (15, "AB")])
def test_moving_a_steady_task_has_a_price_that_is_no_part_of_the_cost(price, order):
    site = site_of(
        technicians=[{"id": "T"}], tasks=[{"id": "A", "duration": 30}, {"id": "B", "duration": 30, "due": 50}]
    )
    problem = Problem(site, Situation(steady={"A": Steadiness(tolerance=15, price=price)}))
    current = (Step(task="A", technicians=("T",)),)
    best = problem.evaluate(problem.search(current, Budget(iterations=2000)), current=current, runs=0)[0]
    assert "".join(each.task for each in best.assignments) == order
    assert best.scores.cost == (0 if order == "BA" else 10)


def test_the_objective_robustness_gives_up_a_lost_task_to_save_another():
    tasks = [{"id": "lost", "duration": 60, "due": 0, "weight": 5}, {"id": "savable", "duration": 60, "due": 60}]
    site = site_of(technicians=[{"id": "T"}], tasks=tasks)
    first = {each: plan(site, iterations=2000, objective=each).options for each in ("cost", "robustness")}
    assert [option.assignments[0].task for option in first["cost"]] == ["lost", "savable"]
    assert [option.assignments[0].task for option in first["robustness"]] == ["savable", "lost"]


@pytest.mark.parametrize("enabled", [True, False])
def test_planning_leaves_the_garbage_collector_as_it_was(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        plan(generated_site(1), iterations=100)
        assert gc.isenabled() is enabled
    finally:
        gc.enable()
