"""The pages quote the very files that the other tests run."""

import re

import pytest

from tests.integrations.examples import FOLDER
from tests.support.center import ROOT

PAGES = sorted((ROOT / "docs/integrations").glob("*.md"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_quotes_only_examples_and_its_links_lead_somewhere(page):
    text, examples = page.read_text(), [each.read_text() for each in FOLDER.glob("*.*")]

    assert [
        code for code in re.findall(r"```(?:yaml|sh|python)\n(.*?)```", text, re.DOTALL) if code not in examples
    ] == []
    assert [link for link in re.findall(r"\]\((?!https:)([^)#]+)", text) if not (page.parent / link).exists()] == []
