"""Warming up readies every kernel that is called later."""

import importlib
import pkgutil
import subprocess
import sys

from numba.core.dispatcher import Dispatcher

from tests.support.generated_sites import generated_site
from wrenchtime import engine
from wrenchtime.engine.kernels.cache import KernelCache
from wrenchtime.engine.warmup import prepare

PROGRAM = """
from numba.core import event
from tests.support.generated_sites import FEATURES, generated_site
from wrenchtime.engine import OBJECTIVES, plan
from wrenchtime.engine.warmup import warm_up

warm_up(makespan=True)
with event.install_recorder("numba:compiler_lock") as recorder:
    for features in (FEATURES, ("after",), ("shifts",), ("equipment",)):
        for objective in OBJECTIVES:
            plan(generated_site(1, tasks=20, features=features), iterations=500, objective=objective)
print(len(recorder.buffer))
"""


def test_after_warming_up_no_plan_waits_for_the_compiler(compiled, pytestconfig):
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, cwd=pytestconfig.rootpath)
    assert run.stdout.strip() == "0", run.stderr


def test_warming_up_leaves_no_kernel_of_the_engine_out(compiled):
    modules = (
        importlib.import_module(each.name) for each in pkgutil.walk_packages(engine.__path__, "wrenchtime.engine.")
    )
    kernels = {
        each
        for module in modules
        for each in vars(module).values()
        if isinstance(each, Dispatcher) and isinstance(each._cache, KernelCache)
    }
    assert kernels
    assert [each for each in kernels if not each.signatures] == []


def test_nobody_is_told_of_a_compilation_that_is_not_needed(compiled):
    told = []
    prepare(generated_site(1), on_compile=lambda: told.append(True))
    assert not told


def test_a_real_compilation_is_announced_once(tmp_path, pytestconfig, monkeypatch):
    program = (
        "from tests.support.generated_sites import site_of; from wrenchtime.engine.warmup import prepare;"
        "prepare(site_of(), search=False, on_compile=lambda: print('compiling'))"
    )
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=pytestconfig.rootpath)
    assert run.stdout == "compiling\n", run.stderr
