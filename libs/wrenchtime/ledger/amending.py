"""How new fields go onto a task whose older ones they contradict."""

from collections.abc import Iterable
from typing import Any

from wrenchtime.domain.tasks import Task, TaskFields
from wrenchtime.domain.ways import Mode

RIVALS = {"skill": "needs", "needs": "skill"}
"""Each is in place of the other."""

_NOT_GIVEN = {"skill": None, "needs": ()}


def clearing_rivals(task: TaskFields, fields: dict[str, Any]) -> dict[str, Any]:
    """The fields, with what they leave of the task's `skill` or `needs`."""
    return {old: _NOT_GIVEN[old] for new, old in RIVALS.items() if fields.get(new) and getattr(task, old)} | fields


def overrides_any(modes: Iterable[Mode], fields: dict[str, Any]) -> bool:
    """Whether any of the fields would be lost on a task with these modes."""
    names = fields.keys() | {RIVALS[name] for name in RIVALS if fields.get(name)}
    return any(not names.isdisjoint(mode.overrides()) for mode in modes)


def with_fields(task: Task, fields: dict[str, Any]) -> Task:
    """A `crew` of None leaves its size to the planner again, and a `stops_asset` of None leaves that unsaid."""
    unsaid = [name for name in ("crew", "stops_asset") if fields.get(name, 0) is None]
    if not unsaid:
        return task.model_copy(update=fields)
    given = {name: getattr(task, name) for name in task.model_fields_set} | fields
    return Task.model_construct(**{name: value for name, value in given.items() if name not in unsaid})


def differences(old: Task, new: Task) -> dict[str, Any]:
    """The fields that make one task of the other."""
    fields = {name: getattr(new, name) for name in TaskFields.model_fields if getattr(new, name) != getattr(old, name)}
    if (new.needs or new.modes) and ("crew" in old.model_fields_set) != ("crew" in new.model_fields_set):
        fields["crew"] = new.crew if "crew" in new.model_fields_set else None
    if old.takes_asset_down != new.takes_asset_down and "stops_asset" not in fields:
        said, says = ("stops_asset" in each.model_fields_set for each in (old, new))
        fields |= {"stops_asset": new.stops_asset if says else None} if said != says else {}
    if new.modes and "modes" not in fields and _overrides(old) != _overrides(new):
        fields["modes"] = new.modes
    return fields


def _overrides(task: Task) -> list[dict[str, Any]]:
    return [mode.overrides() for mode in task.modes]
