"""Certificates: those that a service shows, and those that it trusts."""

import ssl
from pathlib import Path
from typing import NamedTuple

from wrenchtime.domain.errors import Fault, InputError


class Certificate(NamedTuple):
    chain: Path
    key: Path | None
    """None if it is in the same file."""


def certificate_of(chain: Path | None, key: Path | None) -> Certificate | None:
    """From `--tls-cert` and `--tls-key`. Raises `InputError` unless a server could use them."""
    if chain is None:
        if key:
            raise InputError(Fault("--tls-key", "goes with --tls-cert"))
        return None
    for flag, file in (("--tls-cert", chain), ("--tls-key", key or chain)):
        try:
            file.read_bytes()
        except OSError as error:
            raise InputError(Fault(f"{flag} {file}", f"cannot be read: {error.strerror}")) from None
    try:
        ssl.create_default_context(ssl.Purpose.CLIENT_AUTH).load_cert_chain(chain, key, password="")
    except ssl.SSLError:
        cause = "must be a certificate in PEM form, and --tls-key its own key, with no passphrase"
        raise InputError(Fault(f"--tls-cert {chain}", cause)) from None
    return Certificate(chain, key)


def trusting(authority: str | Path | None, setting: str) -> ssl.SSLContext:
    """For one kind of connection, which trusts a plant's own authority if one is given, and else the usual ones."""
    try:
        return ssl.create_default_context(cafile=authority)
    except OSError as error:
        cause = "is not a certificate in PEM form" if isinstance(error, ssl.SSLError) else "cannot be read"
        raise InputError(Fault(f"{setting} {authority}", cause)) from None
