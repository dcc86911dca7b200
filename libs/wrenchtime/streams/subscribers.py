"""Each service's subscriber: its queue, the type of its messages, and how many it takes at a time."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from faststream import AckPolicy
from faststream.message import StreamMessage
from faststream.redis import RedisBroker, StreamSub
from pydantic import BaseModel, Field, TypeAdapter

from wrenchtime.ledger.inputs import Input
from wrenchtime.ledger.outputs import Candidates, Delivery
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.keys import READER_OF, Partition, Queue

BLOCK_MILLISECONDS = 4000
"""Below the client's time-out."""

M = TypeVar("M")
Handler = Callable[[list[Entry]], Awaitable[None]]


@dataclass(frozen=True)
class Subscriber(Generic[M]):
    queue: Queue
    message: Any
    """The type `M`, as pydantic takes it."""
    batch: int
    description: str

    def read(self, entry: Entry) -> M:
        """Raises `ValueError` or `NewerFormatError`.

        Handlers call it for each entry, in their own threads: FastStream would fail a whole batch for one bad entry,
        and read a large message on the event loop.
        """
        return self._adapter.validate_json(entry.message())

    def attach(self, broker: RedisBroker, partition: Partition, handler: Handler) -> Any:
        """Gives FastStream's subscriber. Acknowledging an entry is up to the handler, as it is part of a commit."""
        # Processes come and go. Under one consumer name, none is left behind in the group.
        group = READER_OF[self.queue]
        stream = StreamSub(
            partition.key(self.queue),
            group=group,
            consumer=group,
            batch=True,
            max_records=self.batch,
            polling_interval=BLOCK_MILLISECONDS,
        )
        subscriber = broker.subscriber(
            stream=stream,
            ack_policy=AckPolicy.MANUAL,
            parser=_parse,
            decoder=_entries,
            title=self.queue,
            description=self.description,
        )

        async def receive(message: list[Entry]) -> None:
            await handler(message)

        # FastStream describes a subscriber by its handler's signature, which is to show what one entry holds.
        receive.__annotations__["message"] = self.message
        subscriber(receive)
        return subscriber

    @cached_property
    def _adapter(self) -> TypeAdapter[M]:
        return TypeAdapter(self.message)


class InboundEntry(BaseModel):
    site: str
    event: str = Field(description="A CloudEvent, as JSON.")


INTAKE: Subscriber[InboundEntry] = Subscriber(
    "inbound", InboundEntry, 200, "Events from publishers that prefer a plain XADD. These are the entry's own fields."
)
PLANNER: Subscriber[Input] = Subscriber(
    "inbox", Input, 500, "Site files, events and managers' requests from intake, and evaluations from the evaluators."
)
EVALUATOR: Subscriber[Candidates] = Subscriber(
    "candidates", Candidates, 1, "A round's candidates: whole, or as they differ from the site's stored basis."
)
NOTIFIER: Subscriber[Delivery] = Subscriber(
    "orders", Delivery, 500, "A work order, an alert or a digest, for one channel."
)


async def _parse(batch: Any) -> StreamMessage[Any]:
    """Entries are plain fields, and not FastStream's envelope. Their JSON is the body, which its metrics measure."""
    return StreamMessage(raw_message=batch, body=b"".join(each.get(b"message", b"") for each in batch["data"]))


async def _entries(message: StreamMessage[Any]) -> Any:
    return list(map(Entry.of, message.raw_message["message_ids"], message.raw_message["data"]))
