"""The name of everything that is stored. All keys of a partition share one hash tag, and so one cluster node."""

import zlib
from dataclasses import dataclass
from typing import Literal

PREFIX = "wt"
USUAL_PARTITIONS, MOST_PARTITIONS = 16, 256

Queue = Literal["inbox", "candidates", "orders", "inbound"]
Role = Literal["planner", "evaluator", "notifier"]

READER_OF: dict[Queue, str] = {"inbox": "planner", "candidates": "evaluator", "orders": "notifier", "inbound": "intake"}
"""Each queue has one consumer group, named after the service that reads it."""


@dataclass(frozen=True)
class Partition:
    number: int

    @classmethod
    def of(cls, site: str) -> "Partition":
        return cls(zlib.crc32(site.encode()) % len(PARTITIONS))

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


PARTITIONS = [Partition(number) for number in range(USUAL_PARTITIONS)]
"""Those of the center that this process belongs to. Their number is known once the server has been reached."""
SHARED = _Shared(MOST_PARTITIONS)
"""Holds no site, but the inbound stream, whose publishers know nothing of partitions, and what is parked from it."""


def use_partitions(count: int) -> None:
    PARTITIONS[:] = map(Partition, range(count))


def prefix_of(key: str) -> str:
    """What all keys of its partition begin with."""
    return key[: key.index("}") + 2]


def site_key(site: str, part: str) -> str:
    return Partition.of(site).key(f"site:{site}:{part}")


def event_key(site: str, event_id: str) -> str:
    """What became of the events with this id, by source. That it exists is what marks a duplicate."""
    return site_key(site, f"event:{event_id}")


def shared_key(name: str) -> str:
    """For what belongs to no site."""
    return f"{PREFIX}:{{all}}:{name}"
