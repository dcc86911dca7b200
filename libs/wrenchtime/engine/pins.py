"""Clears the way for pinned starts in a plan that was made before they were pinned, or before a delay."""

import numpy as np

from wrenchtime.engine.arrays import EPSILON, NO_PIN, Draft, Floats
from wrenchtime.engine.carrying import resource_predecessors
from wrenchtime.engine.corners import MOST
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.timing import LIKELY, exact_times


def honour_pins(layout: Layout, draft: Draft) -> Draft:
    """Moves behind each pinned task, the earliest pin first, whatever could overrun its start in any corner."""
    pins = layout.model.tasks["pin"]
    pinned = sorted(draft.order[pins[draft.order] < NO_PIN].tolist(), key=pins.__getitem__)
    if not pinned:
        return draft
    stays, times = set(layout.underway), exact_times(layout, draft)
    for task in pinned:
        stays |= with_ancestors(layout, [task])
        trial, tried = draft, times
        while tried.start[task, MOST] > pins[task] + EPSILON:
            blocker = _blocker(layout, trial, tried.start[:, :LIKELY], tried.finish[:, :LIKELY], task, stays)
            if blocker is None:
                break
            trial = _deferred(layout, trial, blocker, task)
            tried = exact_times(layout, trial)
            # A start that the calendar holds back gains nothing from it, and the work before it may stay.
            if np.any(tried.start[task] < times.start[task] - EPSILON):
                draft, times = trial, tried
    return draft


def with_ancestors(layout: Layout, tasks: list[int]) -> set[int]:
    """Some tasks and all that they wait for through `after`."""
    found, unseen = set(tasks), list(tasks)
    while unseen:
        new = set(layout.predecessors[unseen.pop()]) - found
        found |= new
        unseen += new
    return found


def _blocker(layout: Layout, draft: Draft, start: Floats, finish: Floats, pinned: int, stays: set[int]) -> int | None:
    """A task that may move, and that holds up the pinned one, itself or through tasks that must stay ahead."""
    queued_behind = resource_predecessors(layout, draft.order.tolist(), draft.holders.tolist())
    unseen, seen = [pinned], {pinned}
    while unseen:
        task = unseen.pop()
        ahead = [*queued_behind[task].values(), *layout.predecessors[task]]
        ready = np.max([layout.model.tasks["release"][task], *finish[ahead]], axis=0)
        late = start[task] > layout.model.tasks["release"][task] + EPSILON
        for other in ahead:
            if np.any(late & (finish[other] >= ready) & (ready > layout.model.tasks["release"][task] + EPSILON)):
                if other not in stays:
                    return other
                if other not in seen:
                    seen.add(other)
                    unseen.append(other)
    return None


def _deferred(layout: Layout, draft: Draft, blocker: int, pinned: int) -> Draft:
    """The draft with a task, and those that wait for it, just behind the pinned one."""
    order: list[int] = draft.order.tolist()
    first, last = order.index(blocker), order.index(pinned)
    moved = {blocker: None}
    for task in order[first:last]:
        if any(before in moved for before in layout.predecessors[task]):
            moved[task] = None
    order[first : last + 1] = [*(task for task in order[first : last + 1] if task not in moved), *moved]
    return draft._replace(order=np.array(order, np.int32))
