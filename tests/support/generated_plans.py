"""Seeded random plans and running days for sites with the workforce fields."""

from random import Random
from typing import Any

from tests.support.plain_levels import Levels
from tests.support.plain_time_off import grant_faults, leave_from, requests_of, wish_at
from tests.support.plain_times import Walk
from wrenchtime.domain.plans import Plan, Position, Situation, Step, Team
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.time_off import TimeOff, Wish


def spelled_out_plan(seed: int, site: Site, situation: Situation) -> Plan:
    """A plan that leaves the engine no choice: it names modes and units, and has predecessors first.

    Some of its crews and trainees are not fit for their tasks.
    """
    random = Random(seed)
    order = [task for task in site.tasks if task.id in situation.underway]
    waiting = [task for task in site.tasks if task.id not in situation.underway]
    while waiting:
        names = {task.id for task in waiting}
        order.append(random.choice([task for task in waiting if names.isdisjoint(task.predecessors)]))
        waiting.remove(order[-1])
    time_off = _time_off(random, site, situation, 0.8)
    walk, steps = Walk.begin(site, situation, [*time_off, *situation.promised]), []
    for task in order:
        # Most steps get several tries, or so many would fall that little would be left to time.
        for _ in range(random.choice([1, 6, 6, 6])):
            step = _step(random, site, situation, task)
            if walk.may_begin(task) and walk.stands(placed := walk.place(step)):
                walk = walk.then(placed)
                break
        steps.append(step)
    return (*steps, *(Step(task="", time_off=each) for each in time_off))


def _step(random: Random, site: Site, situation: Situation, task: Task) -> Step:
    mode = random.randrange(len(task.modes)) if task.modes else None
    if task.modes and task.id in situation.underway:
        sizes = (len(situation.underway[task.id]), None)
        mode = next((number for number, way in enumerate(task.ways()) if way.crew_size in sizes), 0)
    way, units = task.in_mode(mode), {kind.id: range(1, kind.units + 1) for kind in site.equipment}
    equipment = {kind: tuple(sorted(random.sample(units[kind], count))) for kind, count in way.equipment.items()}
    if task.id in situation.underway:
        crew, trainees = situation.underway[task.id], situation.trainees.get(task.id, ())
        return Step(task=task.id, technicians=crew, trainees=trainees, equipment=equipment, mode=mode)
    crew = _crew(random, site, way)
    others = [each for each in site.technicians if each.id not in crew]
    learners = [each for each in others if any(1 <= each.level(skill) < 2 for skill in way.skills)] or others
    takes_one = crew and learners and random.random() < (0.7 if site.policy.training else 0.03)
    return Step(
        task=task.id,
        technicians=crew,
        **_plant_choices(random, site, way, crew),
        trainees=(random.choice(learners).id,) if takes_one else (),
        equipment=equipment,
        mode=mode,
        held_start=random.randrange(0, 1500, 5) if crew and not task.pin and random.random() < 0.1 else None,
    )


def _plant_choices(random: Random, site: Site, way: Task, crew: tuple[str, ...]) -> dict[str, Any]:
    """It draws nothing for a site without these rules."""
    choices: dict[str, Any] = {}
    if any(site.technician_by_id[name].on_call for name in crew) and random.random() < 0.6:
        choices["call_outs"] = crew
    if way.handover is not None and crew:
        able = (each for each in site.technicians if each.has(way.skill, way.level) and each.has_hours)
        others = [each.id for each in able if each.id not in crew and (each.shifts or each.rota) and not each.absences]
        random.shuffle(others)
        turns = range(min(random.randint(0, 2), len(others) // len(crew)))
        choices["handovers"] = tuple(tuple(others[turn * len(crew) :][: len(crew)]) for turn in turns)
    return choices


def _crew(random: Random, site: Site, way: Task) -> tuple[str, ...]:
    pinned, levels = way.pin.technicians if way.pin else (), Levels(site, Situation())
    others = [each.id for each in site.technicians if each.id not in pinned]
    for _ in range(1 if random.random() < 0.1 else 30):
        size = random.randint(1, 3) if way.crew_size is None else way.crew_size
        crew = (*pinned, *random.sample(others, len(others)))[:size]
        if not any(levels.crew_faults(way, crew, 0.0)):
            break
    return crew


def _time_off(random: Random, site: Site, situation: Situation, share: float) -> list[TimeOff]:
    granted, promised = [], {(each.technician, each.id) for each in situation.promised}
    for (name, its_id), asked in requests_of(site).items():
        if (name, its_id) not in promised and random.random() < share:
            if isinstance(asked, Wish):
                given = wish_at(name, asked, random.randrange(len(asked.choices)))
            else:
                given = leave_from(site, name, asked, asked.start + random.choice([0, 15, 100, 400]))
            if not any(grant_faults(site, situation, [*situation.promised, *granted, given])):
                granted.append(given)
    return granted


def with_workforce_state(seed: int, site: Site, situation: Situation) -> Situation:
    """What a running day knows of the workforce. It adds nothing for a field that the site does not use."""
    random, names = Random(f"state {seed}"), [each.id for each in site.technicians]
    state: dict[str, Any] = {"promised": tuple(_time_off(random, site, Situation(), 0.3))}
    state["waited"] = {
        task.id: random.choice([10, 60])
        for task in site.tasks
        if (asset := site.asset_of(task)) and asset.wait and random.random() < 0.3
    }
    if places := sorted({place for leg in site.travel for place in (leg.start, leg.end)}):
        state["positions"] = {
            name: Position(location=random.choice([*places, None]), bound_for=random.choice(places), travelled=15)
            for name in names
            if random.random() < 0.6
        }
    idle = [name for name in random.sample(names, len(names)) if (name,) not in situation.underway.values()]
    if site.policy.training:
        state["trainees"] = {task: (idle.pop(),) for task in situation.underway if idle and random.random() < 0.5}
    if site.policy.fixed_teams:
        team = Team(members=tuple(idle[: random.randint(1, 2)]), until=situation.now + random.choice([100, 700]))
        state["teams"] = dict.fromkeys(team.members, team)
    if any(each.learning for each in site.technicians):
        state["levels_stand"] = random.random() < 0.5
    state["called"] = {
        each.id: situation.now - 20 for each in site.technicians if each.on_call and random.random() < 0.3
    }
    stopping = [task for task in site.tasks if task.work_order and task.takes_asset_down]
    state["down"] = {task.work_order: (task.asset,) for task in stopping if random.random() < 0.2}
    return situation.model_copy(update=state)
