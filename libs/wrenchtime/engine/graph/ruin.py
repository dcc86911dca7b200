"""Picks a few related tasks to take out, and the order in which to put them back."""

import numpy as np

from wrenchtime.engine.arrays import Ints
from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.corners import load, mean
from wrenchtime.engine.graph.arrays import PLACED, Choices, Graph
from wrenchtime.engine.graph.linking import head_of, take_out
from wrenchtime.engine.randomness import below, uniform


@inlined
def ruin(graph: Graph, choices: Choices, taken: Ints) -> tuple[int, float]:
    """Takes out tasks, and lists them in `taken`. Returns how many, and the change in the price of the loads."""
    random = choices.random
    number, count, change = _first_to_take(graph, choices), 0, 0.0
    # Around where the task is, or anywhere between there and where it could be.
    moment = graph.nodes[number].key
    if uniform(random) < 0.5:
        task = graph.model.tasks[number]
        moment -= uniform(random) * (moment - mean(load(task.release) + load(task.duration)))
    graph.tally[0].ruins += 1
    for _ in range(1 + below(random, len(taken))):
        if graph.nodes[number].state == PLACED and not graph.model.tasks[number].underway:
            change += take_out(graph, choices, number)
            taken[count] = number
            count += 1
        if not count:
            break
        number = _related_to(graph, choices, taken[below(random, count)], moment)
    return count, change


@inlined
def _first_to_take(graph: Graph, choices: Choices) -> int:
    """Any task, with the dearer of two more likely."""
    seeds, random = choices.seeds, choices.random
    first, second = seeds[below(random, len(seeds))] + 0, seeds[below(random, len(seeds))] + 0
    return int(first if graph.nodes[first].price >= graph.nodes[second].price else second)


@inlined
def _related_to(graph: Graph, choices: Choices, number: int, moment: float) -> int:
    """A predecessor or successor, a former neighbour, or a task that is in the way at `moment`."""
    task, random, dice = graph.model.tasks[number], choices.random, uniform(choices.random)
    predecessors = np.int64(task.predecessor_end) - task.first_predecessor
    successors = np.int64(task.successor_end) - task.first_successor
    if predecessors + successors and (dice < 0.3 or task.slot_end == task.first_slot):
        index = below(random, predecessors + successors)
        first = task.first_predecessor if index < predecessors else task.first_successor - predecessors
        return int(graph.model.related[first + index])
    if task.slot_end == task.first_slot:
        return below(random, len(graph.nodes) - 1)
    slot = task.first_slot + below(random, np.int64(task.slot_end) - task.first_slot)
    if dice > 0.7:
        own = graph.links[slot]
        return int(graph.links[own.previous if dice > 0.85 else own.next].task)
    return _task_at(graph, _another_resource(graph, choices, number, slot), moment, below(random, 3))


@inlined
def _another_resource(graph: Graph, choices: Choices, number: int, slot: int) -> int:
    task, choice, units = graph.model.tasks[number], choices.tasks[number], graph.model.slots[slot]
    if slot >= task.crew_end:
        return int(units.first_unit + below(choices.random, np.int64(units.unit_end) - units.first_unit))
    members = choice.crews * (np.int64(task.crew_end) - task.first_slot)
    return int(choices.members[choice.first_member + below(choices.random, members)])


@inlined
def _task_at(graph: Graph, resource: int, moment: float, step: int) -> int:
    """On a resource, the last task to finish before a moment, or the one that is `step` places later."""
    links, head = graph.links, head_of(graph, resource)
    slot = head
    while links[slot].next != head and graph.nodes[links[links[slot].next].task].key < moment:
        slot = links[slot].next
    for _ in range(max(step, slot == head)):
        if links[slot].next != head:
            slot = links[slot].next
    return int(links[slot].task)


@inlined
def shuffle(graph: Graph, choices: Choices, taken: Ints, returning: Ints, count: int) -> None:
    """Orders the tasks for their return: at random, by weight for their work, or those with most slots first."""
    by_weight, by_slots = uniform(choices.random) < 0.4, uniform(choices.random) < 0.2
    for index in range(count):
        number = taken[index]
        task, node = graph.model.tasks[number], graph.nodes[number]
        node.turn = uniform(choices.random)
        if by_weight:
            node.turn = graph.prices.terms[number].lateness / (mean(load(node.work)) + 1e-9)
        if by_slots:
            node.turn += 1e6 * (task.slot_end - task.first_slot)
        place = index
        while place and graph.nodes[returning[place - 1]].turn < node.turn:
            returning[place], place = returning[place - 1], place - 1
        returning[place] = number
