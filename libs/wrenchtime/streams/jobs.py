"""Sends a round's candidates as what differs from a basis: an earlier round's site and plan, which is stored once."""

import uuid
from typing import Any, NamedTuple

from wrenchtime.domain.fields import Record
from wrenchtime.domain.plans import Plan, Step
from wrenchtime.domain.site import Site
from wrenchtime.ledger.outputs import Candidates, Differences
from wrenchtime.ledger.state import is_same_task
from wrenchtime.streams.formats import RETENTION_SECONDS, pack
from wrenchtime.streams.keys import site_key
from wrenchtime.streams.server import Command, Server

FEWEST_TASKS = 50
"""A smaller site is sent whole."""
MOST_CHANGED = 0.15
"""The share of its tasks that may differ before a new basis is stored."""


class Basis(Record):
    id: str
    site: Site
    plan: Plan


class Packed(NamedTuple):
    job: bytes
    basis: Basis | None
    commands: list[Command]
    """They store the basis, if it is new."""


def pack_job(candidates: Candidates, basis: Basis | None) -> Packed:
    """`basis` is the one that is stored, if that is known."""
    site, commands = candidates.site, list[Command]()
    if len(site.tasks) < FEWEST_TASKS:
        return Packed(pack(candidates), basis, commands)
    job = basis and _against(basis, candidates)
    if job is None or basis is None or len(job.site.tasks) > MOST_CHANGED * len(site.tasks):
        basis = Basis.model_construct(id=uuid.uuid4().hex, site=site, plan=candidates.plans[0])
        job = _against(basis, candidates)
        commands.append(("SET", site_key(site.name, "basis"), pack(basis), "EX", RETENTION_SECONDS))
    return Packed(pack(job), basis, commands)


async def fetch_basis(server: Server, site: str) -> bytes | None:
    (stored,) = await server.read(("GET", site_key(site, "basis")))
    return stored or None


def made_whole(job: Candidates, basis: Basis) -> Candidates:
    """What has not changed is the basis's own objects, so that a resident problem knows them again."""
    assert job.differences is not None
    _, dropped, plans = job.differences
    tasks = {task.id: task for task in basis.site.tasks} | {task.id: task for task in job.site.tasks}
    for name in dropped:
        del tasks[name]
    sections = {name: getattr(job.site, name) for name in job.site.model_fields_set} | {"tasks": tuple(tasks.values())}
    current, *whole = (tuple(basis.plan[step] if isinstance(step, int) else step for step in plan) for plan in plans)
    site = basis.site.with_(**sections)
    return job.model_copy(update={"site": site, "current": current, "plans": tuple(whole), "differences": None})


def _against(basis: Basis, candidates: Candidates) -> Candidates:
    site, before = candidates.site, {task.id: task for task in basis.site.tasks}
    changed = tuple(task for task in site.tasks if not is_same_task(before.pop(task.id, None), task))
    sections: dict[str, Any] = {
        name: value
        for name in Site.model_fields
        if name != "tasks" and (value := getattr(site, name)) is not getattr(basis.site, name)
        if value != getattr(basis.site, name)
    }
    place = {step.task: number for number, step in enumerate(basis.plan)}

    def shortened(step: Step) -> int | Step:
        number = place.get(step.task)
        return number if number is not None and (basis.plan[number] is step or basis.plan[number] == step) else step

    plans = tuple(tuple(map(shortened, plan)) for plan in (candidates.current, *candidates.plans))
    partial = Site.model_construct(name=site.name, origin=site.origin, tasks=changed).with_(**sections)
    differences = Differences(basis.id, tuple(before), plans)
    return candidates.model_copy(update={"site": partial, "current": (), "plans": (), "differences": differences})
