"""Reads what one of a site's sources sends, be it over HTTP or MQTT."""

from wrenchtime.domain.documents import parse_json
from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.domain.formulas import Message
from wrenchtime.domain.site import Site
from wrenchtime.domain.sources import Source
from wrenchtime.intake.cloudevents import within_batch_limit
from wrenchtime.intake.problems import ProblemError


def source_of(site: Site, name: str) -> Source:
    by_id = {source.id: source for source in site.sources}
    if name not in by_id:
        hint = suggestion(name, by_id) or '; add it to "sources" in the site file'
        raise ProblemError(404, f"there is no source {shown(name)}{hint}")
    return by_id[name]


def read_message(body: bytes, topic: str = "") -> Message:
    """JSON, or a sensor's bare word, such as `FAULT`."""
    try:
        document = parse_json(body)
    except InputError:
        word = body.decode(errors="replace").strip()
        if not word or word.startswith(("{", "[", "<")) or not word.isprintable():
            raise
        if "\N{REPLACEMENT CHARACTER}" in word:
            raise InputError(Fault("the message", "is not UTF-8 text")) from None
        return Message(word, topic)
    return Message(within_batch_limit(document), topic)
