"""Sheets to fill in, for a team that has no export."""

from importlib.resources import files

from wrenchtime.importing.options import TableKind


def template(table: TableKind) -> str:
    """The template for a kind of table, as CSV."""
    return files(__name__).joinpath(f"{table}.csv").read_text(encoding="utf-8")
