"""Scores a plan straight from the definitions. It is slow, and shares no code with the engine."""

import math
from statistics import fmean
from typing import Any

from tests.support.plain_downtime import minutes_down
from tests.support.plain_hours import ROUNDING
from tests.support.plain_levelling import levelling_index
from tests.support.plain_time_off import time_off_score
from tests.support.plain_times import Placed, Timed, Walk, walk_through
from tests.support.plain_work import LIKELY, PASSES, reliefs_of
from wrenchtime.domain import spans
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Plan, Situation
from wrenchtime.domain.site import Site


def plain_scores(
    site: Site, plan: Plan, situation: Situation, *, levelling: bool = False
) -> tuple[dict[str, Any], list[dict[str, Timed]]]:
    """The scores by their names in a result, and the times of the four corners and then the likely pass."""
    walk = walk_through(site, plan, situation)
    passes = [{name: each.lanes[lane] for name, each in walk.placed.items()} for lane in range(len(PASSES))]
    return scores_of(walk, levelling=levelling), passes


def on_time(finish: list[float], due: Estimate | None) -> float:
    if due is None or finish[3] <= due[0] + ROUNDING:
        return 1.0
    if finish[2] >= due[1]:
        return 0.0
    return 1 - (finish[3] - due[0]) / ((finish[3] - finish[2]) + (due[1] - due[0]))


def scores_of(walk: Walk, *, levelling: bool = False) -> dict[str, Any]:
    site, goals = walk.site, walk.site.policy.goals
    scores = _lateness(walk) | _labour(walk) | {"time_off": time_off_score(site, walk.time_off)}
    held = walk.situation.held
    scores["reassigned"] = sum(not {*held.get(name, ())} <= _crews_of(x) for name, x in walk.placed.items())
    scores["cost"] = fmean(scores["weighted_tardiness"]) + site.policy.reassign_cost * scores["reassigned"]
    down, people = minutes_down(walk), site.technician_by_id
    scores["downtime"], scores["overtime"] = (
        sum(down.values()),
        sum(_overtime(walk, each) for each in walk.placed.values()),
    )
    scores["cost"] += sum(site.asset_by_id[name].downtime_cost * minutes for name, minutes in down.items())
    calls = (name for each in walk.placed.values() for name, call in each.calls.items() if call.is_new)
    scores["cost"] += sum(people[name].on_call.cost for name in calls)
    if levelling or "levelling_index" in goals:
        scores["levelling_index"] = levelling_index(walk)
    if goals:
        shares = progress_of(walk, scores)
        product = math.prod(max(0.0, shares[name]) ** goal.weight for name, goal in goals.items())
        scores["desirability"] = product ** (1 / sum(goal.weight for goal in goals.values()))
    return scores


def progress_of(walk: Walk, scores: dict[str, Any]) -> dict[str, float]:
    """For each goal: 1 at its target and beyond, 0 at its limit, and less past that."""
    values = scores | {
        "makespan": fmean(scores["makespan"]) - walk.situation.now,
        "weighted_tardiness": fmean(scores["weighted_tardiness"]),
    }
    goals = walk.site.policy.goals
    return {name: min(1.0, (values[name] - each.limit) / (each.target - each.limit)) for name, each in goals.items()}


def _lateness(walk: Walk) -> dict[str, Any]:
    finish = {name: [timed.finish for timed in each.lanes] for name, each in walk.placed.items()}
    due = {name: walk.site.due_of(walk.tasks[name]) for name in finish}
    weight = {name: walk.site.weight_of(walk.tasks[name]) for name in finish}
    dated = {name: date for name, date in due.items() if date}
    sure = sum(weight[name] * on_time(finish[name], due[name]) for name in finish)
    return {
        "weighted_tardiness": tuple(
            sum(weight[name] * max(0.0, finish[name][k] - date[3 - k]) for name, date in dated.items())
            for k in range(4)
        ),
        "robustness": sure / sum(weight.values()) if sum(weight.values()) else 1.0,
        "late_tasks": sum(finish[name][LIKELY] > date.mean + ROUNDING for name, date in dated.items()),
        "makespan": tuple(max((each[k] for each in finish.values()), default=walk.situation.now) for k in range(4)),
    }


def _crews_of(placed: Placed) -> set[str]:
    return {*placed.step.technicians, *reliefs_of(placed.step)}


def _overtime(walk: Walk, placed: Placed) -> float:
    step, work, start = placed.step, placed.work, placed.lanes[LIKELY].start
    turn, end = (
        (placed.legs[LIKELY][-1].crew, placed.legs[LIKELY][-1].finish) if placed.legs else (0, work.done(start, LIKELY))
    )
    people = (step.people, *step.handovers)[turn]
    windows = (walk.hours.joint(work.way, people) if turn else work.calendar).between(start, end)
    after = (windows[-1][1] if windows else end, end)
    return sum(end - after[0] - spans.length(walk.hours.of((name,)).between(*after)) for name in people)


def _share_of(placed: Placed, turn: int) -> float:
    return fmean(sum(leg.worked for leg in legs if leg.crew == turn) for legs in placed.legs[:LIKELY])


def _labour(walk: Walk) -> dict[str, float]:
    minutes, training = dict.fromkeys(walk.site.technician_by_id, 0.0), 0.0
    for each in walk.placed.values():
        work = fmean(each.work.minutes[:LIKELY])
        training += work * len(each.step.trainees)
        for name in minutes.keys() & each.step.people:
            minutes[name] += (_share_of(each, 0) if each.legs else work) + each.travel.get(name, 0.0)
        for turn, crew in enumerate(each.step.handovers, 1):
            for name in crew:
                minutes[name] += _share_of(each, turn) + each.travel.get(name, 0.0)
    mean = fmean(minutes.values()) if minutes else 0.0
    return {
        "load_deviation": math.sqrt(fmean((each - mean) ** 2 for each in minutes.values())) if minutes else 0.0,
        "labour_cost": sum(each.hourly_cost * minutes[each.id] / 60 for each in walk.site.technicians),
        "training_time": training,
    }
