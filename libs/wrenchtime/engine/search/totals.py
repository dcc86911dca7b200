"""The price of what belongs to no one task: downtime, the makespan, the balance of loads, workload and goals.

The totals are brought up to date from the tasks in the undo log, after a move and again after it is undone.
"""

import math

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import (
    LIKELY,
    anywhere,
    exactly,
    lane,
    maximum,
    mean,
)
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import EPSILON, NOBODY
from wrenchtime.engine.problem.calendars import (
    ALWAYS,
    clock_at,
    joint,
)
from wrenchtime.engine.rules import downtime, on_call
from wrenchtime.engine.search.pricing import changes_hands, possibly_late
from wrenchtime.engine.search.state import Search

_HOPELESS = 0.02
"""Below this progress towards a goal its price goes on in a straight line, so that there is a way back."""


@routine
def update_totals(x: Search, first: int, end: int) -> float:
    """For the tasks in a part of the log. Returns the change in price."""
    s, totals, change, ends_last = x.schedule, x.totals[0], 0.0, False
    x.tally[0].stamp += 1
    for place in range(first, end):
        number = x.log.tasks[place]
        if x.costs.terms[number].stops:
            change += _update_downtime(x, number)
        if x.costs.weights[0].sums_matter:
            ends_last |= anywhere(x.accounts[number].finish >= totals.makespan)
            _account_for(x, number)
            totals.makespan = maximum(totals.makespan, x.accounts[number].finish)
    if not x.costs.weights[0].sums_matter:
        return change
    if ends_last:
        totals.makespan = exactly(0.0)
        for number in range(len(s.tasks)):
            totals.makespan = maximum(totals.makespan, x.accounts[number].finish)
    before, totals.price = totals.price, _price(x)
    return float(change + totals.price - before)


@inlined
def _update_downtime(x: Search, number: int) -> float:
    table, change = x.schedule.downtime, 0.0
    for place in range(table.tasks[number].first_asset, table.tasks[number].asset_end):
        asset = table.assets[table.numbers[place]]
        if asset.stamp != x.tally[0].stamp:
            before, asset.stamp, asset.minutes = (
                asset.minutes,
                x.tally[0].stamp,
                downtime.minutes_down(x.schedule, asset),
            )
            change += asset.cost * (asset.minutes - before)
            x.tally[0].effort += asset.stop_end - asset.first_stop
    return change


@inlined
def _account_for(x: Search, number: int) -> None:
    s, totals, account, terms = x.schedule, x.totals[0], x.accounts[number], x.costs.terms[number]
    task, node = s.tasks[number], s.nodes[number]
    counts = 1.0 * node.placed
    account.finish = node.finish * counts
    for place in range(task.first_visit, task.people_end):
        load, visit, person = x.visit_loads[place], s.visits[place], s.links[place].resource
        _add_load(x, load, -1.0)
        load.person, load.minutes = max(person, 0), visit.worked + visit.travel if person != NOBODY else 0.0
        load.training = visit.worked if person != NOBODY and place == task.relief_end else 0.0
        _add_load(x, load, 1.0)
    if len(x.costs.goals):
        tardiness = counts * terms.weight * mean(maximum(node.finish - terms.due, 0.0))
        risk, late = (
            counts * terms.weight * possibly_late(terms, node.finish),
            counts * (lane(node.finish - terms.due, LIKELY) > EPSILON),
        )
        reassigned, charges = counts * (terms.is_held and changes_hands(x, number)), on_call.cost_of(s, task)
        totals.tardiness, account.tardiness = totals.tardiness + tardiness - account.tardiness, tardiness
        totals.risk, account.risk = totals.risk + risk - account.risk, risk
        totals.late, account.late = totals.late + late - account.late, late
        totals.reassigned, account.reassigned = totals.reassigned + reassigned - account.reassigned, reassigned
        totals.charges, account.charges = totals.charges + charges - account.charges, charges
    if len(x.costs.workloads):
        _add_workload(x, number, -1.0)
        account.start, account.end = counts * lane(node.start, LIKELY), counts * node.worked_until
        account.mode, account.calendar = node.mode, node.calendar
        _add_workload(x, number, 1.0)


