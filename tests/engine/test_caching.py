"""Compiled kernels are kept on disk, and never outlive their source."""

import os
import subprocess
import sys
import time

import pytest

from wrenchtime.engine.kernels import cache
from wrenchtime.engine.kernels.cache import digest_of
from wrenchtime.engine.kernels.jit import kernel
from wrenchtime.engine.problem import calendars
from wrenchtime.engine.rules import skills, stay_on
from wrenchtime.engine.search import annealing
from wrenchtime.engine.search.makespan.job_shop import tabu

# The smallest kernel of the engine.
PROGRAM = """
import numpy as np
from wrenchtime.engine.timing.monte_carlo import _count_lateness as kernel
late = np.zeros(1)
kernel(np.zeros(1, np.int32), np.array([2.0]), np.array([[5.0]]), np.array([[1.0]]), np.zeros(1), late)
print(late[0], "compiled" if kernel.stats.cache_misses else "loaded")
"""


def start(folder):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)}
    return subprocess.Popen([sys.executable, "-c", PROGRAM], env=environment, stdout=subprocess.PIPE, text=True)


def output(process):
    return process.communicate()[0].strip()


def test_processes_that_compile_at_once_leave_one_sound_kernel_and_a_damaged_one_is_replaced(tmp_path):
    first, second = start(tmp_path), start(tmp_path)
    assert {output(first), output(second)} <= {"8.0 compiled", "8.0 loaded"}
    (stored,) = (tmp_path / "wrenchtime").iterdir()

    assert output(start(tmp_path)) == "8.0 loaded"

    stored.write_bytes(stored.read_bytes()[:100])
    assert output(start(tmp_path)) == "8.0 compiled"


def age(file, days):
    os.utime(file, (time.time() - days * 86_400,) * 2)


def test_saving_a_kernel_removes_only_its_own_builds_that_have_lain_unused_for_a_month(tmp_path):
    (folder := tmp_path / "wrenchtime").mkdir()
    stale, recent, stuck = (folder / f"engine.timing.monte_carlo._count_lateness-{build}.kernel" for build in "abc")
    another = folder / "engine.timing.monte_carlo._count_lateness_twice-a.kernel"
    stuck.mkdir()
    for file, days in ((stale, 31), (recent, 29), (stuck, 31), (another, 31)):
        file.touch()
        age(file, days)

    assert output(start(tmp_path)) == "8.0 compiled"

    assert [file.exists() for file in (stale, recent, stuck, another)] == [False, True, True, True]


def test_loading_a_kernel_counts_as_using_it(tmp_path):
    output(start(tmp_path))
    (stored,) = (tmp_path / "wrenchtime").iterdir()
    age(stored, 31)

    assert output(start(tmp_path)) == "8.0 loaded"

    assert time.time() - stored.stat().st_mtime < 86_400


def test_a_package_that_cannot_be_written_to_keeps_its_kernels_in_the_users_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(cache, "PACKAGE", tmp_path / "file")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)

    def double(number):
        return 2 * number

    first, second = kernel(double), kernel(double)
    assert (first(2), second(2)) == (4, 4)
    assert (len(first.stats.cache_hits), len(second.stats.cache_hits)) == (0, 1)
    assert len(list((tmp_path / "wrenchtime").iterdir())) == 1


def test_with_nowhere_to_write_a_kernel_still_runs(tmp_path):
    (tmp_path / "file").touch()
    assert output(start(tmp_path / "file")) == "8.0 compiled"


@pytest.mark.parametrize(
    ("module", "name", "value", "is_stale"),
    [
        (skills, "GRACE", 0.2, True),
        (calendars, "WEEK", 10_000, True),
        (stay_on, "finish_by_staying", kernel(lambda: None), True),
        (tabu, "_FORBIDDEN", 1.0, False),
    ],
)
def test_a_kernel_is_named_after_all_that_it_calls_and_the_constants_that_it_takes_from_the_domain(
    monkeypatch, module, name, value, is_stale
):
    before = digest_of(annealing.perform.py_func)
    monkeypatch.setattr(module, name, value)
    assert (digest_of(annealing.perform.py_func) != before) == is_stale
