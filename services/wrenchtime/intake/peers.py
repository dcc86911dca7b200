"""Under `wrenchtime up`, intake's port speaks for the other services too."""

import asyncio
from collections.abc import Iterable, Mapping

import httpx
from prometheus_client import Metric
from prometheus_client.parser import text_string_to_metric_families

PATIENCE_SECONDS = 3.0


class Peers:
    def __init__(self, addresses: Mapping[str, str]) -> None:
        """By process name, such as `evaluator-2`."""
        self._addresses = addresses
        self._client = httpx.AsyncClient(timeout=PATIENCE_SECONDS, trust_env=False, verify=False)

    async def not_ready(self) -> list[str]:
        replies = await self._get("/readyz")
        return [
            f"{name}: {reply.json()['detail'] if reply else 'it does not answer'}"
            for name, reply in replies.items()
            if not (reply and reply.is_success)
        ]

    async def with_their_metrics(self, own: Iterable[Metric]) -> Iterable[Metric]:
        """Each sample gets a `process` label, as several processes have metrics of the same name."""
        if not self._addresses:
            return own
        replies = {name: reply for name, reply in (await self._get("/metrics")).items() if reply and reply.is_success}
        by_process = {"intake": own} | {
            name: text_string_to_metric_families(each.text) for name, each in replies.items()
        }
        merged: dict[str, Metric] = {}
        for process, families in by_process.items():
            for family in families:
                whole = merged.setdefault(family.name, Metric(family.name, family.documentation, family.type))
                whole.samples += [each._replace(labels=each.labels | {"process": process}) for each in family.samples]
        return merged.values()

    async def close(self) -> None:
        await self._client.aclose()

    async def _get(self, path: str) -> dict[str, httpx.Response | None]:
        async def get(address: str) -> httpx.Response | None:
            try:
                return await self._client.get(address + path)
            except httpx.HTTPError:
                return None

        return dict(zip(self._addresses, await asyncio.gather(*map(get, self._addresses.values())), strict=True))
