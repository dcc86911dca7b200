"""Turns a draft into queues, and queues back into a draft."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import EPSILON, NO_PIN, NOBODY, Draft, Floats, Prices, Records
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.queues.arrays import ANCHOR, ENTRY, TALLY, Clocks, Queues
from wrenchtime.engine.timing import LIKELY, Times

Numbers = NDArray[np.int64]

KNOCK_ON = 0.5
"""Delaying a coupled task is charged at its own weight and this many usual ones, for the tasks that it holds up."""


def lone_tasks(layout: Layout) -> NDArray[np.bool_]:
    """By task, whether it takes one technician, and is tied to nothing but that technician's queue."""
    tasks = layout.model.tasks
    alone = (tasks["crew_end"] == tasks["first_slot"] + 1) & (tasks["slot_end"] == tasks["crew_end"])
    linked = (tasks["predecessor_end"] > tasks["first_predecessor"]) | (
        tasks["successor_end"] > tasks["first_successor"]
    )
    return np.asarray(alone & ~linked & ~tasks["underway"] & (tasks["pin"] == NO_PIN))


class Seating(NamedTuple):
    """Which task each entry stands for. A coupled task has one entry for each member of its crew."""

    draft: Draft
    tasks: Numbers
    lone: NDArray[np.bool_]


def build(
    layout: Layout, prices: Prices, draft: Draft, times: Times, staff: Records, clocks: Clocks
) -> tuple[Queues, Seating]:
    model, lone, technicians = layout.model, layout.derived(lone_tasks), len(layout.names)
    rank = np.full(len(layout.tasks), -1)
    rank[draft.order] = np.arange(len(draft.order))
    owner = layout.task_of_slot
    slots = np.flatnonzero((rank[owner] >= 0) & (draft.holders < technicians))
    slots = slots[np.argsort(rank[owner[slots]], kind="stable")]
    busy, slots = np.split(slots, [np.count_nonzero(model.tasks["underway"][owner[slots]])])
    numbers, count = owner[slots], len(slots)
    tasks, terms, fixed = model.tasks[numbers], prices.terms[numbers], ~lone[numbers]

    entries, anchors = _aligned(count + technicians, ENTRY), np.zeros(count + technicians, ANCHOR)
    own, heads = entries[:count], entries[count:]
    entries["technician"] = np.append(draft.holders[slots], np.arange(technicians))
    own["fixed"], heads["fixed"] = fixed, True
    heads["due"][draft.holders[busy]] = times.finish[owner[busy], :LIKELY]
    own["trade"], own["split"] = tasks["trade"], tasks["split"] * ~fixed
    # With no work at all, a task at a pause would be taken to end where the pause begins.
    own["duration"] = np.maximum(tasks["duration"], 3 * EPSILON)
    own["due"] = np.where(fixed[:, None], times.finish[numbers, :LIKELY], tasks["due"])
    own["lateness"] = terms["lateness"] + fixed * (KNOCK_ON * prices.terms["lateness"].mean() + terms["pin"])
    own["haste"] = terms["haste"]
    anchors["release"][:count] = np.where(fixed[:, None], times.start[numbers, :LIKELY], tasks["release"])
    _anchor(layout, tasks, terms, anchors[:count])
    own["anchored"] = ~fixed & (anchors["moving"] + anchors["reassigning"] > 0)[:count]
    staff["time_value"], paces = prices.time_values, _paces(layout)
    own["work"] = own["duration"] * paces[tasks["trade"], own["technician"]]
    _link(entries, count)
    queues = Queues(entries, anchors, staff, paces, clocks, np.zeros(1, TALLY), np.zeros(len(entries), np.uint32))
    return queues, Seating(draft, numbers, lone)


def draft_of(layout: Layout, seating: Seating, next_entries: NDArray[np.uint32]) -> Draft:
    """Coupled tasks keep their order, and each lone one goes just before the next coupled one in its queue."""
    holders, count = seating.draft.holders.copy(), len(seating.tasks)
    following, tasks, lone = next_entries.tolist(), seating.tasks.tolist(), seating.lone.tolist()
    ahead_of: dict[int, list[int]] = {}
    last, moved, technicians = [], [], []
    for technician in range(len(layout.names)):
        entry, run = following[count + technician], []
        while entry < count:
            if lone[task := tasks[entry]]:
                run.append(task)
                moved.append(layout.first_slot[task])
                technicians.append(technician)
            else:
                ahead_of.setdefault(task, []).extend(run)
                run = []
            entry = following[entry]
        last += run
    holders[moved] = technicians
    coupled = seating.draft.order[~seating.lone[seating.draft.order]].tolist()
    order = [each for task in coupled for each in (*ahead_of.get(task, ()), task)]
    return Draft(np.array(order + last, np.int32), holders)


def _aligned(count: int, kind: np.dtype) -> Records:
    """Zeroed records that begin on a cache line, so that no vector of corners straddles two."""
    memory = np.zeros(count * kind.itemsize + 64, np.uint8)
    first = -memory.ctypes.data % 64
    return memory[first : first + count * kind.itemsize].view(kind)


def _anchor(layout: Layout, tasks: Records, terms: Records, anchors: Records) -> None:
    for name in ("settled", "tolerance", "moving", "home", "leaving_home"):
        anchors[name] = terms[name]
    holders = tasks["held_end"] - tasks["first_held"]
    anchors["reassigning"] = terms["reassigning"] * (holders > 0)
    anchors["holder"] = NOBODY
    anchors["holder"][holders == 1] = layout.model.related[tasks["first_held"][holders == 1]]


def _paces(layout: Layout) -> Floats:
    model = layout.model
    paces = np.zeros((len(layout.workforce.trades), len(layout.names), 4))
    for trade, example in zip(*np.unique(model.tasks["trade"], return_index=True), strict=True):
        able = list(layout.workforce.trades[trade].able)
        paces[trade, able] = model.paces[model.pace_row[model.tasks["skill"][example], able]]
    return paces


def _link(entries: Records, count: int) -> None:
    """Sorted by technician, each queue ends with its head, which then leads round to the queue's first entry."""
    order = np.argsort(entries["technician"], kind="stable")
    heads = np.flatnonzero(order >= count)
    following = np.roll(order, -1)
    following[heads] = order[np.append(0, heads[:-1] + 1)]
    entries["next"][order], entries["previous"][following] = following, order
