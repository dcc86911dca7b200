"""`wrenchtime up`: the server and the four services as child processes, until Ctrl-C."""

import asyncio
import signal
import socket
import ssl
import sys
import time
from argparse import Namespace
from contextlib import ExitStack, closing, suppress
from functools import partial
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from urllib.parse import urlsplit

from wrenchtime.cli.backups import prepare_schedule
from wrenchtime.cli.children import Child, stop_all
from wrenchtime.cli.listening import admin_token, listen, url_of
from wrenchtime.cli.storage import NO_REPLICAS, embedded_server
from wrenchtime.domain.errors import Fault, InputError
from wrenchtime.intake.broker import Broker
from wrenchtime.intake.identity_provider import provider_settings
from wrenchtime.runtime import logs
from wrenchtime.runtime.certificates import certificate_of, trusting
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.server import STORAGE_ERRORS, Server, UnfitServerError
from wrenchtime.streams.states import require_known_formats

WATCH_SECONDS = 0.2
SLOW_START_SECONDS = 10

_PYTHON = (sys.executable, "-P", "-m")
_FIRST_START = "A first start compiles the search, in under a minute, and the rest of the engine in the background."
_BREAKDOWN = '{"id": "1", "source": "me", "type": "breakdown.reported", "data": {"asset": "filler", "duration": "20m"}}'
_SITE = '{"technicians": [{"id": "T1"}, {"id": "T2"}]}'


def run(given: Namespace) -> int:
    logs.configure("up", given.log_format, given.log_level)
    _refuse_bad_settings(given)
    stopping: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN or number != signal.SIGHUP:
            signal.signal(number, lambda number, _: stopping.append(number))

    with ExitStack() as stack:
        front_door = stack.enter_context(listen(given.host, given.port))
        address, url, servers = url_of(front_door, tls=bool(given.tls_cert)), given.redis, []
        if not url:
            server, url = stack.enter_context(embedded_server(given.data, given.server))
            servers.append(server)
        asyncio.run(_refuse_unfit_server(Server(url, partitions=given.partitions, creates=True)))
        services = _services(given, url, front_door)
        stack.callback(stop_all, services)
        for service in services:
            service.start()
        _say(f"Wrenchtime is starting at {address}")

        began, ready, explained = time.monotonic(), False, False
        while not stopping:
            for child in (*servers, *services):
                child.keep_alive()
            if not ready and (ready := _is_ready(address)):
                _welcome(address, given)
            if not (ready or explained) and (explained := time.monotonic() - began > SLOW_START_SECONDS):
                _say(f"Not ready yet; {address}/readyz says why. {_FIRST_START}")
            time.sleep(WATCH_SECONDS)
    return 0


def _refuse_bad_settings(given: Namespace) -> None:
    """Here, once, and not in a service that is started again and again."""
    if given.mqtt:
        Broker.parse(given.mqtt, given.mqtt_ca)
    if certificate_of(given.tls_cert, given.tls_key) and given.demo:
        raise InputError(Fault("--demo", "speaks only plain HTTP; leave --tls-cert out"))
    if sign_in := provider_settings(has_admin_token=bool(admin_token())):
        trusting(sign_in.ca_file, "WRENCHTIME_OIDC_CA_FILE")
    if given.replicas and not given.redis:
        raise InputError(NO_REPLICAS)
    if given.backups:
        prepare_schedule(given.backups, given.backup_every, "--backup-every")


def _services(given: Namespace, url: str, front_door: socket.socket) -> list[Child]:
    settings = {
        # Not flags, as they may hold passwords.
        "WRENCHTIME_REDIS": url,
        "WRENCHTIME_MQTT": given.mqtt or "",
        "WRENCHTIME_MQTT_CA": str(given.mqtt_ca or ""),
        # The other services listen on loopback, for intake alone.
        "WRENCHTIME_TLS_CERT": "",
        "WRENCHTIME_TLS_KEY": "",
        "WRENCHTIME_REPLICAS": str(given.replicas),
        "WRENCHTIME_PARTITIONS": str(given.partitions or ""),
        "WRENCHTIME_SEARCH_SECONDS": str(given.search_seconds),
        "WRENCHTIME_LOG_FORMAT": given.log_format,
        "WRENCHTIME_LOG_LEVEL": given.log_level,
    }
    # The same names after a restart let the services take their own leases back at once.
    center = f"{socket.gethostname()}:{front_door.getsockname()[1]}" if given.redis else "embedded"

    def service(name: str, listener: int, *more: str) -> Child:
        flags = ["--listener", str(listener), "--name", f"{name}@{center}", *more]
        return Child(name, [*_PYTHON, "wrenchtime.cli", "serve", name.split("-")[0], *flags], settings, [listener])

    names = ["planner", *(f"evaluator-{number + 1}" for number in range(given.workers)), "notifier"]
    listeners = {name: listen("127.0.0.1", 0) for name in names}
    peers = [f"--peer={name}={url_of(listener)}" for name, listener in listeners.items()]
    children = [service(name, listener.detach()) for name, listener in listeners.items()]
    tls = [f"--tls-{name}={file}" for name, file in (("cert", given.tls_cert), ("key", given.tls_key)) if file]
    children.append(service("intake", front_door.fileno(), *peers, *tls))
    if given.backups:
        schedule = [str(given.backups.resolve()), "--every", given.backup_every, "--keep", str(given.backups_kept)]
        children.append(Child("the backups", [*_PYTHON, "wrenchtime.cli", "backup", *schedule], settings))
    if given.demo:
        children.append(Child("the demo", [*_PYTHON, "wrenchtime.demo", url_of(front_door)]))
    return children


async def _refuse_unfit_server(server: Server) -> None:
    """If an outside server is away, the services say so, and wait for it."""
    try:
        await require_known_formats(server)
    except UnfitServerError as error:
        raise InputError(Fault(f"{server.address}:", str(error))) from None
    except NewerFormatError as error:
        raise InputError(Fault("", str(error))) from None
    except STORAGE_ERRORS:
        pass
    finally:
        await server.close()


def _is_ready(address: str) -> bool:
    """It asks its own socket, under an address that no certificate names."""
    unchecked = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    unchecked.check_hostname, unchecked.verify_mode = False, ssl.CERT_NONE
    connect = partial(HTTPSConnection, context=unchecked) if address.startswith("https:") else HTTPConnection
    with suppress(OSError, HTTPException), closing(connect(urlsplit(address).netloc, timeout=1)) as connection:
        connection.request("GET", "/readyz")
        return connection.getresponse().status == HTTPStatus.OK
    return False


def _welcome(address: str, given: Namespace) -> None:
    curl = 'curl -H "Authorization: Bearer $WRENCHTIME_ADMIN_TOKEN"' if admin_token() else "curl"
    site = f"{address}/v1/sites/{'demo' if given.demo else 'mine'}"
    lines = [] if given.demo else [f"{curl} -X PUT {site} -d '{_SITE}'"]
    lines += [f"{curl} {site}/events -d '{_BREAKDOWN}'", f"{curl} {site}/schedule"]
    tries = "".join(f"  {line}\n" for line in lines)
    _say(f"\nWrenchtime is ready at {address}, and its routes are at {address}/docs. Ctrl-C stops it. Try:\n\n{tries}")


def _say(words: str) -> None:
    print(words, flush=True)
