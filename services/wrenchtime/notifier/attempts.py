"""What one attempt at a delivery can come to, and how long to wait before the next."""

import hashlib
import random
from typing import NamedTuple, Protocol

from wrenchtime.domain.policy import Channel
from wrenchtime.ledger.outputs import Notice

FIRST_WAIT, LONGEST_WAIT = 1.0, 60.0
GIVE_UP_AFTER = 86_400.0


class Settled(NamedTuple):
    """Of a channel's recipients, those that have taken a message, and those that have refused it for good."""

    served: frozenset[str] = frozenset()
    refused: frozenset[str] = frozenset()


NOBODY = Settled()


class Failure(NamedTuple):
    reason: str
    """Safe to log: it holds no address and no secret."""
    gone: bool = False
    """The receiver wants nothing more."""
    retry_after: float = 0.0
    settled: Settled = NOBODY
    """By this attempt."""
    final: bool = False
    """Nobody is left for whom another attempt could succeed."""


class Carrier(Protocol):
    async def deliver(self, channel: Channel, notice: Notice, settled: Settled = NOBODY) -> Failure | None:
        """Passes over the `settled` recipients of earlier attempts."""


def recipient_id(recipient: object) -> str:
    """It is stored, so it must not give an address away."""
    return hashlib.blake2s(repr(recipient).encode(), digest_size=8).hexdigest()


def wait_after(failures: int, failure: Failure, luck: random.Random) -> float:
    """Seconds. Work orders are urgent, so even a receiver that asks for longer is tried again within a minute."""
    doubled = FIRST_WAIT * 2 ** min(failures - 1, 10)
    spread = min(doubled * luck.uniform(1.0, 1.2), LONGEST_WAIT * luck.uniform(0.8, 1.0))
    return min(LONGEST_WAIT, max(spread, failure.retry_after))
