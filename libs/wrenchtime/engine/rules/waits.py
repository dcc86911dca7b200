"""What a rule says when it is the reason for a task's start."""

from typing import Literal, NamedTuple


class Wait(NamedTuple):
    kind: Literal[
        "release",
        "parts",
        "predecessor",
        "technician",
        "equipment",
        "shift",
        "pin",
        "hold",
        "team",
        "travel",
        "access",
        "call_out",
    ]
    subject: str | None = None
    """The technician, the kind of equipment, the asset, or for `parts` what is awaited."""
    task: str | None = None
    """The task that must finish first."""
