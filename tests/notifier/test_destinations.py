"""The rule on link-local addresses, on the check alone: nothing here connects, or looks up a name."""

import socket
import sys

import pytest

from wrenchtime.notifier.destinations import LinkLocalError, addresses_of, guarded_sockets

SPELLINGS = [
    "169.254.10.20",
    "2851998228",
    "0xa9fe0a14",
    "0251.0376.012.024",
    "169.254.2580",
    "::ffff:169.254.10.20",
    "::ffff:a9fe:a14",
    "::169.254.10.20",
    "64:ff9b::a9fe:a14",
    "2002:a9fe:a14::1",
    "fe80::1",
    "FEBF:0::1",
    "fe80::1%1",
]


@pytest.fixture(autouse=True)
def names(monkeypatch):
    """The system's resolver reads numbers only, and these names stand for lists of them."""
    known, resolve = {}, socket.getaddrinfo

    def numbers_only(host, port, family=0, kind=0, *_):
        given = known.get(host, [host])
        return [place for each in given for place in resolve(each, port, family, kind, 0, socket.AI_NUMERICHOST)]

    monkeypatch.setattr(socket, "getaddrinfo", numbers_only)
    return known


def about_to_connect(address):
    """What Python announces before a socket connects. There is no socket."""
    sys.audit("socket.connect", None, (address, 80))


@pytest.mark.parametrize("host", SPELLINGS)
async def test_a_link_local_address_is_refused_however_it_is_spelled(host):
    with pytest.raises(LinkLocalError):
        await addresses_of(host)


@pytest.mark.parametrize("host", ["127.0.0.1", "::1", "10.0.0.5", "192.168.1.9", "fd12::5", "169.253.0.1", "192.0.2.1"])
async def test_loopback_private_and_public_addresses_are_allowed(host):
    assert await addresses_of(host) == [host]


async def test_a_name_is_refused_if_any_of_its_addresses_is(names):
    names["orders.test"] = ["10.0.0.5", "169.254.10.20"]

    with pytest.raises(LinkLocalError):
        await addresses_of("orders.test")


def test_a_librarys_sockets_are_held_to_the_rule_during_a_delivery_and_no_others_are():
    with guarded_sockets() as refused:
        about_to_connect("10.0.0.5")
        with pytest.raises(LinkLocalError):
            about_to_connect("::ffff:169.254.10.20")
        with pytest.raises(PermissionError):
            about_to_connect("orders.test")

    about_to_connect("169.254.10.20")
    assert refused == ["::ffff:169.254.10.20"]
