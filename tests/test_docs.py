"""The docs' links lead somewhere, and their examples are true."""

import json
import re
from datetime import UTC, datetime

import pytest

from tests.support.center import ROOT
from wrenchtime.domain import read_site
from wrenchtime.domain.assets import Asset
from wrenchtime.domain.events import EVENT_CLASSES, read_events
from wrenchtime.domain.policy import Policy
from wrenchtime.domain.routines import Routine
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SITE_FILE = "".join(
    (ROOT / "docs" / name).read_text() for name in ("site-file.md", "workforce.md", "plant.md", "routines.md")
)
API = (ROOT / "docs" / "api.md").read_text()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_example_site_and_events_are_accepted():
    now = datetime.now(UTC)
    site = read_site(re.search(r"```yaml\n(.*?)```", SITE_FILE, re.DOTALL)[1], now=now)
    texts = [
        re.search(r"```json\n(.*?)```", API, re.DOTALL)[1],
        re.search(r"-d '(.*?)'", PAGES[0].read_text(), re.DOTALL)[1],
    ]

    assert [event.data.task for event in read_events(list(map(json.loads, texts)), site, now)] == ["WO-7", "WO-7"]


@pytest.mark.parametrize("page", ["plant.md", "routines.md"])
def test_the_examples_of_a_plants_rules_are_accepted(page):
    example = re.search(r"```yaml\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)[1]

    assert len(read_site(example, now=datetime.now(UTC)).with_first_occurrences().tasks) >= 4


def test_every_field_and_event_is_described():
    fields = {
        field.alias or name
        for model in (Site, Technician, Task, Asset, Routine, Policy)
        for name, field in model.model_fields.items()
    }

    assert [
        name
        for name in fields
        if not re.search(rf"`(policy\.)?{name}[`:]|^{name}:|^## {name}$", SITE_FILE, re.MULTILINE | re.IGNORECASE)
    ] == []
    assert [name for name in EVENT_CLASSES if f"`{name}`" not in API] == []
