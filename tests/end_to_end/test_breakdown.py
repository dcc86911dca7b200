"""The main job, as a user meets it: install, start, report a breakdown, get the work order."""

import shutil
import site
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.support.center import ROOT, Process, is_alive
from tests.support.main_job import breakdown_to_order_and_back_from_a_kill
from tests.support.programs import need
from tests.support.waiting import until
from wrenchtime.engine.kernels.cache import folders


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout_it_turns_a_breakdown_into_an_order(source, tmp_path, receiver, compiled):
    command = install(source, tmp_path)

    with Process(tmp_path, "up", command=[command]) as center:
        breakdown_to_order_and_back_from_a_kill(center, receiver)
        assert "<html" in center.http.get("/docs").text


def install(source, folder):
    """Into a new environment, which borrows the dependencies of this one, so that nothing is downloaded."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "venv"], check=True)
    packages = Path(sysconfig.get_path("purelib", vars={"base": folder / "venv"}))
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    pip = [folder / "venv/bin/python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    if source == "wheel":
        subprocess.run([*pip, "wheel", *offline, "--wheel-dir", folder, ROOT], check=True)
        (target,) = folder.glob("*.whl")
    elif need("git") and (ROOT / ".git").exists():
        target = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("needs a git checkout")
    subprocess.run([*pip, "install", *offline, "--ignore-installed", target], check=True)
    where = [folder / "venv/bin/python", "-c", "import wrenchtime.engine as e; print(e.__file__)"]
    assert subprocess.check_output(where, cwd=folder, text=True).startswith(str(packages))
    # Compiling again would take minutes. A kernel is found only if its source is the same.
    for kernel in folders()[0].glob("*.kernel"):
        shutil.copy(kernel, packages / "wrenchtime/engine/__pycache__")
    return folder / "venv/bin/wrenchtime"


def test_up_restarts_what_dies_and_stops_everything_on_ctrl_c(tmp_path, compiled):
    with Process(tmp_path, "up", "--workers", "2") as center:
        until(lambda: f"curl {center.url}/v1/sites/mine/events" in center.log())
        plant = center.site("plant", {"technicians": [{"id": "T1"}]})

        for name in ("server", "planner", "intake"):
            victim = center.child(name)
            victim.kill()
            until(lambda name=name, victim=victim: center.child(name) not in (None, victim))
        center.wait_until_ready()
        plant.report("breakdown.reported", task="X", duration=30)
        until(lambda: "work_order.assigned X for T1" in center.log())

        children = center.children()
        assert (len(children), center.stop()) == (6, 0)
        assert not any(map(is_alive, children))
        assert "Traceback" not in center.log()
