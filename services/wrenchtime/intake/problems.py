"""Every error as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

import orjson
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from wrenchtime.domain.errors import MOST_SHOWN, Fault, InputError
from wrenchtime.domain.fields import Record
from wrenchtime.streams.files import OverloadedError, StaleFileError
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.server import STORAGE_ERRORS
from wrenchtime.streams.writing import NotReplicatedError

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"


class Problem(Record):
    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: tuple[dict[str, str], ...] = ()


class ProblemError(Exception):
    def __init__(self, status: int, detail: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(detail)
        self.status, self.headers = status, headers


_OF_THE_REQUEST = (ProblemError, InputError, RequestValidationError, HTTPException, ClientDisconnect)
EXPECTED = (*_OF_THE_REQUEST, OverloadedError, StaleFileError, NewerFormatError, *STORAGE_ERRORS)


def problem(status: int, detail: str, headers: Mapping[str, str] | None = None, **more: Any) -> Response:
    detail = detail.encode(errors="backslashreplace").decode()
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail} | more
    retry = {"Retry-After": "1"} if status == HTTPStatus.SERVICE_UNAVAILABLE else {}
    return Response(orjson.dumps(body), status, retry | dict(headers or {}), MEDIA_TYPE)


def answer_errors_as_problems(app: FastAPI) -> None:
    for kind in (*EXPECTED, Exception):
        app.add_exception_handler(kind, answer)


async def answer(request: Request, error: Exception) -> Response:
    response = _as_problem(error)
    if response.status_code == HTTPStatus.SERVICE_UNAVAILABLE:
        request.app.state.center.unavailable.inc()
    return response


def _as_problem(error: Exception) -> Response:
    match error:
        case ProblemError():
            return problem(error.status, str(error), error.headers)
        case InputError():
            return _invalid(error)
        case RequestValidationError():
            return _invalid(InputError(*map(_parameter_fault, error.errors())))
        case HTTPException():
            hint = "there is no such route; /docs lists them" if error.status_code == 404 else error.detail
            return problem(error.status_code, hint, error.headers)
        case ClientDisconnect():
            return problem(400, "the request ended early")
        case OverloadedError() | StaleFileError() | NewerFormatError() | NotReplicatedError():
            log.warning("answered 503, as %s", error)
            return problem(503, str(error))
    if isinstance(error, STORAGE_ERRORS):
        log.warning("answered 503, as the server failed: %s", error)
        return problem(503, "the center cannot reach its storage, or that is full; send the request again")
    return problem(500, "the center failed; its log says why")


def _parameter_fault(error: Mapping[str, Any]) -> Fault:
    """The place of a parameter that may be repeated ends in an index."""
    name = next(part for part in reversed(error["loc"]) if isinstance(part, str))
    return Fault(name, f"is not valid: {error['msg']}")


def _invalid(error: InputError) -> Response:
    def storable(text: str) -> str:
        return text.encode(errors="backslashreplace").decode()

    faults = [{"place": storable(place), "cause": storable(cause)} for place, cause in error.faults[: 5 * MOST_SHOWN]]
    return problem(422, str(error), errors=faults)
