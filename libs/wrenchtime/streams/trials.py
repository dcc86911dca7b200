"""A test message: the notifier tries it once on a channel, and says how that went."""

import uuid
from datetime import UTC, datetime

from wrenchtime.domain.fields import Record
from wrenchtime.ledger.outputs import Delivery, Notice
from wrenchtime.streams.formats import entry_fields, pack
from wrenchtime.streams.inbox import await_reply, reply_key
from wrenchtime.streams.keys import Partition
from wrenchtime.streams.server import Command, Server

CHANNEL_TEST = "channel.test"
PATIENCE_SECONDS = 30


class Trial(Record):
    delivered: bool
    detail: str


async def try_channel(server: Server, site: str, channel: str) -> Trial | None:
    """None if no notifier holds the site, or if it does not answer in time."""
    partition, name = Partition.of(site), uuid.uuid4().hex
    if not await (await server.client()).exists(partition.lease("notifier")):
        return None
    data = {"site": site, "channel": channel, "summary": "this is a test, and asks nothing of you"}
    now = datetime.now(UTC).isoformat(timespec="seconds")
    notice = Notice(id=name, type=CHANNEL_TEST, time=now, subject=name, technician=None, data=data, causes=())
    message = pack(Delivery(channel=channel, notice=notice, received=None))
    await server.write(("XADD", partition.key("orders"), "*", *entry_fields(site, message)))
    reply = await await_reply(server, reply_key(site, name), PATIENCE_SECONDS)
    return None if reply is None else Trial.model_validate_json(reply)


def answering(site: str, notice: Notice, failure: str | None) -> list[Command]:
    key, trial = reply_key(site, notice.id), Trial(delivered=failure is None, detail=failure or "the channel took it")
    return [("RPUSH", key, pack(trial)), ("EXPIRE", key, 2 * PATIENCE_SECONDS)]
