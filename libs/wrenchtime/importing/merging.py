"""What an export does to a site's tasks: it changes what it speaks of, and drops or reopens nothing."""

from collections import Counter

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.fields import listed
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
        if task.get("duration") is None:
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
    _drop_bad_links([order for order in orders if "after" in order.fields], tasks, findings)
    return tasks


def count_changes(names: list[str], before: Entries, after: Entries) -> dict[str, int]:
    changes = Counter(
        "added" if name not in before else "unchanged" if before[name] == after[name] else "updated" for name in names
    )
    return {change: changes[change] for change in ("added", "updated", "unchanged")}


def warn_of_missing_skills(tasks: Entries, held: set[str], findings: Findings) -> None:
    needed = (str(task["skill"]) for task in tasks.values() if task.get("skill") and is_open(task))
    if missing := [skill for skill in dict.fromkeys(needed) if skill not in held]:
        findings.warn(
            f"No technician has the skill {some_of(missing)}, so such work cannot be planned; add it to the roster,"
            ' rename it with --value "skill:NAME=OTHER", or leave skills out with --column skill='
        )


def _drop_bad_links(linked: list[Order], tasks: Entries, findings: Findings) -> None:
    unknown = {name: order.line for order in linked for name in order.fields["after"] if name not in tasks}
    lines = (order.line for order in linked if unknown.keys() & order.fields["after"])
    findings.warn_of(lines, f"An order does not wait for a task that is not known: {some_of(unknown)}")
    for order in linked:
        tasks[order.id]["after"] = [name for name in order.fields["after"] if name in tasks]

    line_of = {order.id: order.line for order in linked}
    while line_of and (cycle := find_cycle(_waits(tasks))):
        place = next((place for place, name in enumerate(cycle[:-1]) if name in line_of), None)
        if place is None:
            return
        name, predecessor = cycle[place : place + 2]
        tasks[name]["after"].remove(predecessor)
        findings.warn_of([line_of[name]], f"{name} does not wait for {predecessor}, as that would form a cycle")


def _waits(tasks: Entries) -> dict[str, list[str]]:
    links = {name: listed(task["after"]) for name, task in tasks.items() if task.get("after") and is_open(task)}
    return {name: [id_of(each) for each in after] for name, after in links.items() if isinstance(after, list)}
