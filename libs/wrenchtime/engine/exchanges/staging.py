"""The move at hand: a few tasks, each with a new key and new holders. The graph changes only once it is made.

Of each slot in the move, `chosen_holder` is the new holder, and `chosen` a link on that holder's ring: at first
any that is near, and once it is located the one that it is to follow.
"""

from wrenchtime.engine.compiling import inlined
from wrenchtime.engine.exchanges.arrays import PINNED, UNABLE, Exchanges
from wrenchtime.engine.graph.arrays import Graph
from wrenchtime.engine.graph.linking import give_crew, link, link_as_before, unlink, unlink_task
from wrenchtime.engine.graph.retiming import enqueue, remember, roll_back

_APART = 1e-8
"""Keeps the keys of a move's tasks distinct, so that they are retimed in the order in which they are linked."""


@inlined
def enlist(graph: Graph, exchanges: Exchanges, number: int, key: float) -> bool:
    """Adds a task to the move, with its holders as they are. False if it is in already, or cannot move."""
    move, marks, place = exchanges.move[0], exchanges.marks, exchanges.move[0].count
    if number == len(graph.nodes) - 1 or marks[number].moved or place == len(move.tasks):
        return False
    task = graph.model.tasks[number]
    if task.underway:
        return False
    marks[number].moved, marks[number].key = True, key + _APART * place
    while place and marks[move.tasks[place - 1]].key > marks[number].key:
        move.tasks[place], place = move.tasks[place - 1], place - 1
    move.tasks[place] = number
    move.count += 1
    for slot in range(task.first_slot, task.slot_end):
        hand_over(graph, slot, slot)
    return True


@inlined
def hand_over(graph: Graph, slot: int, near: int) -> None:
    """Sends a slot of the move to the ring of another slot, or of a head."""
    heads = len(graph.holders)
    graph.links[slot].chosen = near
    graph.links[slot].chosen_holder = graph.holders[near] if near < heads else near - heads


@inlined
def dismiss(exchanges: Exchanges) -> None:
    move = exchanges.move[0]
    for index in range(move.count):
        exchanges.marks[move.tasks[index]].moved = False
    move.count = 0


@inlined
def is_allowed(graph: Graph, exchanges: Exchanges) -> bool:
    """Whether each task would have a crew that can do it, and a key between those of its relations."""
    move, links, related, crews = exchanges.move[0], graph.links, graph.model.related, exchanges.crews
    for index in range(move.count):
        task, key, pinned = graph.model.tasks[move.tasks[index]], exchanges.marks[move.tasks[index]].key, 0
        for slot in range(task.first_slot, task.slot_end):
            holder, in_crew = links[slot].chosen_holder, slot < task.crew_end
            if in_crew:
                if crews.roles[task.trade, holder] == UNABLE:
                    return False
                pinned += crews.roles[task.trade, holder] == PINNED
            for earlier in range(task.first_slot, slot):
                other = links[earlier].chosen_holder
                if holder == other or (in_crew and not crews.meet[holder, other]):
                    return False
        if pinned < crews.pinned[task.trade]:
            return False
        for place in range(task.first_predecessor, task.predecessor_end):
            if _new_key(graph, exchanges, related[place]) >= key:
                return False
        for place in range(task.first_successor, task.successor_end):
            if _new_key(graph, exchanges, related[place]) <= key:
                return False
    return True


@inlined
def _new_key(graph: Graph, exchanges: Exchanges, number: int) -> float:
    return float(exchanges.marks[number].key if exchanges.marks[number].moved else graph.nodes[number].key)


@inlined
def locate(graph: Graph, exchanges: Exchanges) -> None:
    move, links = exchanges.move[0], graph.links
    for index in range(move.count):
        task, key = graph.model.tasks[move.tasks[index]], exchanges.marks[move.tasks[index]].key
        for slot in range(task.first_slot, task.slot_end):
            links[slot].chosen = staying_before(graph, exchanges, slot_at(graph, links[slot].chosen, key))


@inlined
def slot_at(graph: Graph, slot: int, key: float) -> int:
    """On the ring of a slot or head, the last slot whose key is not above one, or the head. Work underway is lowest."""
    links, nodes, tasks, heads = graph.links, graph.nodes, graph.model.tasks, len(graph.holders)
    while slot < heads and nodes[links[slot].task].key > key and not tasks[links[slot].task].underway:
        slot = links[slot].previous + 0
    while links[slot].next < heads:
        following = links[links[slot].next].task
        if nodes[following].key > key and not tasks[following].underway:
            break
        slot = links[slot].next + 0
    return slot


@inlined
def staying_before(graph: Graph, exchanges: Exchanges, slot: int) -> int:
    """The nearest link, from a slot backwards, that is not in the move."""
    while exchanges.marks[graph.links[slot].task].moved:
        slot = graph.links[slot].previous + 0
    return slot


@inlined
def make(graph: Graph, exchanges: Exchanges) -> None:
    """Relinks a located move's tasks, and queues them and their neighbours to be retimed."""
    move, links, tasks = exchanges.move[0], graph.links, graph.model.tasks
    graph.tally[0].journalled = 0
    for index in range(move.count):
        number = move.tasks[index]
        remember(graph, number)
        graph.nodes[number].key = exchanges.marks[number].key
        for slot in range(tasks[number].first_slot, tasks[number].slot_end):
            links[slot].former, links[slot].former_holder = links[slot].previous, graph.holders[slot]
            unlink(graph, slot)
            if not exchanges.marks[links[links[slot].next].task].moved:
                _touch(graph, exchanges, links[links[slot].next].task)
    for index in range(move.count - 1, -1, -1):
        number = move.tasks[index]
        task = tasks[number]
        for slot in range(task.first_slot, task.slot_end):
            graph.holders[slot] = links[slot].chosen_holder
            link(graph, slot, links[slot].chosen)
            _touch(graph, exchanges, links[links[slot].next].task)
        for place in range(task.first_successor, task.successor_end):
            _touch(graph, exchanges, graph.model.related[place])
        give_crew(graph, number, graph.nodes[number])
        _touch(graph, exchanges, number)


@inlined
def _touch(graph: Graph, exchanges: Exchanges, number: int) -> None:
    mark = exchanges.marks[number]
    if number < len(graph.nodes) - 1 and not mark.touched:
        mark.touched = True
        exchanges.move[0].touched += 1
        enqueue(graph, number)


@inlined
def undo(graph: Graph, exchanges: Exchanges) -> None:
    move = exchanges.move[0]
    roll_back(graph, 0)
    for index in range(move.count):
        unlink_task(graph, move.tasks[index])
    for index in range(move.count - 1, -1, -1):
        link_as_before(graph, move.tasks[index])
