"""Reads a request's body, within limits."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import orjson
from fastapi import Request, Response
from pydantic import BaseModel, ValidationError

from wrenchtime.domain.documents import parse_json
from wrenchtime.domain.errors import Fault, InputError, faults_of
from wrenchtime.domain.times import Reading
from wrenchtime.intake.problems import ProblemError
from wrenchtime.runtime.threads import in_thread

MEGABYTE = 1024 * 1024
LARGEST_FILE = 64 * MEGABYTE
LARGEST_BATCH = 16 * MEGABYTE
LARGEST_REQUEST = 1 * MEGABYTE
LOST_LINES = Fault("the body", "is all one line; curl -d drops a file's line breaks, and --data-binary keeps them")

_READ_IN_PLACE = 64 * 1024

T = TypeVar("T")
Model = TypeVar("Model", bound=BaseModel)


async def read_body(request: Request, largest: int) -> bytes:
    declared = request.headers.get("content-length", "")
    chunks, size = [], 0
    if not (declared.isdecimal() and int(declared) > largest):
        async for chunk in request.stream():
            chunks.append(chunk)
            if (size := size + len(chunk)) > largest:
                break
        else:
            return b"".join(chunks)
    raise ProblemError(413, f"the body is larger than {largest // MEGABYTE} MB; send it in parts")


async def read_model(request: Request, model: type[Model], reading: Reading | None = None) -> Model:
    """An empty body gives no fields."""
    body = await read_body(request, LARGEST_REQUEST)
    document = parse_json(body) if body.strip() else {}
    # For the audit trail.
    request.state.given = document if isinstance(document, dict) else {}
    try:
        return model.model_validate(document, context=reading)
    except ValidationError as error:
        raise InputError(*faults_of(error, document, "the body")) from None


def has_lost_its_lines(request: Request, body: bytes) -> bool:
    """Whether it looks like a file that went through `curl -d`, which does no harm to JSON."""
    as_curl_sends = request.headers.get("content-type") == "application/x-www-form-urlencoded"
    return as_curl_sends and body.lstrip()[:1] not in b"{[" and b"\n" not in body and b"\r" not in body


@contextmanager
def hinting_at_lost_lines(request: Request, body: bytes) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not has_lost_its_lines(request, body):
            raise
        raise InputError(LOST_LINES, *error.faults) from None


async def work_through(body: bytes, compute: Callable[[], T]) -> T:
    """A large body is worked through in a thread, so that it holds up no other request."""
    return compute() if len(body) <= _READ_IN_PLACE else await in_thread(compute)


def json_response(body: Any, status: int = 200) -> Response:
    content = body if isinstance(body, bytes) else orjson.dumps(body)
    return Response(content, status, {"Cache-Control": "no-store"}, "application/json")
