"""What an export does to a site's tasks: it changes what it speaks of, and drops nothing."""

from collections import Counter
from typing import Any

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.fields import one_or_more
from wrenchtime.domain.references import find_cycle
from wrenchtime.domain.times import spoken_duration
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.orders.assignees import assign
from wrenchtime.importing.orders.closing import close_missing, last_words, reopened_among
from wrenchtime.importing.orders.identity import identify
from wrenchtime.importing.orders.operations import link_operations, without_headers
from wrenchtime.importing.orders.rows import Order, read_orders
from wrenchtime.importing.orders.work import estimate_of
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.target import Entries, Merged, Target, id_of, is_open


def import_orders(columns: Columns, target: Target) -> Merged:
    findings, options = columns.findings, columns.options
    orders, headers = without_headers(read_orders(columns, target), findings)
    orders = identify(orders, target.tasks, findings)
    link_operations(orders)
    others = _locate(orders, target)
    tasks = _merge(orders, target.tasks, reopened_among(orders, target, options, findings))
    _give_default_durations(orders, tasks, options.default_duration, findings)
    _replace_by_operations(headers, tasks, findings)
    missing = close_missing(orders, tasks, target, options, findings)
    _drop_bad_links([order for order in orders if "after" in order.fields], target.tasks, tasks, findings)
    if "assignee" in columns:
        others |= assign(orders, tasks, _waits(tasks), target, options, findings)
    if target.site.technicians:
        _warn_of_missing_skills(tasks, {skill for each in target.site.technicians for skill in each.skills}, findings)

    names = [order.id for order in orders]
    states = Counter(tasks[name].get("status") or ("held" if tasks[name].get("hold") else "open") for name in names)
    counts = {state: states[state] for state in ("open", "done", "cancelled", *["held"] * ("held" in states))}
    said = last_words(orders, missing, tasks, target.history.orders) if target.history else {}
    return Merged("tasks", tasks, names, counts, others, missing, said)


def default_duration(lines: list[int], default: Estimate, findings: Findings) -> float | list[float]:
    spoken = " to ".join(dict.fromkeys(map(spoken_duration, (default.least, default.most))))
    findings.warn_of(lines, f"With no duration, work gets the default of {spoken}", "--default-duration DURATION")
    return estimate_of(list(default.shortest_form()))


def _merge(orders: list[Order], known: Entries, reopened: set[str]) -> Entries:
    tasks = dict(known)
    for order in orders:
        before = known.get(order.id)
        task = tasks[order.id] = (before or {"id": order.id}) | order.fields
        if order.known_by:
            task.setdefault("reported", order.known_by)
        if task["status"] == "open":
            del task["status"]
        if before is None:
            continue
        _settle_skill_and_needs(task, order)
        if order.id in reopened:
            task.pop("actual", None)
        elif "status" in before:
            task.setdefault("status", before["status"])
        if order.status and ("hold" not in order.fields or not is_open(task)):
            task.pop("hold", None)
            task.pop("hold_until", None)
    return tasks


def _give_default_durations(orders: list[Order], tasks: Entries, default: Estimate, findings: Findings) -> None:
    untimed = [
        each for each in orders if tasks[each.id].get("duration") is None and not _timed_by_modes(tasks[each.id])
    ]
    duration = default_duration([order.line for order in untimed], default, findings)
    for order in untimed:
        tasks[order.id]["duration"] = list(duration) if isinstance(duration, list) else duration


def _replace_by_operations(headers: list[Order], tasks: Entries, findings: Findings) -> None:
    """An order that came without its operations at first would now be done twice."""
    doubled = [header for header in headers if header.number in tasks and is_open(tasks[header.number])]
    tasks |= {header.number: tasks[header.number] | {"status": "cancelled"} for header in doubled}
    findings.warn_of((header.line for header in doubled), "The site's task is cancelled, as its operations replace it")


def _locate(orders: list[Order], target: Target) -> dict[str, Any]:
    """The site's assets, if one learns where it is. A place that `travel` lacks never hides one that it has."""
    assets = target.entries["assets"]
    places: dict[str, str | None] = {}
    for order in orders:
        if (place := order.fields.get("location")) and (asset := order.fields.get("asset", place)) != place:
            if places.setdefault(asset, place) != place:
                places[asset] = None
            if target.places and place not in target.places and assets.get(asset, {}).get("location"):
                del order.fields["location"]
    found = {
        asset: assets.get(asset, {"id": asset}) | {"location": place}
        for asset, place in places.items()
        if place and not assets.get(asset, {}).get("location") and not assets.get(asset, {}).get("parent")
    }
    return {"assets": list((assets | found).values())} if found else {}


def _warn_of_missing_skills(tasks: Entries, held: set[str], findings: Findings) -> None:
    needed = (str(task["skill"]) for task in tasks.values() if task.get("skill") and is_open(task))
    if missing := [skill for skill in dict.fromkeys(needed) if skill not in held]:
        findings.warn(
            f"No technician has the skill {some_of(missing)}, so such work cannot be planned; add it to the roster,"
            " say which skill it means, or leave the column of skills out",
            '--value "skill:NAME=OTHER", or --column skill=',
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
