"""`wrenchtime token create|list|revoke`."""

import sys
from argparse import Namespace
from datetime import UTC, datetime, timedelta
from functools import partial

from wrenchtime.cli.storage import with_server
from wrenchtime.cli.terminal import console, table, write_json
from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.domain.site import check_site_name
from wrenchtime.domain.times import parse_duration
from wrenchtime.streams import tokens
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.server import Server
from wrenchtime.streams.tokens import Caller


def run(given: Namespace) -> int:
    action = {"create": _create, "list": _list, "revoke": _revoke}[given.action]
    return with_server(given, partial(action, given))


async def _create(given: Namespace, server: Server) -> int:
    await _check(given, server)
    name = given.name or tokens.usual_name(given.role, given.technician)
    caller = Caller(name=name, role=given.role, site=given.site, technician=given.technician)
    token, secret = await tokens.create(server, caller, datetime.now(UTC), _lifetime(given.expires))
    link = tokens.link_of(secret)
    if given.json:
        write_json(token.described() | {"token": secret, "link": link})
    else:
        print(secret)
        print(f"Token {token.id} cannot be shown again. As a link to the board: {link}", file=sys.stderr)
    return 0


def _lifetime(given: str | None) -> timedelta | None:
    try:
        return None if given is None else timedelta(minutes=parse_duration(given))
    except ValueError as error:
        raise InputError(Fault("--expires", str(error))) from None


async def _check(given: Namespace, server: Server) -> None:
    if (given.role == "technician") != (given.technician is not None):
        raise InputError(Fault("--technician", "goes with --role technician, and with no other"))
    if given.site is None:
        if given.role != "admin":
            raise InputError(Fault("--site", f"is required for a {given.role}"))
        return
    try:
        check_site_name(given.site)
    except ValueError as error:
        raise InputError(Fault("--site", str(error))) from None
    files = SiteFiles(server)
    if (file := await files.latest(given.site)) is None:
        nearest = suggestion(given.site, await files.names()) or "."
        print(f"There is no site {shown(given.site)} yet{nearest}", file=sys.stderr)
    elif given.technician and given.technician not in (known := file.site.technician_by_id):
        cause = f"{shown(given.technician)} is not at {given.site}{suggestion(given.technician, known)}"
        raise InputError(Fault("--technician", cause))


async def _list(given: Namespace, server: Server) -> int:
    described = [token.described() for token in await tokens.every_token(server)]
    if given.json:
        write_json({"tokens": described})
    else:
        rows = ([value or "" for value in each.values()] for each in described)
        console().print(table("", ("id", "name", "role", "site", "technician", "created", "expires"), rows))
    return 0


async def _revoke(given: Namespace, server: Server) -> int:
    if not await tokens.revoke(server, given.id):
        raise InputError(Fault("ID", "is not the id of a token; `wrenchtime token list` shows them"))
    print(f"Revoked {given.id}.")
    return 0
