"""Runs the command line in the test's own process."""

import pytest

from wrenchtime.cli.main import main


@pytest.fixture
def run(capfd):
    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capfd.readouterr()

    return run
