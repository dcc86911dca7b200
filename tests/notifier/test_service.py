"""The notifier between a real server and real receivers."""

import random
import threading
import time

import pytest

from tests.support.receiver import Receiver
from tests.support.stored import PARTITION, filed_site, in_background, queued
from tests.support.waiting import eventually
from wrenchtime.ledger.outputs import Notice
from wrenchtime.notifier.attempts import Failure, wait_after
from wrenchtime.notifier.service import Notifier
from wrenchtime.streams import parking
from wrenchtime.streams.commits import Delivery
from wrenchtime.streams.formats import entry_fields, pack


async def issue(server, task, revision=1, channel="hook", entry_id="*"):
    data = {"site": "plant", "task": task, "revision": revision, "planned_start": "8", "planned_finish": "9"}
    notice = Notice(
        id=f"{task.encode(errors='ignore', encoding='ascii').decode()}-{revision}",
        type="work_order.updated",
        time="t",
        subject=task,
        technician="T1",
        data=data,
        causes=("e",),
    )
    message = pack(Delivery(channel=channel, notice=notice, received=None))
    await server.write(("XADD", PARTITION.key("orders"), entry_id, *entry_fields("plant", message)))


def ids(events):
    return [event["id"] for event in events]


def notifier(server):
    return in_background(Notifier(server, "test").run())


async def drained(server):
    async def is_empty():
        return not await queued(server, "orders")

    await eventually(is_empty)


async def test_an_order_is_a_signed_structured_cloud_event(server, receiver):
    await filed_site(server, channels=[receiver.channel()])
    await issue(server, "WO/Ünï")

    async with notifier(server):
        await drained(server)

    (event,), (headers,) = receiver.received, receiver.headers
    assert (event["specversion"], event["source"], event["data"]["task"]) == (
        "1.0",
        "/wrenchtime/sites/plant",
        "WO/Ünï",
    )
    assert headers["content-type"] == "application/cloudevents+json"


async def test_a_failed_order_is_retried_under_its_id_before_the_next_revision_and_holds_up_no_other_task(
    server, receiver
):
    receiver.answer = lambda event: 500 if event["id"] == "A-1" and ids(receiver.attempts).count("A-1") < 2 else 200
    await filed_site(server, channels=[receiver.channel()])
    for task, revision in (("A", 1), ("A", 2), ("B", 1)):
        await issue(server, task, revision)

    async with notifier(server):
        await drained(server)

    assert ids(receiver.received) == ["B-1", "A-1", "A-2"]


async def test_a_receiver_that_hangs_holds_up_no_other(server, receiver):
    release = threading.Event()
    with Receiver() as slow:
        slow.answer = lambda event: release.wait() and 200
        await filed_site(server, channels=[slow.channel("slow"), receiver.channel()])
        for number in range(30):
            await issue(server, f"S{number}", channel="slow")
        await issue(server, "A")

        async with notifier(server):
            await eventually(lambda: receiver.received)
            assert slow.received == []
            release.set()
            await drained(server)
    assert len(slow.received) == 30


async def test_a_redirect_is_not_followed_and_a_mended_address_is_used(server, receiver):
    with Receiver() as moved:
        moved.answer = lambda event: (307, {"location": receiver.url})
        await filed_site(server, channels=[moved.channel()])
        await issue(server, "A")

        async with notifier(server):
            await eventually(lambda: len(moved.attempts) == 2)
            assert receiver.attempts == []
            await filed_site(server, channels=[receiver.channel()])
            await drained(server)

    assert ids(receiver.received) == ["A-1"]


async def test_410_turns_the_channel_off_and_parks_its_orders_until_they_are_sent_again(server, receiver):
    receiver.answer = lambda event: 410
    await filed_site(server, channels=[receiver.channel()])
    await issue(server, "A", 1)
    await issue(server, "A", 2)

    async with notifier(server):
        await drained(server)
        assert ids(receiver.attempts) == ["A-1"]
        receiver.answer = lambda event: 200
        for parked in await parking.all_parked(server):
            await parking.send_again(server, parked)
        await drained(server)

    assert (ids(receiver.received), await parking.all_parked(server)) == (["A-1", "A-2"], [])


async def test_after_a_day_an_order_is_parked_and_never_arrives_after_a_newer_one(server, receiver):
    receiver.answer = lambda event: 503 if event["id"] == "A-1" else 200
    await filed_site(server, channels=[receiver.channel()])
    await (await server.client()).delete(PARTITION.key("orders"))
    await issue(server, "A", 1, entry_id=f"{int(time.time() - 86_500) * 1000}-0")
    await issue(server, "A", 2)

    async with notifier(server):
        await drained(server)
        (parked,) = await parking.all_parked(server)
        receiver.answer = lambda event: 200
        await parking.send_again(server, parked)
        await drained(server)

    assert parked.reason == "the channel hook failed: HTTP 503"
    assert ids(receiver.received) == ["A-2"]


async def test_with_no_channel_orders_show_in_the_log_and_junk_is_parked(server, caplog):
    caplog.set_level("INFO", "wrenchtime")
    await server.write(("XADD", PARTITION.key("orders"), "*", "junk", b"\xff"))
    await issue(server, "A", channel=None)

    async with notifier(server):
        await drained(server)

    assert "work_order.updated A for T1, 8 to 9" in caplog.messages
    assert [each.queue for each in await parking.all_parked(server)] == ["orders"]


@pytest.mark.parametrize("seed", range(5))
def test_retries_back_off_from_a_second_to_at_most_a_minute(seed):
    waits = [wait_after(failures, Failure(""), random.Random(seed)) for failures in (1, 2, 3, 7, 5000)]

    assert 1 <= waits[0] < 2 <= waits[1] < 4 <= waits[2] < 48 <= waits[3] == waits[4] <= 60


def test_retry_after_is_honoured_up_to_a_minute():
    assert [wait_after(1, Failure("", retry_after=asked), random.Random(0)) for asked in (30, 3600)] == [30, 60]
