"""The AsyncAPI document of the streams, made from the subscribers that the services run."""

from functools import cache
from importlib.metadata import version
from typing import Any

from faststream.redis import RedisBroker
from faststream.specification import AsyncAPI

from wrenchtime.streams.formats import FORMAT, Entry
from wrenchtime.streams.keys import PARTITIONS, SHARED
from wrenchtime.streams.subscribers import EVALUATOR, INTAKE, NOTIFIER, PLANNER

_DESCRIPTION = f"""Each partition has an inbox, candidates and orders; the first one's are shown.
Their entries have the fields `format` ({FORMAT}), `site` and `message`, which holds the JSON that is described here.
Only the inbound stream is for other programs to write to."""


@cache
def document() -> dict[str, Any]:
    """Services run in processes of their own, so their subscribers are gathered on a broker that is never started."""

    async def elsewhere(entries: list[Entry]) -> None:
        pass

    broker = RedisBroker()
    INTAKE.attach(broker, SHARED, elsewhere)
    for subscriber in (PLANNER, EVALUATOR, NOTIFIER):
        subscriber.attach(broker, PARTITIONS[0], elsewhere)
    specification = AsyncAPI(
        broker, title="Wrenchtime's streams", version=version("wrenchtime"), description=_DESCRIPTION
    )
    whole: dict[str, Any] = specification.to_specification().to_jsonable()
    return whole
