"""`wrenchtime status`: exits with 1 if the center needs attention."""

from argparse import Namespace
from typing import Any

from wrenchtime.cli.storage import with_server
from wrenchtime.cli.terminal import console, table, text, write_json
from wrenchtime.ledger.state import SiteState
from wrenchtime.streams import durability, states
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.gauges import Gauges, read_gauges
from wrenchtime.streams.server import Server

SLOW_SECONDS = 30
LATE_BACKUP_SECONDS = 3600


def run(given: Namespace) -> int:
    async def show(server: Server) -> int:
        gauges, risks = await read_gauges(server), await durability.risks(server)
        stored = [await states.fetch(server, name) for name in await SiteFiles(server).names()]
        status: dict[str, Any] = {
            "troubles": _troubles(gauges),
            "warnings": risks,
            "services": gauges.members,
            "queues": {name: lag._asdict() for name, lag in gauges.queues.items()},
            "parked": gauges.parked,
            "sites": [_site(state) for each in stored if (state := each.state())],
        }
        (write_json if given.json else _print)(status)
        return 1 if status["troubles"] else 0

    return with_server(given, show)


def _troubles(gauges: Gauges) -> list[str]:
    troubles = [f"no {role} is running" for role, members in gauges.members.items() if not members]
    for role, count in gauges.unheld.items():
        troubles += [f"{count} partitions have no {role}"] if count and gauges.members[role] else []
    for name, lag in gauges.queues.items():
        slow = lag.oldest_seconds > SLOW_SECONDS
        troubles += [f"the oldest entry of the queue {name} has waited {lag.oldest_seconds:,.0f} s"] if slow else []
    if gauges.full:
        troubles.append("the server is at its maxmemory, and takes no new events")
    if gauges.backup_overdue_seconds > LATE_BACKUP_SECONDS:
        troubles.append(f"the scheduled backup is {gauges.backup_overdue_seconds / 3600:,.0f} h overdue")
    if gauges.parked:
        troubles.append(f"parked messages: {gauges.parked}; `wrenchtime parked list` shows them")
    return troubles


def _site(state: SiteState) -> dict[str, object]:
    option = state.schedule.option
    return {
        "site": state.site.name,
        "planned": len(option.assignments),
        "late": option.scores.late_tasks,
        "unplanned": len(option.unplanned),
        "proposal": state.proposal.id if state.proposal else None,
    }


def _print(status: dict[str, Any]) -> None:
    out = console()
    for line in [text(trouble, "bold red") for trouble in status["troubles"]] or [text("All is well.", "bold green")]:
        out.print(line)
    for warning in status["warnings"]:
        out.print(text(warning, "yellow"))
    services = ((role, ", ".join(members) or "none") for role, members in status["services"].items())
    queues = ((name, lag["entries"], f"{lag['oldest_seconds']:.1f} s") for name, lag in status["queues"].items())
    sites = (["" if value is None else value for value in site.values()] for site in status["sites"])
    out.print(table("", ("service", "running"), services), table("", ("queue", ">entries", ">oldest"), queues))
    out.print(table("", ("site", ">planned", ">late", ">unplanned", "waiting proposal"), sites))
