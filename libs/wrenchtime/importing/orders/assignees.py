"""Makes the present assignees the plan from which planning starts, or pins their orders to them."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from wrenchtime.importing.names import People
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.orders.rows import Order
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.target import Entries, Target, id_of, is_open


def assign(
    orders: list[Order],
    tasks: Entries,
    waits: dict[str, list[str]],
    target: Target,
    options: ImportOptions,
    findings: Findings,
) -> dict[str, Any]:
    """The site's `plan`, if it changes."""
    people, strangers, crews = People(target.technicians), [], {}
    for order in orders:
        if order.assignees and is_open(task := tasks[order.id]):
            whole = people.find(order.assignees)
            found = {order.assignees: whole} if whole else people.find_each(order.assignees)
            strangers += [name for name, technician in found.items() if technician is None]
            if crew := list(dict.fromkeys(filter(None, found.values()))):
                crews[order.id] = crew[: task["crew"] if isinstance(task.get("crew"), int) else 1]
    if strangers:
        findings.warn(
            f"The planner chooses who does the orders of people who are not in the site: {some_of(strangers)}"
        )
    if options.assignees == "pin":
        for name, crew in crews.items():
            pin = tasks[name].get("pin")
            tasks[name]["pin"] = (pin if isinstance(pin, dict) else {}) | {"technicians": crew}
        return {}
    crews = {name: crew for name, crew in crews.items() if not tasks[name].get("hold")}
    plan = _plan(crews, waits, target) if crews else {}
    if plan is None:
        findings.warn("The site's own plan stands, whoever the orders are assigned to", "--assignees pin")
    return {"plan": plan} if plan else {}


def _plan(crews: dict[str, list[str]], waits: dict[str, list[str]], target: Target) -> dict[str, list[str]] | None:
    """The site's, with each order moved to its assignee; None if it cannot take them."""
    if not isinstance(target.site.plan, dict) and target.site.plan:
        return None
    filed = target.site.plan if isinstance(target.site.plan, dict) else {}
    queues = {
        id_of(technician): [name for name in queue if technician in crews.get(name, [technician])]
        for technician, queue in filed.items()
    }
    order = TopologicalSorter({name: [] for name in crews} | waits)
    for queue in queues.values():
        for earlier, later in pairwise(queue):
            order.add(later, earlier)
    try:
        ranked = {name: rank for rank, name in enumerate(order.static_order())}
    except CycleError:
        return None
    for name, crew in crews.items():
        for technician in crew:
            queues.setdefault(technician, []).append(name)
    return {
        technician: sorted(set(queue), key=lambda name: ranked.get(name, -1)) for technician, queue in queues.items()
    }
