"""`wrenchtime workload`."""

import json
import subprocess
from xml.etree import ElementTree

import pytest

from tests.support.center import EXAMPLES, WRENCHTIME, environment

pytestmark = pytest.mark.usefixtures("compiled")

WORKED = EXAMPLES / "worked-example.json"
DAYS = [{"from": "08:00", "to": "16:00"}]


@pytest.fixture
def filed(tmp_path):
    def write(**sections):
        (file := tmp_path / "site.json").write_text(json.dumps({"origin": "2026-03-02 08:00"} | sections))
        return file

    return write


@pytest.fixture
def three_at_once(filed):
    """Three hours of work for three people, which is due in three hours."""
    tasks = [{"id": name, "duration": 60, "due": 180} for name in "ABC"]
    return filed(
        technicians=[{"id": name} for name in "123"],
        tasks=tasks,
        plan={"1": "A", "2": "B", "3": "C"},
        policy={"reassign_cost": 0},
    )


def test_the_json_gives_each_load_in_periods_whose_likely_area_is_its_work(run):
    status, out, _ = run("workload", WORKED, "--as-filed", "--json", "--step", "30m")

    workload = json.loads(out)
    assert (status, workload["edges"][:3], len(workload["unplanned"])) == (0, [0, 30, 60], 1)
    assert [(each["kind"], each["id"]) for each in workload["loads"]][:2] == [("team", None), ("skill", "electrical")]
    widths = [end - start for start, end in zip(workload["edges"], workload["edges"][1:], strict=False)]
    for load in workload["loads"]:
        assert sum(map(float.__mul__, load["likely"], widths)) == pytest.approx(load["work"], abs=0.01)


def test_the_chart_tells_its_layers_apart_without_colour_and_leaves_out_the_night(run, filed):
    tasks = [{"id": "A", "duration": [240, 360, 600, 960]}]
    file = filed(technicians=[{"id": "T1", "shifts": DAYS}], tasks=tasks, plan={"T1": ["A"]})

    out = run("workload", file, "--as-filed")[1]

    top = next(line for line in out.splitlines() if line.startswith("      1 │"))
    assert top.removeprefix("      1 │") == 32 * "█" + 2 * "▒" + 47 * "░" + 39 * "·"
    assert "Tue 08:00" in out


def test_a_terminal_that_is_not_unicode_gets_the_chart_in_ascii():
    command = [*WRENCHTIME, "workload", WORKED, "--as-filed"]

    out = subprocess.check_output(command, env=environment(PYTHONIOENCODING="ascii")).decode("ascii")

    assert ("## necessary" in out, "1 |####" in out, "?" in out) == (True, True, False)


def test_users_text_stays_text_in_the_terminal_the_picture_and_the_page(run, filed, tmp_path):
    skill = "<script>&[bold]\x1b[2J"
    file = filed(technicians=[{"id": "T1", "skills": [skill]}], tasks=[{"id": "A", "skill": skill, "duration": 60}])
    picture, page = tmp_path / "load.svg", tmp_path / "load.html"

    out = run("workload", file, "--iterations", 10, "--svg", picture, "--html", page)[1]

    assert ("<script>&[bold] [2J" in out, "\x1b" in out) == (True, False)
    assert "<script>&[bold] [2J: 1.0 h" in ElementTree.parse(picture).getroot().itertext()
    assert "<script" not in page.read_text()


def test_a_site_with_no_work_says_so(run, filed, tmp_path):
    assert "No work is planned." in run("workload", filed(), "--svg", tmp_path / "load.svg")[1]


@pytest.mark.parametrize("command", ["plan", "workload"])
def test_levelling_reports_the_index_before_and_after(run, three_at_once, command):
    arguments = (command, three_at_once, "--objective", "levelling", "--iterations", 2000)

    assert json.loads(run(*arguments, "--json")[1])["levelling"] == pytest.approx({"before": 2, "after": 0})
    assert "Levelling index: 2.000 before, 0.000 after (-100%)" in run(*arguments)[1]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--as-filed", "--seconds", "1"], "--seconds is for a search, and --as-filed makes none"),
        (["--step", "soon"], '--step "soon" is not a duration'),
        (["--step", "0"], '--step "0" must be at least a minute'),
        (["--svg", "/no/such/folder.svg"], "--svg /no/such/folder.svg: cannot be written"),
    ],
)
def test_bad_flags_exit_with_2_and_are_named(run, flags, message):
    status, out, error = run("workload", WORKED, *flags)

    assert (status, out, error.startswith(message)) == (2, "", True)
