"""Deletes a site, with all that is stored of it but its audit trail."""

from wrenchtime.streams import tokens
from wrenchtime.streams.keys import READER_OF, Partition, site_key
from wrenchtime.streams.server import Command, Server

AT_ONCE = 500


async def delete_site(server: Server, name: str) -> None:
    """If it is cut short, it can be run again."""
    client, partition = await server.client(), Partition.of(name)
    for token in await tokens.every_token(server):
        if token.caller.site == name:
            await tokens.revoke(server, token.id)
    # With no file the site takes no events, and with no head a commit is refused.
    await server.write(("DEL", site_key(name, "file")))
    for _ in range(2):
        # The second pass takes what a planner committed during the first.
        await server.write(
            *await _unqueuing(server, partition, name),
            ("DEL", site_key(name, "head"), partition.lease("planner"), partition.lease("notifier")),
            ("SREM", partition.sites, name),
            ("HDEL", partition.backlog, name),
        )
    trail = site_key(name, "audit").encode()
    keys = [key async for key in client.scan_iter(site_key(name, "*"), count=AT_ONCE) if not key.startswith(trail)]
    for at in range(0, len(keys), AT_ONCE):
        await server.write(("UNLINK", *keys[at : at + AT_ONCE]))


async def _unqueuing(server: Server, partition: Partition, name: str) -> list[Command]:
    client = await server.client()
    commands: list[Command] = []
    for queue, group in (*READER_OF.items(), ("parked", "operator")):
        key, last = partition.key(queue), b"0"
        while page := await client.xrange(key, b"(" + last, count=AT_ONCE):
            if own := [entry_id for entry_id, fields in page if fields.get(b"site") == name.encode()]:
                commands += [("XACK", key, group, *own), ("XDEL", key, *own)]
            last = page[-1][0]
    return commands
