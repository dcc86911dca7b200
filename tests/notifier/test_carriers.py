"""Both carriers against receivers on loopback."""

import re
import socket

import pytest

from tests.notifier.notices import notice
from tests.support.center import ROOT
from tests.support.receiver import Receiver
from wrenchtime.domain.apprise_urls import service_at
from wrenchtime.domain.policy import Channel
from wrenchtime.notifier import destinations
from wrenchtime.notifier.messengers import Messengers, shortened
from wrenchtime.notifier.webhooks import Webhooks
from wrenchtime.notifier.wording import Message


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


async def test_a_service_with_several_recipients_is_asked_again_only_for_those_that_lack_the_message(unsigned):
    unsigned.answer = lambda message: 500 if message["topic"] == "b" and len(unsigned.attempts) <= 3 else 200
    channel = Channel(id="c", url=under("ntfy", unsigned).replace("/orders", "/a/b/c?mode=private"))

    failure = await Messengers().deliver(channel, notice())

    assert await Messengers().deliver(channel, notice(), failure.settled) is None
    assert sorted(each["topic"] for each in unsigned.attempts) == ["a", "b", "b", "c"]


@pytest.mark.parametrize("filler", ["x", "\N{WRENCH}"])
def test_an_sms_is_cut_between_lines_to_what_gateways_take(filler):
    twilio = service_at(f"twilio://AC{'a' * 32}:{'b' * 32}@15550100001/15550100002")
    short = Message("New for T1: WO-7", f"Mon 2 Mar\n{filler * 400}")

    cut = shortened(short._replace(body=f"{short.body}\nhttps://example.com/{filler * 1190}"), twilio)

    assert (shortened(short, twilio), cut.body) == (short, f"{short.body}\n...")
    assert len("\r\n".join(shortened(short._replace(body=filler * 5000), twilio)).encode("utf-16-le")) <= 2 * 1600


def test_the_teams_url_in_the_docs_names_the_present_kind_of_workflow():
    (url,) = re.findall(r"`(workflows://.*?)`", (ROOT / "docs/integrations/messages.md").read_text())

    assert service_at(url).power_automate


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
