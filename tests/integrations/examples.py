"""The files in `examples/integrations`, used as their pages say."""

import subprocess

from tests.support.center import EXAMPLES, environment
from wrenchtime.domain.documents import parse_document

FOLDER = EXAMPLES / "integrations"


def text_of(name, replacements=None):
    text = (FOLDER / name).read_text()
    for old, new in (replacements or {}).items():
        assert old in text
        text = text.replace(old, str(new))
    return text


def values_of(name, replacements=None):
    return parse_document(text_of(name, replacements))


def run(program, name, *arguments, folder=None, **variables):
    """Its output."""
    command = [*program, FOLDER / name, *arguments]
    variables = environment(**variables, no_proxy="*")
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, timeout=60, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout
