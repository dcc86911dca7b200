"""Both carriers against receivers on loopback."""

import socket

import pytest

from tests.notifier.notices import notice
from tests.support.receiver import Receiver
from wrenchtime.domain.policy import Channel
from wrenchtime.notifier import destinations
from wrenchtime.notifier.messengers import Messengers
from wrenchtime.notifier.webhooks import Webhooks


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)


@pytest.fixture
def unsigned():
    with Receiver(secret=None) as receiver:
        receiver.answer = lambda _: 200
        yield receiver


@pytest.fixture
def resolver(monkeypatch):
    """Gives the next of its answers for `orders.test`, and looks up no other name."""
    answers, resolve = [], socket.getaddrinfo

    def answer(host, port, family=0, kind=0, *_):
        given = answers.pop(0) if host == "orders.test" else [host]
        return [place for each in given for place in resolve(each, port, family, kind, 0, socket.AI_NUMERICHOST)]

    monkeypatch.setattr(socket, "getaddrinfo", answer)
    return answers


async def deliver(url, **data):
    channel, webhooks = Channel(id="c", url=url), Webhooks()
    try:
        return await (webhooks if channel.is_webhook else Messengers()).deliver(channel, notice(**data))
    finally:
        await webhooks.close()


def under(scheme, receiver):
    return receiver.url.replace("http", scheme)


async def test_ntfy_gets_a_message_in_which_no_tag_link_or_mention_is_live(unsigned):
    notes = "<!channel> [manual](https://example.com) at < 3 bar, ask a@example.com"

    assert await deliver(under("ntfy", unsigned) + "?mode=private", title="@everyone <b>", notes=notes) is None

    (message,) = unsigned.received
    assert (message["topic"], message["title"]) == ("orders", "New for T1: WO-7 @ everyone < b>")
    assert message["message"].endswith("< !channel> [manual] (https://example.com) at < 3 bar, ask a@example.com")


async def test_a_service_that_takes_only_markdown_gets_users_text_escaped(unsigned):
    await deliver(under("json", unsigned) + "?format=markdown", notes="*not* bold")

    assert unsigned.received[0]["message"].endswith(r"\*not\* bold")


async def test_apprise_follows_no_redirect_even_if_the_url_asks_for_it(unsigned, caplog):
    with Receiver(secret=None) as moved:
        moved.answer = lambda _: (307, {"location": unsigned.url})

        failure = await deliver(under("json", moved) + "/hush?redirect=yes")

    assert (len(moved.attempts), unsigned.attempts) == (1, [])
    assert "hush" not in failure.reason + caplog.text


@pytest.mark.parametrize("scheme", ["http", "json", "mailto"])
async def test_every_carrier_asks_the_rule_before_it_connects(scheme, monkeypatch):
    monkeypatch.setattr(destinations, "is_link_local", lambda address: address == "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)

        failure = await deliver(f"{scheme}://127.0.0.1:{listener.getsockname()[1]}?from=a@example.com")

        assert failure.reason == destinations.REASON
        with pytest.raises(BlockingIOError):
            listener.accept()


async def test_a_webhook_goes_to_the_address_that_was_checked_under_its_own_name(unsigned, resolver):
    resolver += [["127.0.0.1"], ["a second look-up would fail"]]

    assert await deliver(unsigned.url.replace("127.0.0.1", "orders.test")) is None

    assert unsigned.headers[0]["host"].startswith("orders.test:")


async def test_a_webhook_goes_through_the_environments_proxy(unsigned, resolver, monkeypatch):
    resolver.append(["only the proxy knows it"])
    monkeypatch.setenv("http_proxy", unsigned.url.removesuffix("/orders"))

    assert await deliver("http://orders.test/") is None

    assert unsigned.headers[0]["host"] == "orders.test"
