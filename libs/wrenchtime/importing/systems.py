"""What is known of a CMMS's conventions, once its headings give it away."""

from collections.abc import Sequence
from typing import NamedTuple

from wrenchtime.importing.headings import Name
from wrenchtime.importing.options import Unit, UrgentEnd


class System(NamedTuple):
    name: str
    signs: tuple[str, ...]
    """Patterns of headings, of which an export shows at least two."""
    unit: Unit | None = None
    urgent: UrgentEnd | None = None
    """The urgent end of its priority numbers, as it is delivered."""


_SYSTEMS = (
    System(
        "Maximo",
        ("wonum", "estdur", "assetnum", "wopriority", "targ(start|comp)date", "target start", "target finish"),
        unit="hours",
    ),
    System(
        "SAP PM",
        (
            "aufnr | auart | order type | pm type | auftragsart",
            "tplnr | functional loc(ation)? | techn(ischer)? platz",
            "gstrp | (bas | basic | bsc) start (date)? | eck start (termin)?",
            "gltrp | basic fin(ish)? (date)?",
            "sttxt | system status",
            "vaplz | main work (ctr | center)",
        ),
        urgent="low",
    ),
    System(
        "Odoo",
        (
            "subjects",
            "stage (id)? (name)?",
            "kanban state",
            "maintenance team id .*",
            "created by user",
            "schedule date",
        ),
        unit="hours",
        urgent="high",
    ),
    System("Atlas", ("primary (user | worker) (email)?", "assigned to emails", "completed by email"), unit="hours"),
    System("UpKeep", ("end due date", "work order title", "additional cost", "assigned by (email)?"), urgent="high"),
)


def system_of(headings: Sequence[str]) -> System | None:
    def signs_shown(system: System) -> int:
        return sum(any(map(Name(sign).matches, headings)) for sign in system.signs)

    likeliest = max(_SYSTEMS, key=signs_shown)
    return likeliest if signs_shown(likeliest) >= 2 else None
