"""The name of everything that is stored. All keys of a partition share one hash tag, and so one cluster node."""

import zlib
from dataclasses import dataclass
from typing import Literal

PREFIX = "wt"
PARTITION_COUNT = 16
"""Part of the stored format: a site's keys follow from it."""

Queue = Literal["inbox", "candidates", "orders", "inbound"]
Role = Literal["planner", "evaluator", "notifier"]

READER_OF: dict[Queue, str] = {"inbox": "planner", "candidates": "evaluator", "orders": "notifier", "inbound": "intake"}
"""Each queue has one consumer group, named after the service that reads it."""


@dataclass(frozen=True)
class Partition:
    number: int

    @classmethod
    def of(cls, site: str) -> "Partition":
        return cls(zlib.crc32(site.encode()) % PARTITION_COUNT)

    def key(self, name: str) -> str:
        return f"{PREFIX}:{{p{self.number}}}:{name}"

    def lease(self, role: Role) -> str:
        return self.key(f"lease:{role}")

    @property
    def sites(self) -> str:
        return self.key("sites")

    @property
    def backlog(self) -> str:
        """For each site, how many accepted events the planner has yet to apply."""
        return self.key("backlog")

    @property
    def parked(self) -> str:
        return self.key("parked")


class _Shared(Partition):
    def key(self, name: str) -> str:
        return shared_key(name)


PARTITIONS = tuple(Partition(number) for number in range(PARTITION_COUNT))
SHARED = _Shared(PARTITION_COUNT)
"""Holds no site, but the inbound stream, whose publishers know nothing of partitions, and what is parked from it."""


def site_key(site: str, part: str) -> str:
    return Partition.of(site).key(f"site:{site}:{part}")


def event_key(site: str, event_id: str) -> str:
    """What became of the events with this id, by source. That it exists is what marks a duplicate."""
    return site_key(site, f"event:{event_id}")


def shared_key(name: str) -> str:
    """For what belongs to no site."""
    return f"{PREFIX}:{{all}}:{name}"
