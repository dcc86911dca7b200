"""Every plan of a tiny site: each order, mode, crew, trainee, unit and wish, and leave on a coarse grid."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

from tests.support.plain_ranking import Rank, rank_of
from tests.support.plain_time_off import grant_faults, leave_from, requests_of, wish_at
from tests.support.plain_times import Placed, Walk
from tests.support.plain_work import resources_of
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.time_off import Leave, TimeOff, Wish

_LEAVE_STARTS = 4


def best_plans(site: Site, objectives: list[str]) -> dict[str, tuple[Rank, Walk]]:
    best: dict[str, tuple[Rank, Walk]] = {}
    most = 0
    for time_off in _grants(site):
        for walk in _continuations(Walk.begin(site, Situation(), time_off)):
            most = max(most, len(walk.placed))
            for objective in objectives if len(walk.placed) == most else ():
                rank = rank_of(walk, objective)
                if objective not in best or rank.beats(best[objective][0]):
                    best[objective] = rank, walk
    return best


def ways_to_grant(site: Site, name: str, asked: Leave | Wish, now: float = 0.0) -> list[TimeOff]:
    if isinstance(asked, Wish):
        return [wish_at(name, asked, choice) for choice in range(len(asked.choices))]
    first, last = max(now, asked.start), asked.end - asked.duration
    starts = {first + (last - first) * step / (_LEAVE_STARTS - 1) for step in range(_LEAVE_STARTS)}
    return [leave_from(site, name, asked, start) for start in sorted(starts) if first <= last]


def _grants(site: Site) -> Iterator[list[TimeOff]]:
    choices = ([*ways_to_grant(site, name, asked), None] for (name, _), asked in requests_of(site).items())
    for chosen in product(*choices):
        granted = [each for each in chosen if each]
        if not any(grant_faults(site, Situation(), granted)):
            yield granted


def _continuations(walk: Walk) -> Iterator[Walk]:
    last = next(reversed(walk.placed.values()), None)
    for task in walk.tasks.values():
        if task.id not in walk.placed and walk.may_begin(task):
            for step in steps_for(walk, task):
                if not _seen_the_other_way_round(last, task, step) and walk.stands(placed := walk.place(step)):
                    yield from _continuations(walk.then(placed))
    yield walk


def _seen_the_other_way_round(last: Placed | None, task: Task, step: Step) -> bool:
    """Two steps that have nothing to do with each other come to the same in either order."""
    if last is None or last.step.task < task.id or last.step.task in task.predecessors:
        return False
    return set(resources_of(last.step)).isdisjoint(resources_of(step))


def steps_for(walk: Walk, task: Task) -> Iterator[Step]:
    names = list(walk.site.technician_by_id)
    for mode in range(len(task.modes)) or [None]:
        way = task.in_mode(mode)
        sizes = range(1, len(names) + 1) if way.crew_size is None else [way.crew_size]
        for crew in (crew for size in sizes for crew in combinations(names, size)):
            learners = [(name,) for name in names if name not in crew and way.skills and walk.site.policy.training]
            for trainees, units in product([(), *learners], _units(walk, way)):
                for choices in _plant_choices(walk.site, way, crew):
                    yield Step(task=task.id, technicians=crew, trainees=trainees, equipment=units, mode=mode, **choices)


def _plant_choices(site: Site, way: Task, crew: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    """With and without a call-out, each set of relief crews, and starts held back to where a stop may be shared."""
    terms = (site.technician_by_id[name].on_call for name in crew)
    calls = [(), crew] if any(each and (way.emergency or each.called_for == "any") for each in terms) else [()]
    handovers: list[tuple[tuple[str, ...], ...]] = [()]
    if way.handover is not None and way.split == "any" and crew:
        others = list(combinations([name for name in site.technician_by_id if name not in crew], len(crew)))
        handovers += [(each,) for each in others]
        handovers += [(one, other) for one, other in combinations(others, 2) if set(one).isdisjoint(other)]
    for call_outs, reliefs, held_start in product(calls, handovers, [None, *_starts_worth_trying(site, way)]):
        yield {"call_outs": call_outs, "handovers": reliefs, "held_start": held_start}


def _starts_worth_trying(site: Site, way: Task) -> list[float]:
    stopping = (each for each in site.tasks if each.takes_asset_down and _same_order(each, way))
    costly = {asset.id for asset in site.assets if asset.downtime_cost}
    if way.emergency or way.pin or not any(each.asset in costly for each in stopping):
        return []
    others = (each for each in site.tasks if each is not way and (each.asset == way.asset or _same_order(each, way)))
    moments = {each.release.mean for each in others if each.release} | {start for start, _ in site.stops_of(way.asset)}
    return sorted(each for each in moments if each > (way.release.mean if way.release else 0))


def _same_order(one: Task, other: Task) -> bool:
    return (one.work_order or one.id) == (other.work_order or other.id)


def _units(walk: Walk, way: Task) -> list[dict[str, tuple[int, ...]]]:
    """Units whose last task is the same are alike, so one choice among them stands for all."""
    stock, choices = {kind.id: range(1, kind.units + 1) for kind in walk.site.equipment}, []
    for kind, count in way.equipment.items():
        unlike = {
            tuple(sorted(walk.last_on.get((kind, unit), "") for unit in units)): units
            for units in combinations(stock[kind], count)
        }
        choices.append(unlike.values())
    return [dict(zip(way.equipment, units, strict=True)) for units in product(*choices)]
