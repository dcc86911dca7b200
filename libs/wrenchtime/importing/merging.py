"""What an export does to a site's tasks: it changes what it speaks of, and drops or reopens nothing."""

from typing import Any

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.fields import one_or_more
from wrenchtime.domain.references import find_cycle
from wrenchtime.domain.times import spoken_duration
from wrenchtime.importing.numbers import compact
from wrenchtime.importing.orders import Order
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.target import Entries, id_of, is_open


def merge_orders(orders: list[Order], known: Entries, default: Estimate, findings: Findings) -> Entries:
    tasks = dict(known)
    corners = [compact(corner) for corner in default.shortest_form()]
    defaulted, closed = [], []
    for order in orders:
        before = known.get(order.id, {"id": order.id})
        task = tasks[order.id] = before | order.fields
        _settle_skill_and_needs(task, order)
        if task.get("duration") is None and not _timed_by_modes(task):
            task["duration"] = list(corners) if len(corners) > 1 else corners[0]
            defaulted.append(order.line)
        if order.known_by:
            task.setdefault("reported", order.known_by)
        if task["status"] == "open":
            del task["status"]
            if "status" in before:
                task["status"] = before["status"]
                closed += [order.line] * (not is_open(before))

    spoken = " to ".join(dict.fromkeys(map(spoken_duration, (default.least, default.most))))
    findings.warn_of(defaulted, f"With no duration, an order gets the default of {spoken}; --default-duration sets it")
    findings.warn_of(closed, "An order that is open here is finished in the site, and stays so")
    present = {order.id for order in orders}
    if absent := [name for name, task in known.items() if name not in present and is_open(task)]:
        findings.warn(f"Open tasks of the site that are not in this file stay open: {some_of(absent)}")
    _drop_bad_links([order for order in orders if "after" in order.fields], known, tasks, findings)
    return tasks


def warn_of_missing_skills(tasks: Entries, held: set[str], findings: Findings) -> None:
    needed = (str(task["skill"]) for task in tasks.values() if task.get("skill") and is_open(task))
    if missing := [skill for skill in dict.fromkeys(needed) if skill not in held]:
        findings.warn(
            f"No technician has the skill {some_of(missing)}, so such work cannot be planned; add it to the roster,"
            ' rename it with --value "skill:NAME=OTHER", or leave skills out with --column skill='
        )


def _settle_skill_and_needs(task: dict[str, Any], order: Order) -> None:
    """An export has room for one craft. It replaces a task's `needs`, unless it is among them."""
    if task.get("needs") and order.fields.get("skill"):
        if order.fields["skill"] in (_named(need, "skill") for need in _each(task["needs"])):
            del task["skill"]
        else:
            task["needs"] = []


def _timed_by_modes(task: dict[str, Any]) -> bool:
    modes = _each(task.get("modes"))
    return bool(modes) and all(isinstance(mode, dict) and mode.get("duration") is not None for mode in modes)


def _drop_bad_links(linked: list[Order], known: Entries, tasks: Entries, findings: Findings) -> None:
    unknown = {name: order.line for order in linked for name in order.fields["after"] if name not in tasks}
    lines = (order.line for order in linked if unknown.keys() & order.fields["after"])
    findings.warn_of(lines, f"An order does not wait for a task that is not known: {some_of(unknown)}")
    for order in linked:
        # An export cannot say that tasks overlap, so a link that it repeats stays as the site has it.
        links = {_named(link, "task"): link for link in _each(known.get(order.id, {}).get("after"))}
        overlaps = {name: link for name, link in links.items() if isinstance(link, dict)}
        tasks[order.id]["after"] = [overlaps.get(name, name) for name in order.fields["after"] if name in tasks]

    line_of = {order.id: order.line for order in linked}
    while line_of and (cycle := find_cycle(_waits(tasks))):
        place = next((place for place, name in enumerate(cycle[:-1]) if name in line_of), None)
        if place is None:
            return
        name, predecessor = cycle[place : place + 2]
        tasks[name]["after"] = [link for link in tasks[name]["after"] if _named(link, "task") != predecessor]
        findings.warn_of([line_of[name]], f"{name} does not wait for {predecessor}, as that would form a cycle")


def _waits(tasks: Entries) -> dict[str, list[str]]:
    waiting = (name for name, task in tasks.items() if task.get("after") and is_open(task))
    return {name: [_named(link, "task") for link in _each(tasks[name]["after"])] for name in waiting}


def _each(given: object) -> list[Any]:
    """The site's values have not been checked yet."""
    entries = one_or_more(given)
    return entries if isinstance(entries, list) else []


def _named(entry: object, key: str) -> str:
    """Of a link or a need, which is an id or an object with one."""
    return id_of(entry.get(key) if isinstance(entry, dict) else entry)
