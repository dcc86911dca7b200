"""Checks what a site file says of other systems, so that a slip shows when it is filed and not at the first fault."""

import re
from collections.abc import Collection, Iterator

from wrenchtime.domain.apprise_urls import service_at
from wrenchtime.domain.errors import shown, suggestion
from wrenchtime.domain.events import EVENT_CLASSES, TaskData
from wrenchtime.domain.references import Finding, unknown
from wrenchtime.domain.site import Site
from wrenchtime.domain.sources import SPARKPLUG
from wrenchtime.domain.tasks import TaskFields

_WITH_BIRTHS = re.compile(r"[^/]+/([^/]+/(\+/([^/]+/)?)?)?#")


def check_connections(site: Site) -> Iterator[Finding]:
    yield from unknown(site.alertmanager, TaskFields.model_fields, "task field", ("alertmanager",))
    for index, source in enumerate(site.sources):
        if (source.topic or "").startswith(SPARKPLUG) and not _WITH_BIRTHS.fullmatch(str(source.topic)):
            forms = f'"{SPARKPLUG}GROUP/#" or "{SPARKPLUG}GROUP/+/NODE/#"'
            yield ("sources", index, "topic"), f"would miss the births that name the metrics; write {forms}"
        for number, rule in enumerate(source.rules):
            path = ("sources", index, "rules", number)
            if rule.type in EVENT_CLASSES:
                yield from unknown(rule.data, _fields_of(rule.type), "field", (*path, "data"))
            else:
                hint = suggestion(rule.type, EVENT_CLASSES) or f"; the types are {', '.join(EVENT_CLASSES)}"
                yield (*path, "type"), f"{shown(rule.type)} is not known{hint}"
    for index, channel in enumerate(site.channels):
        try:
            if not (channel.is_webhook or channel.is_hidden):
                service_at(channel.url)
        except ValueError as error:
            yield ("channels", index, "url"), str(error)


def _fields_of(event_type: str) -> Collection[str]:
    data = EVENT_CLASSES[event_type].model_fields["data"].annotation or TaskData
    return [field.alias or name for name, field in data.model_fields.items()]
