"""What a replay does on the floor, whatever the strategy."""

from itertools import combinations

import pytest

from benchmarks.replay_weeks import week
from tests.support.day import DAY_SHIFT
from tests.support.generated_sites import generated_site, site_of
from wrenchtime.domain import spans
from wrenchtime.live.effort import Effort
from wrenchtime.replay.by_planner import ByPlanner
from wrenchtime.replay.run import Replay
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import simulate

KINDS = ["proactive", "atc", "kangaroo"]
ONE = [{"id": "T1"}]


def replay(site, strategy="proactive", **scenario):
    return simulate(Scenario(site, **scenario), strategy, iterations=500)


def stints(outcome):
    return [(each.task, *each.technicians, each.start, each.finish) for each in outcome.executed]


def morning(seed=1):
    site = week(seed, technicians=3)
    return site.with_(tasks=tuple(task for task in site.tasks if task.release.mean < 1200))


@pytest.mark.parametrize("strategy", KINDS)
def test_work_takes_its_actual_time_at_the_crews_mean_pace_and_pauses_for_lunch(strategy):
    team = [{"id": "T1", "skills": {"s": {"pace": [1, 2, 3]}}, "shifts": DAY_SHIFT}]
    task = {"id": "A", "skill": "s", "duration": 10, "actual": 150, "release": [0, 60], "due": [100, 300], "weight": 2}
    outcome = replay(site_of(technicians=team, tasks=[task]), strategy)
    assert stints(outcome) == [("A", "T1", 30, 390)]
    assert (outcome.totals.weighted_tardiness, outcome.totals.late_tasks, outcome.totals.labour) == (380, 1, 300)


@pytest.mark.parametrize("strategy", [*KINDS, "robust-window", "parallel-sasp"])
def test_changing_the_future_never_changes_the_past(strategy):
    site, cut = morning(), 700
    first = replay(site, strategy)
    unfinished = {each.task for each in first.executed if each.finish > cut}
    tasks = [
        task.model_copy(update={"actual": 3 * task.actual + 1} | ({"weight": 99} if task.reported > cut else {}))
        if task.id in unfinished
        else task
        for task in site.tasks
    ]
    second = replay(site.with_(tasks=tuple(task for task in tasks if task.reported < 1000)), strategy)
    past = [[(task, who, start) for task, who, start, _ in stints(each) if start <= cut] for each in (first, second)]
    assert len(past[0]) > 8
    assert sorted(past[0]) == sorted(past[1])
    assert stints(first) != stints(second)


@pytest.mark.parametrize("strategy", [*KINDS, "h-edd", "window"])
@pytest.mark.parametrize("seed", range(3))
def test_awkward_sites_are_worked_within_the_rules(strategy, seed):
    site = generated_site(seed)
    tasks = {task.id: task.model_copy(update={"reported": 25.0 * place}) for place, task in enumerate(site.tasks)}
    scenario = Scenario(site := site.with_(tasks=tuple(tasks.values())), seed)
    outcome = simulate(scenario, strategy, iterations=500)
    done = {each.task: each for each in outcome.executed}
    assert sorted([*(each.task for each in outcome.executed), *(each.task for each in outcome.unfinished)]) == sorted(
        tasks
    )
    assert len(outcome.unfinished) == len(simulate(scenario, "priority").unfinished)
    for name, each in done.items():
        task, hours = tasks[name], [(each.start, each.finish)]
        waits = [task.reported, *(done[other].finish for other in task.after), task.release.mean if task.release else 0]
        assert each.start >= max(waits) - 1e-5
        assert len(each.technicians) == task.crew
        for technician in map(site.technician_by_id.get, each.technicians):
            assert technician.has(task.skill, task.level)
            hours = spans.intersection(hours, site.working_time(technician, (each.start, each.finish)))
        work = scenario.actual(task) * scenario.pace(task, each.technicians)
        assert spans.length(hours) == pytest.approx(work, abs=1e-4)
        at_once = [tasks[other.task] for other in done.values() if other.start <= each.start < other.finish]
        assert all(sum(other.equipment.get(kind.id, 0) for other in at_once) <= kind.units for kind in site.equipment)
    for one, other in combinations(done.values(), 2):
        overlap = min(one.finish, other.finish) > max(one.start, other.start) + 1e-5
        assert not (overlap and set(one.technicians) & set(other.technicians))