@routine
def _add_load(x: Search, load: Record, sign: float) -> None:
    x.loads[load.person] += sign * load.minutes
    x.totals[0].labour += sign * load.minutes * x.costs.rates[load.person].wage
    x.totals[0].training += sign * load.training


@routine
def _add_workload(x: Search, number: int, sign: float) -> None:
    own, costs, calendars = x.accounts[number], x.costs, x.schedule.calendars
    for place in range(len(x.accounts) if own.end > own.start else 0):
        other = x.accounts[place]
        start, end, shared = max(own.start, other.start), min(own.end, other.end), 0
        if start >= end:
            continue
        for mine in range(costs.first_workload[own.mode], costs.first_workload[own.mode + 1]):
            for theirs in range(costs.first_workload[other.mode], costs.first_workload[other.mode + 1]):
                if costs.workloads[mine].kind == costs.workloads[theirs].kind:
                    shared += costs.workloads[mine].amount * costs.workloads[theirs].amount
        calendar = joint(calendars, own.calendar, other.calendar) if shared else ALWAYS
        minutes = lane(
            clock_at(calendars, calendar, exactly(end)) - clock_at(calendars, calendar, exactly(start)), LIKELY
        )
        x.totals[0].squares += sign * shared * minutes * (1 if place == number else 2)
        for mine in range(costs.first_workload[own.mode], costs.first_workload[own.mode + 1] if place == number else 0):
            x.loads[len(costs.rates) + costs.workloads[mine].kind] += sign * costs.workloads[mine].amount * minutes


@inlined
def _price(x: Search) -> float:
    weights, totals, people = x.costs.weights[0], x.totals[0], len(x.costs.rates)
    load_sum = load_squares = 0.0
    for person in range(people if weights.balance > 0 or len(x.costs.goals) else 0):
        load_sum, load_squares = load_sum + x.loads[person], load_squares + x.loads[person] ** 2
    spread, unevenness = max(0.0, load_squares - load_sum**2 / max(people, 1)), totals.squares
    for kind in range(people, len(x.loads)):
        unevenness -= x.loads[kind] ** 2 / weights.open_minutes
    price: float = weights.makespan * mean(totals.makespan) + weights.balance * spread + weights.levelling * unevenness
    for place in range(len(x.costs.goals)):
        goal = x.costs.goals[place]
        value = _criterion(x, goal.criterion, math.sqrt(spread / max(people, 1)), unevenness)
        progress = min(1.0, (value - goal.limit) / (goal.target - goal.limit))
        price += weights.goals * goal.share * (max(0.0, 1 - progress / _HOPELESS) - math.log(max(progress, _HOPELESS)))
    return price


@routine
def _criterion(x: Search, criterion: int, deviation: float, unevenness: float) -> float:
    """By its place among the goals' CRITERIA."""
    totals, weights, requests, assets = (
        x.totals[0],
        x.costs.weights[0],
        x.schedule.time_off.requests,
        x.schedule.downtime.assets,
    )
    worth, cost = weights.promised_worth, totals.tardiness + totals.charges + weights.reassign_cost * totals.reassigned
    for place in range(len(requests)):
        worth += requests[place].worth
    for place in range(len(assets)):
        cost += assets[place].cost * assets[place].minutes
    values = (
        cost,
        totals.tardiness,
        1 - totals.risk / weights.all_weights,
        totals.late,
        deviation,
        totals.reassigned,
        mean(totals.makespan),
        totals.labour,
        totals.training,
        worth / (len(requests) + weights.promised) if len(requests) + weights.promised else 1.0,
        unevenness / weights.open_minutes,
    )
    return float(values[criterion])
