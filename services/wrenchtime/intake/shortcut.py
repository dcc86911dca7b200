"""Takes posted events straight to their route. FastAPI's routing and parameters cost as much as all that it does."""

import re

from fastapi import Request, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from wrenchtime.intake.access import guarding
from wrenchtime.intake.problems import EXPECTED, answer
from wrenchtime.intake.routes.events import POSTING, post_events

_PATH = re.compile(r"/v1/sites/([^/]+)/events")


class EventsShortcut:
    """The guard, the route and the errors are those that the request would have met on the long way."""

    def __init__(self, app: ASGIApp) -> None:
        self._app, self._handle = app, guarding(_post, POSTING, changes_nothing=False)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not (scope.get("method") == "POST" and (found := _PATH.fullmatch(scope["path"]))):
            return await self._app(scope, receive, send)
        scope["path_params"] = {"site": found[1]}
        request = Request(scope, receive)
        try:
            response = await self._handle(request)
        except EXPECTED as error:
            response = await answer(request, error)
        return await response(scope, receive, send)


async def _post(request: Request) -> Response:
    return await post_events(request, request.path_params["site"])
