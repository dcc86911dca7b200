"""Each site's latest file, which intake keeps so that it can check an event without asking the planner."""

import asyncio
import hashlib
from typing import NamedTuple

from wrenchtime.domain.site import Site
from wrenchtime.ledger.inputs import SiteFiled
from wrenchtime.streams import audit
from wrenchtime.streams.formats import FORMAT, entry_fields, pack, require_known_format
from wrenchtime.streams.keys import PARTITIONS, Partition, site_key
from wrenchtime.streams.server import Command, Server, Word
from wrenchtime.streams.settings_changes import changes_between

MOST_WAITING = 20_000
"""A site with this many events still to be applied takes no more."""
_FILE_SIZE = 200
"""What a site file counts as in the backlog."""


class StaleFileError(Exception):
    """Another site file has come in meanwhile."""


class OverloadedError(Exception):
    def __init__(self, site: str) -> None:
        super().__init__(f"the planner has yet to apply {MOST_WAITING:,} events of the site {site}")


class SiteFile(NamedTuple):
    site: Site
    """Without its tasks and plan."""
    revision: str


class SiteFiles:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._seen: dict[str, SiteFile] = {}

    async def last_seen(self, name: str) -> SiteFile | None:
        """Saves a round trip for a caller whose write checks the revision."""
        return self._seen.get(name) or await self.latest(name)

    async def latest(self, name: str) -> SiteFile | None:
        client, key, seen = await self._server.client(), site_key(name, "file"), self._seen.get(name)
        if seen and await client.hget(key, "revision") == seen.revision.encode():
            return seen
        version, revision, site = await client.hmget(key, "format", "revision", "site")
        if site is None:
            self._seen.pop(name, None)
            return None
        require_known_format(f"the site {name}", version)
        self._seen[name] = found = SiteFile(Site.model_validate_json(site), revision.decode())
        return found

    async def names(self) -> list[str]:
        await self._server.client()
        return sorted([name for partition in PARTITIONS for name in await sites_in(self._server, partition)])

    async def known_tasks(self, name: str, ids: list[str]) -> set[str]:
        """Those of `ids` that an earlier file or event gave."""
        if not ids:
            return set()
        scores = await (await self._server.client()).zmscore(site_key(name, "tasks"), ids)
        return {task for task, score in zip(ids, scores, strict=True) if score is not None}

    async def store(self, filed: SiteFiled, before: SiteFile | None) -> None:
        """Raises `StaleFileError` unless `before` is still the latest, and `OverloadedError`."""
        name, partition = filed.site.name, Partition.of(filed.site.name)
        header = pack(filed.site.with_(tasks=(), plan=()))
        revision = hashlib.blake2s(header, digest_size=8).hexdigest()
        commands: list[Command] = [
            ("HSET", site_key(name, "file"), "format", FORMAT, "revision", revision, "site", header),
            ("SADD", partition.sites, name),
            ("DEL", site_key(name, "gone")),
            ("XADD", partition.key("inbox"), "*", *entry_fields(name, pack(filed)), "size", _FILE_SIZE),
            ("HINCRBY", partition.backlog, name, _FILE_SIZE),
            *(("ZADD", site_key(name, "tasks"), 0, task.id) for task in filed.site.tasks),
        ]
        details = await asyncio.to_thread(lambda: list(changes_between(before.site if before else None, filed.site)))
        commands += audit.recording(name, details)
        keys = [partition.backlog, site_key(name, "file")]
        arguments: list[Word] = [name, before.revision if before else "", MOST_WAITING]
        check_stored(name, await self._server.script("file", keys, arguments, commands, replicated=True))


async def sites_in(server: Server, partition: Partition) -> list[str]:
    return [name.decode() for name in await (await server.client()).smembers(partition.sites)]


def check_stored(site: str, reply: object) -> None:
    if reply == b"stale":
        raise StaleFileError(f"the site {site} keeps changing")
    if reply == b"overloaded":
        raise OverloadedError(site)
