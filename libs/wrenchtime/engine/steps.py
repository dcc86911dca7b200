"""Reads a draft out in the site's own names."""

from collections.abc import Sequence
from typing import Any

from wrenchtime.domain.plans import Plan, Step
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.engine.arrays import NOBODY, Decisions, Draft
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.time_off import outcomes


def plan_of(layout: Layout, draft: Draft, like: Plan = ()) -> Plan:
    """Steps that are the same as in the plan `like` are shared with it, which is quicker than making them."""
    holders, known, steps = draft.holders.tolist(), {step.task: step for step in like}, []
    for task in draft.order.tolist():
        name, crew = layout.ids[task], crew_names(layout, task, holders)
        units, step = unit_numbers(layout, draft, task, holders), known.get(name)
        if draft.decisions:
            step = Step(task=name, technicians=crew, equipment=units, **decided(layout, draft.decisions, task, holders))
        elif step is None or step.technicians != crew or step.equipment != units or not step.is_plain:
            step = Step(task=name, technicians=crew, equipment=units)
        steps.append(step)
    granted = (each for each in time_off_of(layout, draft) if each.granted) if layout.time_off else ()
    return (*steps, *(Step(task="", time_off=each) for each in granted))


def time_off_of(layout: Layout, draft: Draft) -> list[TimeOff]:
    """What becomes of the leave and wishes that were still to be decided."""
    placed = draft.decisions.time_off.tolist() if draft.decisions else []
    return list(outcomes(layout.site, layout.now, layout.requests, placed))


def crew_names(layout: Layout, task: int, holders: Sequence[int]) -> tuple[str, ...]:
    if task in layout.underway:
        return layout.situation.underway[layout.ids[task]]
    first, names = layout.first_slot[task], layout.names
    return tuple([names[member] for member in holders[first : first + layout.crew_size[task]] if member != NOBODY])


def unit_numbers(layout: Layout, draft: Draft, task: int, holders: Sequence[int]) -> dict[str, tuple[int, ...]]:
    held = layout.ways[task][draft.decisions.ways[task]].equipment if draft.decisions else layout.equipment[task]
    if not held:
        return {}
    numbers, slot = {}, layout.first_slot[task] + layout.crew_size[task] + layout.trainee_slots
    for kind, count in held.items():
        numbers[kind] = tuple(sorted(unit - layout.units[kind].start + 1 for unit in holders[slot : slot + count]))
        slot += count
    return numbers


def decided(layout: Layout, decisions: Decisions, task: int, holders: Sequence[int]) -> dict[str, Any]:
    """Those of a step's mode, trainees and held start that it has."""
    trainee = holders[layout.first_slot[task] + layout.crew_size[task]] if layout.trainee_slots else NOBODY
    fields = {
        "mode": layout.ways[task][decisions.ways[task]].mode,
        "trainees": None if trainee == NOBODY else (layout.names[trainee],),
        "held_start": round(float(decisions.holds[task]) + layout.now, 9) if decisions.holds[task] > 0 else None,
    }
    return {name: value for name, value in fields.items() if value is not None}
