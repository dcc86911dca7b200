"""Turns a draft into a walk."""

import math

import numpy as np

from wrenchtime.domain.goals import CRITERIA
from wrenchtime.domain.time_off import Leave
from wrenchtime.engine.arrays import Draft, Floats, Prices, Records
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.lists.arrays import CHOICE, ENTRY, GOAL, REQUEST, STANDING, TALLY, Walk
from wrenchtime.engine.randomness import Generator
from wrenchtime.engine.rules.arrays import PARTS, Sheet
from wrenchtime.engine.rules.sheets import decisions_of, frame_for, sheet_of
from wrenchtime.engine.rules.tables import tables_of
from wrenchtime.engine.time_off import worth_of_promises
from wrenchtime.engine.timing import LIKELY, means, ruled_lanes


def walk_of(layout: Layout, prices: Prices, draft: Draft, random: Generator) -> Walk:
    """Its tasks are still to be timed."""
    count, planned = len(layout.tasks), len(draft.order)
    frame = frame_for(layout, draft, layout.derived(ruled_lanes), judging=True, random=random)
    room = np.zeros(count, np.int32)
    room[:planned] = draft.order
    trial = sheet_of(layout, draft._replace(order=room), LIKELY + 1)
    entries = np.zeros(count, ENTRY)
    entries["place"] = count
    entries["place"][draft.order] = np.arange(planned)
    sums = np.zeros((2, PARTS + len(layout.names) + layout.derived(tables_of).kinds_of_load))
    goals = _goals(layout) if prices.weights.goals else np.zeros(0, GOAL)
    requests, choices = _requests(layout, decisions_of(layout, draft).time_off)
    kept, tally = Sheet(*map(np.copy, trial)), _tally(layout, prices, planned)
    return Walk(frame, trial, kept, prices, entries, sums, np.zeros(2, STANDING), requests, choices, goals, tally)


def _tally(layout: Layout, prices: Prices, planned: int) -> Records:
    tally, tasks, weights = np.zeros(1, TALLY), layout.model.tasks, prices.weights
    promises = worth_of_promises(layout.site, layout.situation)
    tally["count"], tally["underway"], tally["first"] = planned, len(layout.underway), len(tasks)
    tally["usual_work"] = means(tasks["duration"]).sum() / max(len(tasks), 1) or 1.0
    tally["reassign_cost"], tally["weights"] = layout.site.policy.reassign_cost, tasks["weight"].sum() or 1.0
    tally["promises"] = sum(promises), len(promises) + len(layout.requests) - len(layout.time_off)
    tally["levels"] = bool(weights.levelling or (weights.goals and "levelling_index" in layout.site.policy.goals))
    tally["sums_matter"] = bool(weights.levelling or weights.goals or prices.balance)
    tally["trains"], tally["open_minutes"] = "training" in layout.uses, 1.0
    return tally


def _goals(layout: Layout) -> Records:
    goals = layout.site.policy.goals
    weights = sum(goal.weight for goal in goals.values())
    rows = [(goal.target, goal.limit, goal.weight / weights, CRITERIA.index(name)) for name, goal in goals.items()]
    return np.array(rows, GOAL)


def _requests(layout: Layout, time_off: Floats) -> tuple[Records, Records]:
    rows = []
    choices: list[tuple[float, float]] = []
    for request, (start, end) in zip(layout.time_off, time_off.tolist(), strict=True):
        own, duration = request.spans, 0.0
        if isinstance(request.entry, Leave):
            latest = request.ending_by(math.inf) or own[0]
            own, duration = [(own[0][0], max(own[0][0], latest[0]))], request.entry.duration
        dates = (start, start), (end, end), (request.worth((start, end)),) * 2
        rows.append((*dates, duration, request.person, len(choices), len(choices) + len(own), request.is_leave))
        choices += own
    return np.array(rows, REQUEST), np.array(choices, CHOICE)
