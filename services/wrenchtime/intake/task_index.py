"""The words of every task of a site, kept between searches so that each reads only what has changed."""

import asyncio
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from wrenchtime.intake.center import Center
from wrenchtime.intake.views import Status, status_of
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.keys import site_key


class Indexed(NamedTuple):
    id: str
    status: Status
    words: str
    asset: str | None
    people: tuple[str, ...]
    rank: tuple[bool, float]
    """Open work comes first, as it is planned. Then closed work, the latest first."""


def folded(text: str) -> str:
    """Without capitals and accents."""
    plain = text.casefold()
    return plain if plain.isascii() else "".join(_letters(unicodedata.normalize("NFKD", plain)))


def _letters(text: str) -> Iterable[str]:
    return (each for each in text if not unicodedata.combining(each))


class TaskIndex:
    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._head: SiteState | None = None
        self._records: dict[bytes, TaskRecord] = {}
        """The open ones, by their stored text."""
        self._closed: dict[bytes, Indexed] = {}
        self._ranked: list[Indexed] = []

    async def tasks(self, center: Center, site: str) -> list[Indexed]:
        async with self._turn:
            if (head := await center.head(site)) is not self._head:
                await self._catch_up(center, head)
                self._head = head
            return self._ranked

    async def _catch_up(self, center: Center, head: SiteState) -> None:
        site = head.site.name
        if self._head and self._head.site.origin != head.site.origin:
            # The site has been deleted and made anew.
            self._closed = {}
        texts, ids = await center.server.read(("HVALS", site_key(site, "open")), ("HKEYS", site_key(site, "closed")))
        newly_closed = await center.records(site, [each for each in ids if each not in self._closed], "closed")

        def index() -> None:
            self._records = {text: self._records.get(text) or TaskRecord.model_validate_json(text) for text in texts}
            known = self._closed | {each.task.id.encode(): _indexed(head, each) for each in newly_closed}
            self._closed = {each: known[each] for each in ids if each in known}
            every = [*(_indexed(head, each) for each in self._records.values()), *self._closed.values()]
            self._ranked = sorted(every, key=lambda each: (each.rank, each.id))

        await in_thread(index)


def _indexed(state: SiteState, record: TaskRecord) -> Indexed:
    task, planned = record.task, state.schedule.by_task.get(record.task.id)
    texts = (task.id, task.title, task.notes, task.work_order, task.project, task.location, task.skill, task.hold)
    if record.closed:
        people, rank = record.marks[-1].technicians, (True, -record.marks[-1].at)
    else:
        people, rank = planned.technicians if planned else (), (False, planned.likely_start if planned else -1e18)
    return Indexed(task.id, status_of(state, record), folded(" ".join(filter(None, texts))), task.asset, people, rank)
