"""Describes the bodies that routes read for themselves, so that the OpenAPI pages show them."""

from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from wrenchtime.intake.problems import MEDIA_TYPE

_REFERENCE = "#/components/schemas/Given{model}"
_bodies: list[type[BaseModel]] = []


def body_of(model: type[BaseModel], *, many: bool = False, example: object = None) -> dict[str, Any]:
    """Part of a route's `openapi_extra`."""
    _bodies.append(model)
    one = {"$ref": _REFERENCE.format(model=model.__name__)}
    content: dict[str, Any] = {"schema": {"anyOf": [one, {"type": "array", "items": one}]} if many else one}
    content |= {"example": example} if example else {}
    return {"requestBody": {"required": True, "content": {"application/json": content}}}


def complete_document(app: FastAPI) -> None:
    generate = app.openapi

    def document() -> dict[str, Any]:
        if app.openapi_schema is None:
            _complete(generate())
        return generate()

    app.openapi = document  # type: ignore[method-assign]


def _complete(document: dict[str, Any]) -> None:
    _, given = models_json_schema([(model, "validation") for model in dict.fromkeys(_bodies)], ref_template=_REFERENCE)
    schemas = document["components"]["schemas"]
    schemas |= {f"Given{name}": schema for name, schema in given["$defs"].items()}
    # The address gives the name, and a site begins now unless it says otherwise.
    del schemas["GivenSite"]["required"]
    document["components"]["securitySchemes"] = {"bearer": {"type": "http", "scheme": "bearer"}}
    for operation in (operation for path in document["paths"].values() for operation in path.values()):
        if problems := operation["responses"].get("default"):
            problems["content"] = {MEDIA_TYPE: next(iter(problems["content"].values()))}
