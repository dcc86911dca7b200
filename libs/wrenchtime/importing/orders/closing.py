"""When an export reopens a finished task, and what becomes of the orders that have gone from it."""

from wrenchtime.importing.history import Said
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.orders.rows import Order
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.target import Entries, Target, is_open


def reopened_among(orders: list[Order], target: Target, options: ImportOptions, findings: Findings) -> set[str]:
    """An order that is merely open here may come from an old export, or from a CMMS that has yet to hear of its end."""
    known, said = target.tasks, target.history.orders if target.history else None
    revived = [each for each in orders if each.id in known and each.is_open and not is_open(known[each.id])]
    is_newer = bool(revived) and any(
        each.id not in known or (is_open(known[each.id]) and not each.is_open) for each in orders
    )
    reopened, unclear = [], []
    for order in revived:
        last, state = said.get(order.id) if said is not None else "closed", order.status and order.status.state
        if last == "withdrawn" or (state == "reopened" and last != "reopened"):
            reopened.append(order)
        elif last == "closed" and state in ("open", "held"):
            if options.reopen == "yes" or (options.reopen is None and said is not None and is_newer):
                reopened.append(order)
            elif options.reopen is None:
                unclear.append(order.id)
    if unclear:
        question = (
            f"Orders that were finished are open here, so they were reopened or this export is old: {some_of(unclear)}"
        )
        findings.doubt(question, "They stay finished", "reopen", ("yes", "no"), "no")
    names = {order.id for order in reopened}
    findings.warn_of((order.line for order in reopened), "An order that was finished is open again")
    stay = (order.line for order in revived if order.id not in names)
    findings.warn_of(stay, "An order that is open here is finished in the site, and stays so")
    return names


def close_missing(
    orders: list[Order], tasks: Entries, target: Target, options: ImportOptions, findings: Findings
) -> list[str]:
    """Gives the open orders that have gone. In a center, those are only the ones that an export once listed."""
    present = {order.id for order in orders}
    absent = [name for name in target.tasks if name not in present and is_open(tasks[name])]
    missing = [name for name in absent if target.history is None or name in target.history.orders]
    if options.missing and missing and orders:
        tasks |= {name: tasks[name] | {"status": options.missing} for name in missing}
        findings.warn(f"Orders that have gone from the export are now {options.missing}: {some_of(missing)}")
    if left := [name for name in absent if is_open(tasks[name])]:
        findings.warn(f"Open tasks of the site that are not in this file stay open: {some_of(left)}")
    return missing


def last_words(orders: list[Order], missing: list[str], tasks: Entries, before: dict[str, Said]) -> dict[str, Said]:
    """What a center must remember, to tell the next export's news from what it has heard already."""
    said: dict[str, Said] = {name: "withdrawn" for name in missing if not is_open(tasks[name])}
    for order in orders:
        if not order.is_open or (before.get(order.id) == "closed" and not is_open(tasks[order.id])):
            said[order.id] = "closed"
        else:
            said[order.id] = "reopened" if order.status and order.status.state == "reopened" else "open"
    return said
