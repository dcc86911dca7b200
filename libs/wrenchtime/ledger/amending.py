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
    """A `crew` of None leaves its size to the planner again."""
    if fields.get("crew", 0) is not None:
        return task.model_copy(update=fields)
    given = {name: getattr(task, name) for name in task.model_fields_set} | fields
    del given["crew"]
    return Task.model_construct(**given)


def differences(old: Task, new: Task) -> dict[str, Any]:
    """The fields that make one task of the other."""
    fields = {name: getattr(new, name) for name in TaskFields.model_fields if getattr(new, name) != getattr(old, name)}
    if (new.needs or new.modes) and ("crew" in old.model_fields_set) != ("crew" in new.model_fields_set):
        fields["crew"] = new.crew if "crew" in new.model_fields_set else None
    if new.modes and "modes" not in fields and _overrides(old) != _overrides(new):
        fields["modes"] = new.modes
    return fields


def _overrides(task: Task) -> list[dict[str, Any]]:
    return [mode.overrides() for mode in task.modes]
