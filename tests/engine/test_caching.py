"""Compiled kernels are kept on disk, and never outlive their source."""

import os
import re
import shutil
import subprocess
import sys
import time

import pytest

from wrenchtime.engine import caching
from wrenchtime.engine.caching import PACKAGE, source_digest
from wrenchtime.engine.compiling import kernel

# The smallest kernel of the engine.
PROGRAM = """
import numpy as np
from wrenchtime.engine.chance import _count_lateness as kernel
late = np.zeros(1)
kernel(np.zeros(1, np.int32), np.array([2.0]), np.array([[5.0]]), np.array([[1.0]]), np.zeros(1), late)
print(late[0], "compiled" if kernel.stats.cache_misses else "loaded")
"""


def start(cache):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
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
    stale, recent, stuck = (folder / f"chance._count_lateness-{build}.kernel" for build in "abc")
    another = folder / "chance._count_lateness_twice-a.kernel"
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
    monkeypatch.setattr(caching, "PACKAGE", tmp_path / "file")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)

    def double(number):
        return 2 * number

    double.__module__ = "wrenchtime.engine.sample"
    monkeypatch.setattr(caching, "source_digest", lambda *_: "digest")
    first, second = kernel(double), kernel(double)
    assert (first(2), second(2)) == (4, 4)
    assert (len(first.stats.cache_hits), len(second.stats.cache_hits)) == (0, 1)
    assert len(list((tmp_path / "wrenchtime").iterdir())) == 1


def test_with_nowhere_to_write_a_kernel_still_runs(tmp_path):
    (tmp_path / "file").touch()
    assert output(start(tmp_path / "file")) == "8.0 compiled"


@pytest.mark.parametrize(
    ("changed", "stale"), [("graph/ruin.py", True), ("corners.py", True), ("shops/tabu.py", False)]
)
def test_a_kernel_is_named_after_every_file_that_it_draws_on(tmp_path, changed, stale):
    copy = shutil.copytree(PACKAGE, tmp_path / "engine", ignore=shutil.ignore_patterns("__pycache__"))
    with (copy / changed).open("a") as file:
        file.write("CHANGED = True\n")
    assert (source_digest(copy, "graph.kernels") != source_digest(PACKAGE, "graph.kernels")) == stale


def test_modules_of_the_engine_import_each_other_only_in_the_form_that_the_digest_follows():
    for path in PACKAGE.rglob("*.py"):
        imports = [line for line in path.read_text().splitlines() if re.match(r"\s*(import |from \S+ import)", line)]
        own = [line for line in imports if "wrenchtime.engine" in line or line.startswith("from .")]
        assert all(line.startswith("from wrenchtime.engine.") for line in own), path
