"""What intake has stored for a planner, where none runs."""

import json

from tests.support.stored import queued
from tests.support.waiting import eventually
from wrenchtime.streams.keys import Partition


async def accepted(server, at_least=0, site="plant"):
    """Waits for that many events."""
    events = []

    async def enough():
        messages = [json.loads(entry.message()) for entry in await queued(server, "inbox", Partition.of(site))]
        events[:] = [event for message in messages for event in message.get("events", ())]
        return len(events) >= at_least

    await eventually(enough)
    return events
