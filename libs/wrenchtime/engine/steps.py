"""Reads a draft out in the site's own names."""

from collections.abc import Sequence
from typing import Any

from wrenchtime.domain.plans import Plan, Step, plain_step
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.engine.arrays import NOBODY, Decisions, Draft
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.time_off import outcomes


def plan_of(layout: Layout, draft: Draft) -> Plan:
    holders, steps = draft.holders.tolist(), []
    for task in draft.order.tolist():
        name, crew = layout.ids[task], crew_names(layout, task, holders)
        units = unit_numbers(layout, draft, task, holders)
        if draft.decisions:
            more = decided(layout, draft.decisions, task, holders)
            steps.append(Step(task=name, technicians=crew, equipment=units, **more))
        else:
            steps.append(plain_step(name, crew, units))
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
    if layout.crew_size[task] == 1 and holders[first] != NOBODY:
        return (names[holders[first]],)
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
