"""Intake's throughput, beside a bare FastAPI route that only does XADD. The peer is this module's `app`."""

import asyncio
import itertools
import os
import sys
import tempfile
import time
from pathlib import Path

import orjson
import redis.asyncio
from fastapi import FastAPI, Request, Response

from tests.support.center import ROOT, Process
from tests.support.programs import free_port, running
from wrenchtime.cli.storage import embedded_server

CONNECTIONS, SITES, SECONDS = 32, 64, 4

app = FastAPI()
_client = redis.asyncio.from_url(os.environ.get("PEER_REDIS", "redis://127.0.0.1"), protocol=2)


@app.post("/v1/sites/{site}/events")
async def bare(site: str, request: Request) -> Response:
    events = orjson.loads(await request.body())
    if isinstance(events, list):
        async with _client.pipeline(transaction=False) as pipeline:
            for each in events:
                pipeline.xadd(f"peer:{site}", {"event": orjson.dumps(each)})
            await pipeline.execute()
    else:
        await _client.xadd(f"peer:{site}", {"event": orjson.dumps(events)})
    return Response(b"{}", 202)


async def events_a_second(port: int, batch: int) -> float:
    """A client as light as can be, since it shares the cores with what it measures."""
    numbers, deadline = itertools.count(time.time_ns()), time.perf_counter() + SECONDS
    data = b'{"task":"W%d","asset":"press","skill":"mechanical","duration":[30,60,90,240]}'
    template = b'{"id":"%d","source":"cmms","type":"breakdown.reported","data":' + data + b"}"

    async def post() -> int:
        (reader, writer), sent = await asyncio.open_connection("127.0.0.1", port), 0
        while time.perf_counter() < deadline:
            body = b",".join(template % (number, number) for number in itertools.islice(numbers, batch))
            body = b"[%s]" % body if batch > 1 else body
            head = b"POST /v1/sites/s%d/events HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n"
            writer.write(head % (next(numbers) % SITES, len(body)) + body)
            reply = await reader.readuntil(b"}")
            assert reply.startswith(b"HTTP/1.1 202"), reply
            sent += batch
        writer.close()
        return sent

    began = time.perf_counter()
    return sum(await asyncio.gather(*(post() for _ in range(CONNECTIONS)))) / (time.perf_counter() - began)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, embedded_server(Path(folder)) as (_, url):
        port = free_port()
        uvicorn = (
            sys.executable,
            "-m",
            "uvicorn",
            "benchmarks.load_intake:app",
            "--log-level",
            "error",
            "--port",
            port,
        )
        with (
            Process(folder, "serve", "intake", "--redis", url) as intake,
            running(*uvicorn, port=port, cwd=ROOT, env=os.environ | {"PEER_REDIS": url}),
        ):
            for number in range(SITES):
                intake.site(f"s{number}", {"technicians": [{"id": "T1"}]})
            for batch in (1, 100):
                peer, ours = (asyncio.run(events_a_second(each, batch)) for each in (port, intake.port))
                print(
                    f"batches of {batch}: intake {ours:,.0f} events/s, bare route {peer:,.0f}, ratio {ours / peer:.2f}"
                )


if __name__ == "__main__":
    main()
