"""Keeps the bases of the sites that were scored last. It is only a cache: what is stored is the truth."""

from wrenchtime.ledger.outputs import Candidates
from wrenchtime.ledger.state import Resident
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams.jobs import Basis, fetch_basis, made_whole
from wrenchtime.streams.server import Server

MOST_TASKS = 20_000
"""In all the bases that are kept, beside the latest."""


class Bases:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._by_site: dict[str, Basis] = {}
        self._residents: dict[str, Resident] = {}

    def resident(self, site: str) -> Resident:
        """Only a site whose basis is kept has one that lasts."""
        self._residents = {name: self._residents.get(name) or Resident() for name in self._by_site}
        return self._residents.get(site) or Resident()

    async def complete(self, site: str, job: Candidates) -> Candidates | None:
        """The job with all that it needs. None if its basis is no longer stored."""
        if job.differences is None:
            return job
        basis = self._by_site.pop(site, None)
        if basis is None or basis.id != job.differences.basis:
            if (stored := await fetch_basis(self._server, site)) is None:
                return None
            basis = await in_thread(lambda: Basis.model_validate_json(stored))
        while sum(len(each.site.tasks) for each in self._by_site.values()) > MOST_TASKS:
            del self._by_site[next(iter(self._by_site))]
        self._by_site[site] = basis
        return made_whole(job, basis) if basis.id == job.differences.basis else None
