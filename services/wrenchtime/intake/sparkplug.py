"""Reads Sparkplug B, in which a gateway names its metrics once, at its birth, and by number from then on."""

import math
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.message import DecodeError

from wrenchtime.domain.fields import Record
from wrenchtime.domain.sources import SPARKPLUG

_KINDS = ("NBIRTH", "DBIRTH", "NDATA", "DDATA", "NDEATH", "DDEATH")
_SESSION, _REBIRTH = "bdSeq", "Node Control/Rebirth"
_SIGNED_BITS = {1: 8, 2: 16, 3: 32, 4: 64}
"""By data type. Signed numbers travel in unsigned fields."""
_BOOLEAN = 11
_VALUES = {"int": (10, "uint32"), "long": (11, "uint64"), "float": (12, "float"), "double": (13, "double")}
_VALUES |= {"boolean": (14, "bool"), "string": (15, "string")}
_SCHEMA = {
    "Payload": {"timestamp": (1, "uint64"), "metrics": (2, "Metric")},
    "Template": {"metrics": (2, "Metric"), "is_definition": (5, "bool")},
    "Metric": {"name": (1, "string"), "alias": (2, "uint64"), "timestamp": (3, "uint64"), "datatype": (4, "uint32")}
    | {"is_historical": (5, "bool"), "is_null": (7, "bool"), "template": (18, "Template")}
    | _VALUES,
}
"""The fields of the specification's schema that are read here, by number and type."""


class UnreadableError(Exception):
    pass


class Topic(NamedTuple):
    group: str
    kind: str
    node: str
    device: str = ""

    @classmethod
    def parse(cls, topic: str) -> "Topic | None":
        """None for commands and for hosts' states, which say nothing of a machine."""
        _, *levels = topic.split("/")
        return cls(*levels) if len(levels) in (3, 4) and levels[1] in _KINDS else None

    @property
    def gateway(self) -> str:
        return f"{self.group}/{self.node}"

    @property
    def is_birth(self) -> bool:
        return self.kind.endswith("BIRTH")


class Births(Record):
    """What a gateway and its devices have said of their metrics. The outer keys are devices, "" for itself."""

    session: int | None = None
    names: dict[str, dict[int, str]] = {}
    types: dict[str, dict[str, int]] = {}


class Decoded(NamedTuple):
    readings: list[dict[str, Any]]
    births: Births
    complete: bool
    """False if it used a number whose birth we have missed."""


def decode(topic: Topic, body: bytes, births: Births) -> Decoded:
    """One reading for each metric, or for a death one with no metric. Raises `UnreadableError`."""
    try:
        payload = _payload_class().FromString(body)
    except DecodeError:
        raise UnreadableError from None
    about = {"group": topic.group, "node": topic.node, "device": topic.device, "type": topic.kind}
    session = next((_value(each, 0) for each in payload.metrics if each.name == _SESSION), None)
    if topic.kind.endswith("DEATH"):
        # A broker may tell of an earlier connection's end after the gateway is back.
        stale = topic.kind == "NDEATH" and None not in (session, births.session) and session != births.session
        return Decoded([] if stale else [about], births, True)
    if topic.is_birth:
        births = _after_birth(Births(session=session) if topic.kind == "NBIRTH" else births, topic.device, payload)
    names, types = births.names.get(topic.device, {}), births.types.get(topic.device, {})
    named = list(_named(payload.metrics, names))
    readings = [
        about
        | {"metric": name, "value": _value(metric, metric.datatype or types.get(name, 0))}
        | {"timestamp": metric.timestamp or payload.timestamp or None, "historical": metric.is_historical}
        for name, metric in named
        if name and name != _SESSION and not name.startswith(("Node Control/", "Device Control/"))
    ]
    return Decoded(readings, births, all(name for name, _ in named))


def rebirth_request(topic: Topic, milliseconds: int) -> tuple[str, bytes]:
    """The one command that the center ever sends: it asks a gateway to name its metrics, and their values, again."""
    payload = _payload_class()(timestamp=milliseconds)
    payload.metrics.add(name=_REBIRTH, timestamp=milliseconds, datatype=_BOOLEAN, boolean=True)
    return f"{SPARKPLUG}{topic.group}/NCMD/{topic.node}", payload.SerializeToString()


def _after_birth(births: Births, device: str, payload: Any) -> Births:
    names = {each.alias: each.name for each in payload.metrics if each.HasField("alias") and isinstance(each.name, str)}
    types = {
        name: each.datatype for name, each in _named(payload.metrics, {}) if name and each.datatype in _SIGNED_BITS
    }
    return Births(session=births.session, names=births.names | {device: names}, types=births.types | {device: types})


def _named(metrics: Iterable[Any], names: dict[int, str], prefix: str = "") -> Iterator[tuple[str | None, Any]]:
    """A template's members are named as if they lay in a folder."""
    for metric in metrics:
        name = _text(metric.name) or (names.get(metric.alias) if metric.HasField("alias") else None)
        if not (name and metric.HasField("template")):
            yield name and prefix + name, metric
        elif not metric.template.is_definition:
            yield from _named(metric.template.metrics, {}, f"{prefix}{name}/")


def _value(metric: Any, datatype: int) -> Any:
    field = None if metric.is_null else next(filter(metric.HasField, _VALUES), None)
    value: Any = field and getattr(metric, field)
    if isinstance(value, float):
        # Or 93.3 would read as 93.30000305.
        return (float(f"{value:.7g}") if field == "float" else value) if math.isfinite(value) else None
    if field in ("int", "long") and (bits := _SIGNED_BITS.get(datatype)):
        return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)
    return _text(value) if field == "string" else value


def _text(value: str | bytes) -> str:
    """The library gives bytes for a string that is not UTF-8."""
    return value if isinstance(value, str) else value.decode(errors="replace")


@cache
def _payload_class() -> Any:
    file, form = descriptor_pb2.FileDescriptorProto(name="sparkplug_b"), descriptor_pb2.FieldDescriptorProto
    for name, fields in _SCHEMA.items():
        message = file.message_type.add(name=name)
        for field, (number, kind) in fields.items():
            typed = {"type_name": f".{kind}"} if kind in _SCHEMA else {"type": f"TYPE_{kind.upper()}"}
            label = form.LABEL_REPEATED if field == "metrics" else form.LABEL_OPTIONAL
            message.field.add(name=field, number=number, label=label, **typed)
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return message_factory.GetMessageClass(pool.FindMessageTypeByName("Payload"))
