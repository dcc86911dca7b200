"""What a task comes after: another's finish, or a share of another's work, perhaps with the same crew."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, PlainSerializer, PlainValidator, TypeAdapter, WithJsonSchema

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Id, Input, Share, one_or_more

_ID = TypeAdapter(Id)
_ID_SCHEMA = {"type": ["string", "integer"]}
_OVERLAP_SCHEMA = {
    "type": "object",
    "properties": {"task": _ID_SCHEMA, "done": {"type": "number"}, "same_crew": {"type": "boolean"}},
}


class Overlap(Input):
    """A link that says more than the task's id."""

    task: Id
    done: Share = 1
    same_crew: bool = False


def task_of(link: str | Overlap) -> str:
    return link if isinstance(link, str) else link.task


def _read(given: Any) -> str | Overlap:
    if not isinstance(given, dict | Overlap):
        return _ID.validate_python(given)
    overlap = Overlap.model_validate(given)
    return overlap if overlap.done < 1 or overlap.same_crew else overlap.task


def _write(link: str | Overlap) -> Any:
    if isinstance(link, str):
        return link
    return {"task": link.task, "done": link.done} | ({"same_crew": True} if link.same_crew else {})


def _each_once(links: tuple[str | Overlap, ...]) -> tuple[str | Overlap, ...]:
    seen = set()
    for name in map(task_of, links):
        if name in seen:
            raise ValueError(f"names {shown(name)} twice")
        seen.add(name)
    return links


Link = Annotated[
    str | Overlap,
    PlainValidator(_read),
    PlainSerializer(_write),
    WithJsonSchema({"anyOf": [_ID_SCHEMA, _OVERLAP_SCHEMA]}),
]
Links = Annotated[tuple[Link, ...], BeforeValidator(one_or_more), AfterValidator(_each_once)]
