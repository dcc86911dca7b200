"""`wrenchtime plan` and `wrenchtime score`."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from tests.support.center import EXAMPLES, WRENCHTIME, environment

pytestmark = pytest.mark.usefixtures("compiled")

ONE_TASK = {"technicians": [{"id": "T1"}], "tasks": [{"id": "WO-17", "duration": 60}]}


def site_file(folder, document):
    (file := folder / "site.json").write_text(json.dumps(document))
    return file


def holds(actual, expected):
    """Whether `actual` has all that `expected` has."""
    if isinstance(expected, dict):
        return all(holds(actual[key], value) for key, value in expected.items())
    if isinstance(expected, list):
        return len(actual) == len(expected) and all(map(holds, actual, expected))
    return actual == (pytest.approx(expected, abs=1e-4) if isinstance(expected, float) else expected)


def test_score_gives_the_worked_examples_scores(run):
    status, out, _ = run("score", EXAMPLES / "worked-example.json", "--json")

    assert status == 0
    assert holds(json.loads(out)["options"][0], json.loads((EXAMPLES / "worked-example.scores.json").read_text()))


def test_the_same_iterations_and_seed_give_the_same_plan_which_scores_the_same_when_fed_back(run, tmp_path):
    site = json.loads((EXAMPLES / "puma.json").read_text()) | {"origin": "2026-03-02 08:00"}
    command = ("plan", site_file(tmp_path, site), "--iterations", 2000, "--seed", 3, "--json")
    best = json.loads(run(*command)[1])["options"][0]
    assert json.loads(run(*command)[1])["options"][0] == best

    (again,) = json.loads(run("score", site_file(tmp_path, site | {"plan": best["assignments"]}), "--json")[1])[
        "options"
    ]

    assert again["scores"]["makespan"] == best["scores"]["makespan"]


def test_the_table_shows_options_days_and_what_is_unplanned_with_users_text_as_text(run, tmp_path):
    tasks = [
        {"id": "A", "title": "[bold]Seal[/] \x1b[2J:smile:", "duration": 60},
        {"id": "B", "skill": "magic", "duration": 5},
    ]
    document = ONE_TASK | {"origin": "2026-03-02 08:00", "tasks": tasks}

    status, out, _ = run("plan", site_file(tmp_path, document), "--iterations", 10)

    assert (status, "\x1b" in out) == (0, False)
    for words in ("1 recommended", "Mon 2 Mar 08:00", "A [bold]Seal[/]  [2J:smile:", "nobody has magic at level 2"):
        assert words in out


def test_a_routines_first_task_is_planned(run, tmp_path):
    document = ONE_TASK | {"routines": [{"id": "oil", "every": "1d", "task": {"duration": 5}}]}

    assert "oil-1" in run("plan", site_file(tmp_path, document), "--iterations", 10)[1]


@pytest.mark.parametrize(
    ("task", "message"),
    [
        ({"duration": [90, 60]}, "tasks[0] (WO-17): duration [90, 60] must rise; did you mean [60, 90]?"),
        ({"weight": float("nan")}, "tasks[0] (WO-17): weight must be a finite number, not NaN"),
        ({"after": ["WO-1"]}, 'tasks[0] (WO-17): after names the unknown task "WO-1"; did you mean "WO-17"?'),
        ({"after": ["WO-17"]}, "tasks[0] (WO-17): after forms a cycle: WO-17 after WO-17; remove one of these links"),
        ({"skil": "x"}, 'tasks[0] (WO-17) has an unknown field "skil"; did you mean "skill"?'),
    ],
)
def test_bad_input_exits_with_2_and_names_the_file_the_place_and_the_cause(run, tmp_path, task, message):
    file = site_file(tmp_path, ONE_TASK | {"tasks": [ONE_TASK["tasks"][0] | task]})

    assert run("plan", file, "--json") == (2, "", f"{file}: {message}\n")


def test_a_missing_file_and_an_unknown_objective_are_named(run, tmp_path):
    assert run("score", tmp_path / "no.json") == (
        2,
        "",
        f"{tmp_path / 'no.json'}: cannot be read: No such file or directory\n",
    )
    assert 'did you mean "makespan"?' in run("plan", site_file(tmp_path, ONE_TASK), "--objective", "makespam")[2]


def test_a_long_run_shows_a_progress_bar_and_ctrl_c_gives_the_best_plan_so_far(tmp_path):
    tasks = [{"id": number, "duration": 10 + number % 37, "due": 7 * number % 500} for number in range(200)]
    file, (screen, terminal), seen = (
        site_file(tmp_path, {"technicians": [{"id": 1}, {"id": 2}], "tasks": tasks}),
        pty.openpty(),
        b"",
    )
    command = [*WRENCHTIME, "plan", file, "--seconds", "600", "--json"]

    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment(TERM="xterm")) as process:
        os.close(terminal)
        while b"Ctrl-C takes it" not in seen:
            seen += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    os.close(screen)

    assert (process.returncode, len(result["options"][0]["assignments"])) == (0, 200)


def test_help_loads_nothing_heavy():
    probe = "import sys; from wrenchtime.cli.main import _parser; _parser(); print(*sys.modules)"

    loaded = set(subprocess.check_output([sys.executable, "-c", probe], text=True).split())

    assert loaded.isdisjoint({"numpy", "numba", "pydantic", "fastapi", "redis", "rich"})
