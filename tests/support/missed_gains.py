"""What a plan could gain by one small change, for sites that are too large for brute force."""

from collections.abc import Iterator

from tests.support.brute_force import steps_for, ways_to_grant
from tests.support.plain_ranking import rank_of
from tests.support.plain_time_off import grant_faults, requests_of
from tests.support.plain_times import Walk, walk_through, what_stands
from wrenchtime.domain.plans import Plan, Situation, Step
from wrenchtime.domain.site import Site


def tasks_that_would_fit(site: Site, plan: Plan, situation: Situation) -> Iterator[str]:
    """The unplanned tasks that could go somewhere in a plan without pushing another out."""
    whole = walk_through(site, plan, situation)
    for name in sorted(whole.tasks.keys() - whole.placed.keys()):
        if any(len(what_stands(site, each, situation).placed) > len(whole.placed) for each in _with(whole, name)):
            yield name


def _with(whole: Walk, name: str) -> Iterator[Plan]:
    plan, task = whole.plan(), whole.tasks[name]
    walk = Walk.begin(whole.site, whole.situation, whole.time_off)
    for place, following in enumerate([*whole.placed.values(), None]):
        if walk.may_begin(task) and not (following and following.work.underway):
            steps = (step for step in steps_for(walk, task) if walk.stands(walk.place(step)))
            yield from ((*plan[:place], step, *plan[place:]) for step in steps)
        walk = walk.then(following) if following else walk


def time_off_that_costs_nothing(site: Site, plan: Plan, objective: str) -> Iterator[str]:
    """Leave that could be placed after all, and wishes that could get a better choice for nothing."""
    situation = Situation()
    whole = walk_through(site, plan, situation)
    rank, steps = rank_of(whole, objective), [each.step for each in whole.placed.values()]
    for key, asked in requests_of(site).items():
        others = [each for each in whole.time_off if (each.technician, each.id) != key]
        for given in ways_to_grant(site, key[0], asked):
            if not any(grant_faults(site, situation, [*others, given])):
                changed = (*steps, *(Step(task="", time_off=each) for each in (*others, given)))
                new = rank_of(what_stands(site, changed, situation), objective)
                if new.time_off < rank.time_off and new.beats(rank, up_to="time_off"):
                    yield f"{key[0]}'s {key[1]} from {given.start:g}"


def needless_members(site: Site, plan: Plan, objective: str) -> Iterator[str]:
    """Members of crews whose size the planner picks, without whom the plan would be no worse."""
    situation = Situation()
    whole = walk_through(site, plan, situation)
    rank, plan = rank_of(whole, objective), whole.plan()
    for place, each in enumerate(whole.placed.values()):
        for name in each.step.technicians if each.work.way.crew_size is None else ():
            crew = tuple(other for other in each.step.technicians if other != name)
            changed = (*plan[:place], each.step.model_copy(update={"technicians": crew}), *plan[place + 1 :])
            if not rank.beats(rank_of(what_stands(site, changed, situation), objective)):
                yield f"{name} on {each.step.task}"
