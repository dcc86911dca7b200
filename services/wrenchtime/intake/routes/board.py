"""The board's files. They hold no data, so they need no token."""

import gzip
import zlib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from fastapi import APIRouter, Request, Response

from wrenchtime.intake.problems import ProblemError

router = APIRouter(include_in_schema=False)

_MEDIA_TYPES = {
    "html": "text/html",
    "js": "text/javascript",
    "css": "text/css",
    "svg": "image/svg+xml",
    "json": "application/manifest+json",
    "txt": "text/plain",
}
_POLICY = (
    "default-src 'none'",
    *(f"{kind}-src 'self'" for kind in ("script", "style", "connect", "worker", "manifest")),
    # A photo is shown before it is sent, and is fetched with the token afterwards.
    "img-src 'self' data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    # The browser itself then refuses to read any text as markup.
    "require-trusted-types-for 'script'",
    "trusted-types offline",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    # Asked for again each time, so that an upgrade never leaves a browser with files of two versions.
    "Cache-Control": "no-cache",
    "Vary": "Accept-Encoding",
    # The worker that opens the page with no signal lies one folder below that page.
    "Service-Worker-Allowed": "../",
}


class _File(NamedTuple):
    content: bytes
    packed: bytes
    media_type: str
    tag: str


@router.api_route("/", methods=["GET", "HEAD"])
async def get_page(request: Request) -> Response:
    return _serve(request, "index.html")


@router.get("/board/{name:path}")
async def get_file(request: Request, name: str) -> Response:
    return _serve(request, name)


def _serve(request: Request, name: str) -> Response:
    if (file := _files().get(name)) is None:
        raise ProblemError(404, "the board has no such file")
    headers = _HEADERS | {"ETag": f"W/{file.tag}"}
    if file.tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(file.packed, headers=headers | {"Content-Encoding": "gzip"}, media_type=file.media_type)
    return Response(file.content, headers=headers, media_type=file.media_type)


@cache
def _files() -> dict[str, _File]:
    found = {}
    for each in (files("wrenchtime.intake") / "board").iterdir():
        if media_type := _MEDIA_TYPES.get(each.name.rpartition(".")[2]):
            content = each.read_bytes()
            tag = f'"{zlib.crc32(content):08x}-{len(content)}"'
            found[each.name] = _File(content, gzip.compress(content), media_type, tag)
    return found
