"""A service is ready before all its kernels are, and a child compiles the rest."""

import fcntl
import logging
import os
import shutil
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from tests.support import topologies
from tests.support.center import FIRST_START, Process, is_alive
from tests.support.waiting import PATIENCE, until
from wrenchtime.engine.kernels.cache import folders
from wrenchtime.engine.kernels.jit import kernel
from wrenchtime.runtime.compiler import LOCK_FILE, compile_in_background

SMALL_AND_SELDOM_NEEDED = "*.rcpsp.breeding.breed-*"


@pytest.fixture
def cache(tmp_path, compiled):
    """It lacks one kernel."""
    (folder := tmp_path / "wrenchtime").mkdir()
    for file in folders()[0].glob("*.kernel"):
        if not file.match(SMALL_AND_SELDOM_NEEDED):
            shutil.copy(file, folder)
    return folder


def test_one_child_at_a_time_compiles_what_is_missing_and_another_takes_over(cache, tmp_path):
    with topologies.plain(tmp_path) as (url, _), (cache / LOCK_FILE).open("ab") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        planners = [Process(tmp_path, "serve", "planner", "--redis", url, NUMBA_CACHE_DIR=str(tmp_path)) for _ in "ab"]
        with planners[0], planners[1]:
            assert not any(each.children() for each in planners)

            fcntl.flock(lock, fcntl.LOCK_UN)
            (first,) = until(lambda: [each for each in planners if each.children()])
            (child,), (second,) = first.children(), set(planners) - {first}
            until(lambda: child.nice() > os.nice(0))
            assert not second.children()

            first.process.kill()
            (heir,) = until(second.children)
            until(lambda: heir.nice() > os.nice(0))
            # The other tests would keep them waiting. Only root may do this.
            for each in (child, heir):
                with suppress(psutil.Error):
                    each.nice(os.nice(0))
            until(lambda: not is_alive(child), FIRST_START)
            until(lambda: "compiled the rest" in second.log(), FIRST_START, second.log)

            assert len(list(cache.glob(SMALL_AND_SELDOM_NEEDED))) == 1
            assert (second.children(), second.process.poll()) == ([], None)


def test_the_child_ends_when_the_pipe_from_its_parent_closes_whatever_it_is_doing():
    command = [sys.executable, "-m", "wrenchtime.runtime.compiler", "signal:pause"]
    ended = subprocess.run(command, input=b"", capture_output=True, timeout=PATIENCE)
    assert (ended.returncode, ended.stderr) == (1, b"")


def test_with_every_kernel_in_the_cache_no_child_is_started(center):
    assert "compiling" not in center.log()
    assert not any(each.children() for each in center.children() if each != center.child("server"))


def never_cached():
    def double(number):
        return 2 * number

    double.__module__ = "wrenchtime.engine.sample"
    kernel(double)(2)


async def test_with_no_folder_to_write_to_it_says_so_and_starts_nothing(tmp_path, monkeypatch, caplog):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    caplog.set_level(logging.INFO)

    await compile_in_background(never_cached)

    (said,) = caplog.messages
    assert "only when a site needs them: there is no folder to keep kernels in" in said
