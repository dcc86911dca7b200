"""Shares the partitions out among a service's processes, so that each has one holder at a time."""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from wrenchtime.streams import membership
from wrenchtime.streams.cancelling import cancel
from wrenchtime.streams.keys import PARTITIONS, Partition, Role
from wrenchtime.streams.membership import HEARTBEAT_SECONDS, LIFETIME_SECONDS
from wrenchtime.streams.server import STORAGE_ERRORS, Server

log = logging.getLogger(__name__)

GLANCE_SECONDS = 0.5
"""How often the members are read, to notice a member that has come or gone."""


class FencedError(Exception):
    """A write was refused, as its writer's picture of the partition is out of date."""


@dataclass
class Lease:
    partition: Partition
    token: str
    renewed: float
    """On the monotonic clock, and from before the request, so it errs on the safe side."""
    master: bytes = b""
    """Which server granted it. Another may lack the last writes, so the holder must read everything afresh."""
    working: asyncio.Event = field(default_factory=asyncio.Event)
    """The holder sets it once it is reading the partition."""

    @property
    def fresh(self) -> bool:
        return time.monotonic() - self.renewed < LIFETIME_SECONDS


Work = Callable[[Lease], Coroutine[Any, Any, None]]


class LeaseKeeper:
    """Runs `work` for each partition that falls to this member, and cancels it when the lease goes.

    Work that fails is begun again from what is stored, so it need not recover by itself.
    """

    def __init__(self, server: Server, role: Role, member: str, work: Work) -> None:
        self._server, self._role, self._member, self._work = server, role, member, work
        self._token = f"{member}/{time.time_ns():020}"
        self._held: dict[Partition, tuple[Lease, asyncio.Task[None]]] = {}
        self._share: list[Partition] = []
        self._signed_in = -LIFETIME_SECONDS
        self._trouble: str | None = "it has not reached the server yet"

    @property
    def held(self) -> list[Partition]:
        return [lease.partition for lease, task in self._held.values() if lease.working.is_set() and not task.done()]

    def not_ready(self) -> str | None:
        waiting = len(set(self._share) - set(self.held))
        return self._trouble or (f"it is still taking over {waiting} partitions" if waiting else None)

    async def run(self) -> None:
        try:
            while True:
                await self._keep_up()
                await asyncio.sleep(GLANCE_SECONDS)
        finally:
            await self._leave()

    async def _keep_up(self) -> None:
        began = time.monotonic()
        beat = began - self._signed_in >= HEARTBEAT_SECONDS
        try:
            members = await membership.members(self._server, self._role, self._member if beat else None)
            if self._member not in members:
                members = await membership.members(self._server, self._role, self._member)
            self._share = list(PARTITIONS[members.index(self._member) :: len(members)])
            self._signed_in, trouble = began if beat else self._signed_in, None
        except STORAGE_ERRORS as error:
            trouble = f"the server at {self._server.address} does not answer: {error}"
        due = [partition for partition in PARTITIONS if beat or not self._is_settled(partition)]
        # On a cluster, the nodes that are up go on, whichever is down.
        await asyncio.gather(*(self._tend(partition, renew=beat) for partition in due))
        if trouble and not self._trouble:
            log.warning(trouble)
        self._trouble = trouble

    def _is_settled(self, partition: Partition) -> bool:
        """Whether it needs nothing before the next heartbeat."""
        if partition not in self._held:
            return partition not in self._share
        lease, task = self._held[partition]
        return partition in self._share and lease.fresh and not task.done()

    async def _tend(self, partition: Partition, *, renew: bool) -> None:
        with suppress(*STORAGE_ERRORS):
            if partition in self._held:
                lease, task = self._held[partition]
                if partition not in self._share:
                    await self._give_up(partition)
                elif task.done() or not lease.fresh or (renew and not await self._renew(lease)):
                    await self._stop_work(partition)
            if partition in self._share and partition not in self._held:
                lease = Lease(partition, self._token, time.monotonic())
                if master := await self._ask("take", partition):
                    lease.master = master
                    self._held[partition] = lease, asyncio.create_task(self._work_on(lease))

    async def _renew(self, lease: Lease) -> bool:
        began = time.monotonic()
        if renewed := await self._ask("renew", lease.partition) == lease.master:
            lease.renewed = began
        return renewed

    async def _ask(self, action: str, partition: Partition) -> bytes | None:
        """The server's id, if it grants the lease."""
        arguments: list[str | int] = [action, self._token, int(LIFETIME_SECONDS * 1000)]
        return await self._server.script("lease", [partition.lease(self._role)], arguments) or None

    async def _work_on(self, lease: Lease) -> None:
        try:
            await self._work(lease)
        except* (FencedError, *STORAGE_ERRORS) as errors:
            log.warning("partition %d is read afresh: %s", lease.partition.number, _first(errors))
        except* Exception:
            log.exception("partition %d is read afresh after a fault", lease.partition.number)

    async def _stop_work(self, partition: Partition) -> None:
        _, task = self._held.pop(partition)
        await cancel(task)

    async def _give_up(self, partition: Partition) -> None:
        await self._stop_work(partition)
        await self._ask("release", partition)

    async def _leave(self) -> None:
        """Lets the others take over at once."""
        await asyncio.gather(*map(self._give_up, list(self._held)), return_exceptions=True)
        with suppress(*STORAGE_ERRORS):
            await membership.sign_out(self._server, self._role, self._member)


def _first(error: BaseException) -> BaseException:
    return _first(error.exceptions[0]) if isinstance(error, BaseExceptionGroup) else error
