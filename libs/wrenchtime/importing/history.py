"""What a running center remembers of a site's earlier imports."""

from typing import Literal

from wrenchtime.domain.fields import Record
from wrenchtime.importing.options import ImportOptions, TableKind

Said = Literal["open", "reopened", "closed", "withdrawn"]
"""The last word of the exports on an order. A withdrawn one was closed for being missing, or by an undo."""


class History(Record):
    choices: dict[TableKind, ImportOptions] = {}
    orders: dict[str, Said] = {}
