"""Puts a task on its resources, and takes it off them."""

from typing import Any

from wrenchtime.engine.arrays import ALWAYS, WORKING
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.corners import LEAST, corner, exactly, greatest, load, mean, store
from wrenchtime.engine.graph.arrays import GHOST, PLACED, Choices, Graph
from wrenchtime.engine.graph.retiming import enqueue, remember
from wrenchtime.engine.working import Crew, shared_calendar, unbroken_limit


@inlined
def head_of(graph: Graph, resource: int) -> int:
    """The link before a resource's first slot, and after its last."""
    return len(graph.holders) + resource


@inlined
def link(graph: Graph, slot: int, previous: int) -> None:
    links = graph.links
    links[slot].previous, links[slot].next = previous, links[previous].next
    links[links[previous].next].previous = slot
    links[previous].next = slot


@inlined
def unlink(graph: Graph, slot: int) -> None:
    links = graph.links
    links[links[slot].previous].next = links[slot].next
    links[links[slot].next].previous = links[slot].previous


@inlined
def unlink_task(graph: Graph, number: int) -> None:
    for slot in range(graph.model.tasks[number].first_slot, graph.model.tasks[number].slot_end):
        unlink(graph, slot)


@inlined
def link_as_before(graph: Graph, number: int) -> None:
    """Several tasks must return in the opposite order to that in which they left."""
    for slot in range(graph.model.tasks[number].first_slot, graph.model.tasks[number].slot_end):
        graph.holders[slot] = graph.links[slot].former_holder
        link(graph, slot, graph.links[slot].former)


@inlined
def give_crew(graph: Graph, number: int, node: Any) -> None:
    """Sets in a node all that follows from the crew in a task's slots: its working time, its calendar and its fee."""
    model, holders = graph.model, graph.holders
    task, terms = model.tasks[number], graph.prices.terms[number]
    pace, at_home = exactly(0.0 if task.crew_end > task.first_slot else 1.0), False
    for slot in range(task.first_slot, task.crew_end):
        pace = greatest(pace, load(model.paces[model.pace_row[task.skill, holders[slot]]]))
        at_home |= holders[slot] == terms.home
    work, crew = pace * load(task.duration), Crew(holders, task.first_slot, task.crew_end)
    store(node.work, work)
    node.state = PLACED
    node.calendar = ALWAYS if task.off_the_clock else shared_calendar(model.calendars, crew, WORKING)
    node.unbroken = unbroken_limit(model.calendars, crew, task.split, corner(work, LEAST))
    node.fee = (0.0 if at_home else terms.leaving_home) + (terms.reassigning if _is_reassigned(graph, task) else 0.0)
    for slot in range(task.first_slot, task.crew_end):
        node.fee += graph.prices.time_values[holders[slot]] * mean(work)


@inlined
def _is_reassigned(graph: Graph, task: Any) -> bool:
    for index in range(task.first_held, task.held_end):
        kept = False
        for slot in range(task.first_slot, task.crew_end):
            kept |= graph.holders[slot] == graph.model.related[index]
        if not kept:
            return True
    return False


@inlined
def shift_load(graph: Graph, number: int, sign: float) -> float:
    """Adds a task's work to its crew's loads, or with a sign of -1 takes it away. Returns the change in price."""
    task, work, squares = graph.model.tasks[number], sign * mean(load(graph.nodes[number].work)), 0.0
    for slot in range(task.first_slot, task.crew_end):
        squares += work * (2 * graph.loads[graph.holders[slot]] + work)
        graph.loads[graph.holders[slot]] += work
    return graph.prices.balance * squares


@inlined
def make_ghost(graph: Graph, choices: Choices, number: int) -> None:
    node = graph.nodes[number]
    store(node.work, load(graph.model.tasks[number].duration) * load(choices.tasks[number].fastest))
    node.state, node.calendar, node.fee = GHOST, ALWAYS, 0.0


@routine
def take_out(graph: Graph, choices: Choices, number: int) -> float:
    """Leaves a ghost of a task, and queues what must be retimed. Returns the change in the price of the loads."""
    task, change = graph.model.tasks[number], shift_load(graph, number, -1.0)
    remember(graph, number)
    for slot in range(task.first_slot, task.slot_end):
        own = graph.links[slot]
        own.former, own.former_holder = own.previous, graph.holders[slot]
        graph.links[head_of(graph, graph.holders[slot])].ruined = graph.tally[0].ruins
        unlink(graph, slot)
        enqueue(graph, graph.links[own.next].task)
    make_ghost(graph, choices, number)
    enqueue(graph, number)
    return change
