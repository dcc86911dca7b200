"""What a center keeps of a site's imports: the choices, the doubts already raised, and how to undo the last few."""

from collections.abc import Collection
from datetime import datetime
from typing import Self

from wrenchtime.domain.fields import Record
from wrenchtime.importing import ImportOptions, Report
from wrenchtime.importing.history import History, Said
from wrenchtime.importing.options import TableKind
from wrenchtime.intake.uploads import Reversal, Upload
from wrenchtime.streams.keys import site_key
from wrenchtime.streams.server import Command, Server

IMPORTS_KEPT = 20
_DOUBTS_KEPT = 5_000


class PastImport(Record):
    id: str
    at: datetime
    by: str | None
    name: str | None
    table: TableKind
    counts: dict[str, int]
    undone: bool = False
    can_undo: bool = False


class Undoing(Record):
    """How things were before an import."""

    reversal: Reversal
    said: dict[str, Said | None]
    choices: ImportOptions
    new_doubts: list[str]


class ImportLog(History):
    imports: list[PastImport] = []
    """Newest first."""
    doubts: list[str] = []

    @classmethod
    async def of(cls, server: Server, site: str) -> Self:
        stored = await (await server.client()).hget(site_key(site, "imports"), "log")
        return cls.model_validate_json(stored) if stored else cls()

    async def store(self, server: Server, site: str, *more: Command) -> None:
        await server.write(("HSET", site_key(site, "imports"), "log", self.model_dump_json()), *more)

    def listed(self) -> list[PastImport]:
        """Imports are undone in the reverse of their order."""
        latest = next((each for each in self.imports if not each.undone), None)
        return [each.model_copy(update={"can_undo": each is latest}) for each in self.imports]

    def new_doubts(self, report: Report) -> dict[str, list[str]]:
        """By option, the subjects that no earlier import has raised."""
        known = set(self.doubts)
        subjects = {each.option: {f"{report.table}.{name}" for name in each.subjects} for each in report.doubts}
        return {option: sorted(names - known) for option, names in subjects.items() if names - known}

    def with_choices(self, table: TableKind, choices: ImportOptions) -> Self:
        chosen = {kind: each for kind, each in (self.choices | {table: choices}).items() if each.given()}
        return self.model_copy(update={"choices": chosen})

    async def note_import(
        self, server: Server, site: str, done: PastImport, upload: Upload, tasks: Collection[str]
    ) -> None:
        """`tasks` are those that the site had. What was said of one that it has forgotten is forgotten too."""
        doubts = [name for names in self.new_doubts(upload.report).values() for name in names]
        undoing = Undoing(
            reversal=upload.reversal,
            said={name: self.orders.get(name) for name, said in upload.said.items() if said != self.orders.get(name)},
            choices=self.choices.get(done.table, ImportOptions()),
            new_doubts=doubts,
        )
        imports, key = [done, *self.imports], site_key(site, "imports")
        news = {
            "imports": imports[:IMPORTS_KEPT],
            "doubts": [*self.doubts, *doubts][-_DOUBTS_KEPT:],
            "orders": {name: said for name, said in self.orders.items() if name in tasks} | upload.said,
        }
        commands: list[Command] = [("HSET", key, f"undo:{done.id}", undoing.model_dump_json())]
        commands += [("HDEL", key, f"undo:{each.id}") for each in imports[IMPORTS_KEPT:]]
        await self.with_choices(done.table, upload.choices).model_copy(update=news).store(server, site, *commands)

    async def undoing(self, server: Server, site: str, done: PastImport) -> Undoing:
        stored = await (await server.client()).hget(site_key(site, "imports"), f"undo:{done.id}")
        return Undoing.model_validate_json(stored)

    async def note_undo(self, server: Server, site: str, done: PastImport, undoing: Undoing, kept: list[str]) -> None:
        """An order that the import added is withdrawn, so that the next export can bring it back."""
        added = {name for name, fields in undoing.reversal.get("tasks", {}).items() if fields is None}
        said = self.orders | undoing.said | dict.fromkeys(added.difference(kept), "withdrawn")
        news = {
            "imports": [each.model_copy(update={"undone": each.undone or each.id == done.id}) for each in self.imports],
            "doubts": [name for name in self.doubts if name not in undoing.new_doubts],
            "orders": {name: word for name, word in said.items() if word},
        }
        forget: Command = ("HDEL", site_key(site, "imports"), f"undo:{done.id}")
        await self.with_choices(done.table, undoing.choices).model_copy(update=news).store(server, site, forget)
