"""Photos of a task, such as of a breakdown or of the finished work."""

from datetime import UTC, datetime
from typing import Annotated, Any

from fastapi import Path, Query, Request, Response

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import LONGEST_ID, Record
from wrenchtime.intake.access import READERS, caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import MEGABYTE, read_body
from wrenchtime.intake.center import Center, center_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.ledger.rights import holders_of
from wrenchtime.streams import inbox
from wrenchtime.streams.keys import site_key
from wrenchtime.streams.server import Command

router = guarded_router("photos")

LARGEST_PHOTO = 2 * MEGABYTE
ROOM_OF_A_SITE = 200 * MEGABYTE
"""The storage keeps everything in memory, so beyond this the oldest photos go."""
MOST_FOR_A_TASK = 20

_SIGNATURES = {b"\xff\xd8\xff": "image/jpeg", b"\x89PNG\r\n\x1a\n": "image/png"}
_PICTURE: dict[str, Any] = {each: {"schema": {"type": "string", "format": "binary"}} for each in _SIGNATURES.values()}

PhotoId = Annotated[str, Path(pattern=r"^[A-Za-z0-9_-]{1,64}$")]
TaskId = Annotated[str, Query(min_length=1, max_length=LONGEST_ID)]
Source = Annotated[str, Query(description="Of the event by which a technician has reported the task.")]


class Photo(Record):
    id: str
    task: str
    at: datetime
    by: str | None
    size: int


class Photos(Record):
    photos: tuple[Photo, ...]


@router.put(
    "/sites/{site}/photos/{photo}",
    summary="Add a JPEG or PNG to a task, under an id of your own; sent again, it is stored once",
    openapi_extra=open_to("manager", "technician") | {"requestBody": {"required": True, "content": _PICTURE}},
)
async def put_photo(request: Request, site: str, photo: PhotoId, task: TaskId, source: Source = "board") -> Photo:
    center, content = center_of(request), await read_body(request, LARGEST_PHOTO)
    await center.catch_up((await center.file(site)).site)
    if _media_type(content) is None:
        raise ProblemError(415, "the photo is neither a JPEG nor a PNG")
    if not await center.records(site, [task], "open", "closed"):
        raise ProblemError(404, f"there is no task {shown(task)}")
    if not (await _concerns_caller(request, site, task) or await _was_reported_by_caller(request, site, task, source)):
        raise ProblemError(403, f"the task {shown(task)} is neither yours nor one that you reported")
    earlier = await _photos_of(center, site)
    if same := next((each for each in earlier if each.id == photo), None):
        if same.task != task:
            raise ProblemError(409, f"the id {shown(photo)} is that of another task's photo")
        return same
    if sum(each.task == task for each in earlier) >= MOST_FOR_A_TASK:
        raise ProblemError(409, f"the task {shown(task)} already has {MOST_FOR_A_TASK} photos")

    new = Photo(id=photo, task=task, at=datetime.now(UTC), by=caller_of(request).name, size=len(content))
    contents, index = site_key(site, "photos"), site_key(site, "photo-index")
    gone = [each.id for each in crowded_out([*earlier, new], ROOM_OF_A_SITE)]
    removals: list[Command] = [("HDEL", key, *gone) for key in (contents, index) if gone]
    await center.server.write(
        ("HSET", contents, photo, content), ("HSET", index, photo, new.model_dump_json()), *removals
    )
    return new


@router.get(
    "/sites/{site}/photos", summary="A task's photos, the oldest first", openapi_extra=open_to(*READERS, "technician")
)
async def list_photos(request: Request, site: str, task: TaskId) -> Photos:
    center = center_of(request)
    await center.file(site)
    photos = await _photos_of(center, site) if await _concerns_caller(request, site, task) else []
    return Photos(photos=tuple(each for each in photos if each.task == task))


@router.get(
    "/sites/{site}/photos/{photo}",
    summary="One photo",
    response_class=Response,
    responses={200: {"content": _PICTURE, "description": "The picture."}},
    openapi_extra=open_to(*READERS, "technician"),
)
async def get_photo(request: Request, site: str, photo: PhotoId) -> Response:
    reads: list[Command] = [("HGET", site_key(site, part), photo) for part in ("photos", "photo-index")]
    content, about = await center_of(request).server.read(*reads)
    if not content or not await _concerns_caller(request, site, Photo.model_validate_json(about).task):
        raise ProblemError(404, f"there is no photo {shown(photo)}")
    return Response(content, media_type=_media_type(content), headers={"X-Content-Type-Options": "nosniff"})


def crowded_out(oldest_first: list[Photo], room: int) -> list[Photo]:
    excess, gone = sum(each.size for each in oldest_first) - room, []
    for photo in oldest_first:
        if excess <= 0:
            break
        excess -= photo.size
        gone.append(photo)
    return gone


async def _concerns_caller(request: Request, site: str, task: str) -> bool:
    """A technician has to do only with the tasks that they hold."""
    if (technician := caller_of(request).technician) is None:
        return True
    return any(
        technician in holders_of(each) for each in await center_of(request).records(site, [task], "open", "closed")
    )


async def _was_reported_by_caller(request: Request, site: str, task: str, source: str) -> bool:
    center = center_of(request)
    reports = [line for each in await center.records(site, [task], "open", "closed") for line in each.history[:1]]
    senders = [await inbox.sender_of(center.server, site, event, source) for line in reports for event in line.causes]
    return caller_of(request).technician in senders


def _media_type(content: bytes) -> str | None:
    return next((kind for signature, kind in _SIGNATURES.items() if content.startswith(signature)), None)


async def _photos_of(center: Center, site: str) -> list[Photo]:
    stored = await (await center.server.client()).hvals(site_key(site, "photo-index"))
    return sorted(map(Photo.model_validate_json, stored), key=lambda each: each.at)