def test_the_seed_alone_decides_the_draws():
    site = site_of(technicians=ONE, tasks=[{"id": name, "duration": [10, 20, 90]} for name in "ABC"])

    def lengths(strategy, seed):
        return {each.task: round(each.finish - each.start, 4) for each in replay(site, strategy, seed=seed).executed}

    assert lengths("atc", 1) == lengths("proactive", 1) != lengths("atc", 2)
    draws = [Scenario(site, seed).actual(site.tasks[0]) for seed in range(2000)]
    assert sum(draws) / len(draws) == pytest.approx(40, abs=1.2)


@pytest.mark.parametrize(
    ("interruptible", "expected"),
    [
        (False, [("A", "T1", 0, 300), ("B", "T1", 300, 330)]),
        (True, [("A", "T1", 0, 60), ("B", "T1", 60, 90), ("A", "T1", 90, 330)]),
    ],
)
def test_only_interruptible_work_gives_way_to_a_breakdown(interruptible, expected):
    breakdown = {"id": "B", "kind": "corrective", "duration": 30, "weight": 9, "reported": 60}
    site = site_of(technicians=ONE, tasks=[{"id": "A", "duration": 300, "interruptible": interruptible}, breakdown])
    assert stints(replay(site)) == expected


@pytest.mark.parametrize("strategy", ["proactive", "partial"])
def test_taking_a_sent_order_from_its_technician_is_counted(strategy):
    team = [{"id": "T1", "skills": ["pumps"]}, {"id": "T2"}]
    tasks = [
        {"id": "A", "duration": 60, "release": 100, "due": 160, "weight": 5},
        {"id": "B", "duration": 5, "release": 100},
        {"id": "C", "duration": 60, "release": 100, "due": 160, "weight": 5, "skill": "pumps", "reported": 50},
    ]
    outcome = replay(site_of(technicians=team, tasks=tasks, plan={"T1": ["A"], "T2": ["B"]}), strategy)
    assert outcome.totals.weighted_tardiness == 0
    assert outcome.totals.reassigned == {"proactive": 1, "partial": 2}[strategy]


@pytest.mark.parametrize("strategy", KINDS)
def test_work_that_cannot_be_done_is_named_and_the_replay_ends(strategy):
    tasks = [{"id": "A", "duration": 5, "skill": "welding"}, {"id": "B", "duration": 5}]
    outcome = replay(site_of(technicians=[{"id": "T1", "shifts": DAY_SHIFT}], tasks=tasks), strategy)
    assert [(each.task, each.reason) for each in outcome.unfinished] == [("A", "nobody has welding at level 2")]


def test_finished_work_of_the_period_is_replayed_and_earlier_work_is_history():
    tasks = [
        {"id": "old", "duration": 5, "status": "done", "reported": -500},
        {"id": "again", "duration": 5, "status": "done", "reported": 10, "after": ["old", "off"]},
        {"id": "off", "duration": 5, "status": "cancelled", "reported": 10},
    ]
    site = site_of(technicians=ONE, tasks=tasks)
    assert stints(replay(site)) == [("again", "T1", 10, 15)]
    assert stints(replay(site, start=-600, end=0)) == [("old", "T1", -500, -495)]


def test_routines_recur_until_the_end_of_the_period():
    site = site_of(technicians=ONE, routines=[{"id": "oil", "every": 100, "task": {"duration": 10}}])
    assert [each.start for each in replay(site.with_first_occurrences(), end=300).executed] == [0, 110, 220]


def test_the_planner_decides_alike_whether_or_not_anybody_watches():
    watched = Replay(Scenario(morning()))
    outcome = watched.play(ByPlanner(watched.floor, Effort(iterations=500), ()), "proactive")
    assert outcome == replay(morning())
