"""Trying a channel out."""

from fastapi import Request

from wrenchtime.domain.errors import shown, suggestion
from wrenchtime.intake.access import guarded_router, open_to
from wrenchtime.intake.center import center_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.streams.trials import Trial, try_channel

router = guarded_router("sites")


@router.post(
    "/sites/{site}/channels/{channel:path}/test",
    summary="Send a channel one test message, and say how that went",
    openapi_extra=open_to(),
)
async def send_test_message(request: Request, site: str, channel: str) -> Trial:
    center = center_of(request)
    if channel not in (known := [each.id for each in (await center.file(site)).site.channels]):
        raise ProblemError(404, f"there is no channel {shown(channel)}{suggestion(channel, known)}")
    if (trial := await try_channel(center.server, site, channel)) is None:
        raise ProblemError(503, "no notifier answered in time; the message may still arrive")
    return trial
