"""The projects' genetic algorithm, in which a child also inherits line-ups, and must find its crews to be admitted.

A child is first scheduled against the bottlenecks alone. That is several times quicker, and seldom far too hopeful.
"""

from typing import NamedTuple

from wrenchtime.engine.compiling import inlined, kernel
from wrenchtime.engine.musters.arrays import Best, Muster, Numbers
from wrenchtime.engine.musters.scheduling import schedule_crews
from wrenchtime.engine.projects.breeding import Population, admit, conceive, is_young, place_for
from wrenchtime.engine.projects.scheduling import Bench, Project, justify, sort_by_start, turn_round
from wrenchtime.engine.randomness import below, uniform

_AFRESH = 2
"""About how many of a child's line-ups come from neither parent."""
_AFRESH_AT_FIRST = 0.25
"""The share of them, while the population is filling."""


class Stock(NamedTuple):
    population: Population
    chosen: Numbers
    """By member and task, its line-up."""
    open_tasks: Numbers
    """Those that have a choice of line-ups."""
    best: Best


class Habits(NamedTuple):
    mutations: int
    """At most, of each child's order."""
    evictions: int
    """At most, for each start that is tried."""
    unjustified: float
    """The share of children that go straight to their crews. Closing gaps by the bottlenecks could hide the best."""


@kernel
def breed(
    project: Project, bench: Bench, muster: Muster, stock: Stock, habits: Habits, moves: int, spacing: int
) -> int:
    """Returns the moves made."""
    population, random = stock.population, stock.population.random
    muster.effort[0] = 0
    while muster.effort[0] < moves:
        justified = uniform(random) >= habits.unjustified
        forward = not justified or below(random, 2) == 0
        father, mother = conceive(project, bench, population, forward, habits.mutations)
        _inherit(project, muster, stock, father, mother)
        if justified:
            makespan, passes = justify(project, bench, forward)
            muster.effort[0] += passes * len(bench.order)
            if place_for(population, bench, makespan, spacing) < 0:
                continue
            sort_by_start(project, bench, makespan)
        makespan = schedule_crews(project, bench, muster, habits.evictions, random)
        if makespan < stock.best.makespan[0]:
            _keep(bench, muster, stock.best, makespan)
        member = place_for(population, bench, makespan, spacing)
        if member >= 0:
            turn_round(bench, makespan)
            admit(project, bench, population, member, makespan)
            for task in stock.open_tasks:
                stock.chosen[member, task] = muster.chosen[task]
    return int(muster.effort[0])


@inlined
def _inherit(project: Project, muster: Muster, stock: Stock, father: int, mother: int) -> None:
    """Takes each line-up from either parent, and draws a few afresh."""
    random, count = stock.population.random, len(stock.open_tasks)
    afresh = _AFRESH_AT_FIRST if is_young(stock.population) else _AFRESH / (count + _AFRESH)
    for task in stock.open_tasks:
        first, draw = muster.first_lineup[task], uniform(random)
        muster.chosen[task] = stock.chosen[father if draw < 0.5 + afresh / 2 else mother, task]
        if draw < afresh:
            muster.chosen[task] = first + below(random, muster.first_lineup[task + 1] - first)
        project.needs[task] = muster.lineups[muster.chosen[task]].needs


@inlined
def _keep(bench: Bench, muster: Muster, best: Best, makespan: int) -> None:
    best.makespan[0] = makespan
    for index in range(len(bench.order)):
        best.order[index] = bench.order[index]
        best.finish[index] = bench.finish[index]
        best.crews[index] = muster.crews[index]
