"""Prints the center's OpenAPI description, from which the board's types are made."""

import json

from wrenchtime.intake.service import Intake
from wrenchtime.streams.server import Server

# Nothing connects to the server until a route is called.
print(json.dumps(Intake(Server("redis://localhost"), None, {}).app.openapi()))
