import argparse
import json
import re
import shlex
import shutil
import socket
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import pytest

from tests.importing import right_results
from wrenchtime.cli import importing
from wrenchtime.domain import read_site

ROOT = Path(__file__).parents[2]
NOW = datetime(2026, 3, 2, tzinfo=UTC)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder that holds the examples, and gives its exit code, output and errors."""
    shutil.copytree(ROOT / "examples/importing", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line):
        parser = argparse.ArgumentParser()
        importing.add_arguments(parser)
        return importing.run(parser.parse_args(shlex.split(line))), *capsys.readouterr()

    return run


def test_the_example_in_the_manual_does_what_it_says(run):
    manual = (ROOT / "docs/importing.md").read_text(encoding="utf-8")
    commands = re.findall(r"^wrenchtime import ((?!.*--to ).*)$", manual, re.MULTILINE)
    results = [run(command) for command in commands]
    assert [code for code, _, _ in results] == [0] * 5
    assert re.search(r"```text\n(.*?)```", manual, re.DOTALL)[1] in results[2][1]

    site = read_site(Path("site.json").read_bytes(), now=NOW)
    assert (site.timezone, len(site.technicians)) == ("Europe/Paris", 3)
    assert [(task.id, task.status, task.weight, task.actual) for task in site.tasks] == [
        ("1041", "done", 4, 135),
        ("1042", "open", 1, None),
        ("1043", "open", 2, None),
        ("1038", "done", 1, 75),
        ("1044", "open", 4, None),
    ]


@pytest.mark.parametrize("case", right_results.RIGHT_RESULTS)
def test_each_case_comes_in_right_with_no_flags(run, case):
    site = ""
    for file in right_results.files_of(case):
        code, output, report = run(f"{file} --json {site}")
        Path("site.json").write_text(output)
        site = "--site site.json"
    doubts = re.findall(r"Settle it with --(?:value \"(\w+)|(\w+))", report)
    assert code == 0
    right_results.check(
        case, read_site(output, now=NOW), (f"values.{field}" if field else flag for field, flag in doubts)
    )


def test_with_json_standard_output_holds_the_json_alone(run):
    code, output, errors = run("monday.csv --json")
    assert (code, list(json.loads(output))) == (0, ["tasks"])
    assert "imported 4 of 5 rows" in errors
    assert "line 8: is a total" in errors


def test_with_a_site_the_whole_site_is_given_and_its_file_is_left_alone(run):
    Path("site.yaml").write_text("site: north\n", encoding="utf-16")
    site = json.loads(run("monday.csv --site site.yaml --json")[1])
    assert (site["site"], len(site["tasks"])) == ("north", 4)
    assert Path("site.yaml").read_text(encoding="utf-16") == "site: north\n"


def test_a_site_is_written_back_in_its_own_language_and_stays_private(run):
    site = Path("site.yaml")
    site.write_text("site: north\ntasks: [{id: '1.5e3', duration: 5}]\n")
    site.chmod(0o600)
    expected = json.loads(run("monday.csv --site site.yaml --output site.yaml --json")[1])
    assert site.read_text().startswith("site: north\n")
    assert read_site(site.read_bytes(), now=NOW) == read_site(expected, now=NOW)
    assert site.stat().st_mode & 0o777 == 0o600


def test_a_flag_outranks_the_saved_mapping(run):
    run("monday.csv --urgent low --value skill:MECHANICAL=fitter --save-mapping plant.json")
    output = run("monday.csv --mapping plant.json --urgent high --column title=Asset --default-duration 1h,2h --json")[
        1
    ]
    task = json.loads(output)["tasks"][2]
    assert (task["skill"], task["weight"], task["title"], task["duration"]) == ("fitter", 1, "conveyor-1", [60, 120])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("missing.csv", "missing.csv: No such file"),
        ("monday.csv --site missing.json", "missing.json: No such file"),
        ("monday.csv --site bad.json", "bad.json: line 1, column 11 is not valid JSON"),
        ("monday.csv --mapping bad.json", "bad.json: line 1, column 11"),
        ("monday.csv --column due=[bold]x", 'monday.csv: line 3 has no column "[bold]x"'),
        ("monday.csv --default-duration soon", '--default-duration "soon" is not a duration'),
        ("monday.csv --timezone Europe/Pari", '--timezone "Europe/Pari" is not a known time zone'),
        ("monday.csv --value colour:a=b", "--value colour must be"),
        ("monday.csv --output no/folder.json", "no/folder.json: No such file"),
        ("monday.csv --output monday.csv", "monday.csv: this import needs that file"),
        ("monday.csv --output bad.json", "bad.json: the file exists"),
        ("--template roster --output roster.csv", "roster.csv: File exists"),
    ],
)
def test_bad_input_exits_with_2_names_its_place_and_changes_nothing(run, line, message):
    Path("bad.json").write_text('{"tasks": ')
    before = {path: path.read_bytes() for path in Path().iterdir()}
    code, output, errors = run(f"{line} --json")
    assert (code, output) == (2, "")
    assert errors.startswith(message)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_declaring_the_flags_loads_nothing_heavy():
    program = "import sys, wrenchtime.cli.importing; print({'pydantic', 'yaml', 'python_calamine'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_the_vocabulary_in_the_manual_is_read_and_saved_with_the_mapping(run):
    manual = (ROOT / "docs/importing.md").read_text(encoding="utf-8")
    Path("ours.yaml").write_text(re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1])
    Path("jobs.csv").write_text("Job card,What to do,Status\n7,Lift the motor,WCRN\n")
    run("jobs.csv --vocabulary ours.yaml --save-mapping plant.json")
    assert json.loads(run("jobs.csv --mapping plant.json --json")[1])["tasks"][0]["hold"] == "crane"


def test_the_built_in_vocabulary_is_a_start_for_ones_own(run):
    run("--template vocabulary --output ours.yaml")
    assert run("monday.csv --vocabulary ours.yaml --json")[1] == run("monday.csv --json")[1]


def test_a_center_that_does_not_answer_is_told_from_bad_input(run):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        code, _, errors = run(f"monday.csv --to http://127.0.0.1:{closed.getsockname()[1]}/v1/sites/plant")
    assert (code, "did not answer" in errors) == (1, True)
    assert run("monday.csv --to plant")[0] == 2
