"""Opens a service's port, and keeps a center that has no token on loopback."""

import errno
import ipaddress
import os
import socket
import time

from wrenchtime.domain.errors import Fault, InputError

PATIENCE_SECONDS = 2.0
"""A center that was killed a moment ago may still hold its port."""


def admin_token() -> str | None:
    return os.environ.get("WRENCHTIME_ADMIN_TOKEN", "").strip() or None


def listen(host: str, port: int) -> socket.socket:
    try:
        places = socket.getaddrinfo(host or None, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    except (OSError, UnicodeError):
        raise InputError(Fault(f"--host {host}", "is not an address or a known name")) from None
    family, *_, address = min(places, key=lambda place: place[0] != socket.AF_INET)
    if admin_token() is None and not ipaddress.ip_address(address[0]).is_loopback:
        cause = "would open the center to the network with no token; set WRENCHTIME_ADMIN_TOKEN, or use 127.0.0.1"
        raise InputError(Fault(f"--host {host}", cause))

    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            return socket.create_server(address, family=family, backlog=2048)
        except OSError as error:
            if error.errno != errno.EADDRINUSE or time.monotonic() > deadline:
                cause = f"cannot be listened on: {os.strerror(error.errno or 0).lower()}; give another --port or --host"
                raise InputError(Fault(f"{host}:{port}", cause)) from None
            time.sleep(0.05)


def url_of(listener: socket.socket, *, tls: bool = False) -> str:
    """Where a program on this machine reaches it."""
    host, port, *_ = listener.getsockname()
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"{'https' if tls else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"
