"""The AsyncAPI document of the streams, generated from the messages' own classes."""

from functools import cache
from importlib.metadata import version
from typing import Any

from faststream.redis import RedisBroker, StreamSub
from faststream.specification import AsyncAPI
from pydantic import BaseModel, Field

from wrenchtime.ledger.inputs import Input
from wrenchtime.ledger.outputs import Candidates
from wrenchtime.streams.commits import Delivery
from wrenchtime.streams.formats import FORMAT
from wrenchtime.streams.keys import PARTITIONS, READER_OF, SHARED, Queue

_DESCRIPTION = f"""Each partition has an inbox, candidates and orders; the first one's are shown.
Their entries have the fields `format` ({FORMAT}), `site` and `message`, which holds the JSON that is described here.
Only the inbound stream is for other programs to write to."""


class InboundEntry(BaseModel):
    site: str
    event: str = Field(description="A CloudEvent, as JSON.")


@cache
def document() -> dict[str, Any]:
    broker = RedisBroker()

    def reads(queue: Queue) -> Any:
        key = (SHARED if queue == "inbound" else PARTITIONS[0]).key(queue)
        return broker.subscriber(stream=StreamSub(key, group=READER_OF[queue], consumer=READER_OF[queue]), title=queue)

    @reads("inbound")  # type: ignore[untyped-decorator]
    def intake(message: InboundEntry) -> None:
        """Events from publishers that prefer a plain XADD. These are the entry's own fields."""

    @reads("inbox")  # type: ignore[untyped-decorator]
    def planner(message: Input) -> None:
        """Site files, events and managers' requests from intake, and evaluations from the evaluators."""

    @reads("candidates")  # type: ignore[untyped-decorator]
    def evaluator(message: Candidates) -> None:
        """A round's candidates, with all that it takes to score them."""

    @reads("orders")  # type: ignore[untyped-decorator]
    def notifier(message: Delivery) -> None:
        """A work order or an alert, for one channel."""

    specification = AsyncAPI(
        broker, title="Wrenchtime's streams", version=version("wrenchtime"), description=_DESCRIPTION
    )
    whole: dict[str, Any] = specification.to_specification().to_jsonable()
    return whole
