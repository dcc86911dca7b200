import json
import shlex
from html.parser import HTMLParser
from pathlib import Path

import pytest

from wrenchtime.cli.main import main

HOSTILE = '<script>alert("x")</script>[bold]'
SITE = {
    "origin": "2026-03-02T06:00:00Z",
    "technicians": [{"id": HOSTILE}],
    "tasks": [
        {"id": "A", "duration": [30, 90], "due": 20, "title": HOSTILE},
        {"id": HOSTILE, "kind": "corrective", "duration": 20, "reported": 10, "weight": 4},
    ],
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("site.json").write_text(json.dumps(SITE))
    Path("more.json").write_text(json.dumps(SITE | {"technicians": [*SITE["technicians"], {"id": "T2"}]}))
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def test_a_replay_gives_what_was_executed_and_the_totals(run):
    status, out, _ = run("simulate site.json --iterations 100 --json")
    outcome = json.loads(out)
    first, second = outcome["executed"]
    assert (status, outcome["strategy"], first["task"], second["start"]) == (0, "proactive", "A", first["finish"])
    assert outcome["totals"]["weighted_tardiness"] == pytest.approx(first["finish"] - 20 + 4 * (second["finish"] - 30))
    assert HOSTILE in run("simulate site.json --strategy atc")[1]


def test_a_comparison_is_the_same_with_any_number_of_workers(run):
    one, two = (run(f"simulate site.json more.json --strategy atc,ect --json --workers {n}")[1] for n in (1, 2))
    entries = json.loads(one)["entries"]
    assert one == two
    assert [(each["file"], each["strategy"], len(each["runs"])) for each in entries][1:3] == [
        ("site.json", "ect", 5),
        ("more.json", "atc", 5),
    ]
    assert entries[2]["saved"]["low"] > 0


def test_the_report_stands_alone_and_takes_no_text_for_markup(run):
    assert run("simulate site.json more.json --strategy atc --workers 1 --report out.html")[0] == 0
    tags, words, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda *tag: tags.append(tag), words.append
    parser.feed(Path("out.html").read_text())
    assert [name for name, _ in tags].count("svg") == 4
    assert not {"script", "link", "img"} & {name for name, _ in tags}
    assert not {"src", "href"} & {name for _, attributes in tags for name, _ in attributes}
    assert f"A {HOSTILE}" in words


def test_plan_takes_a_strategy(run):
    status, out, _ = run("plan site.json --strategy priority --json")
    assert (status, [each["task"] for each in json.loads(out)["options"][0]["assignments"]]) == (0, [HOSTILE, "A"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("simulate site.json --strategy kangoroo", '--strategy "kangoroo" is not known; did you mean "kangaroo"?'),
        ("plan site.json --strategy edd-hedd", 'did you mean "edd-h-edd"?'),
        ("simulate site.json --strategy parallel", "parallel-lst"),
        ("simulate site.json lost.json", "lost.json: cannot be read"),
        ("simulate site.json --from yesterday", '--from "yesterday"'),
        ("simulate site.json --from 60 --to 30", "--to must be after"),
        ("simulate site.json --report no/such.html", "--report no/such.html: cannot be written"),
        ("simulate site.json --report site.json", "--report site.json: is one of the site files"),
    ],
)
def test_bad_input_is_named(run, line, message):
    status, out, errors = run(line)
    assert (status, out) == (2, "")
    assert message in errors


@pytest.mark.parametrize("line", ["simulate teams.json --strategy atc,ect", "plan teams.json --strategy atc"])
def test_any_strategy_takes_a_site_with_the_workforces_rules(run, line):
    Path("teams.json").write_text(json.dumps(SITE | {"policy": {"fixed_teams": True}}))

    status, out, error = run(line)

    assert (status, "Side by side" in out or "teams" in out) == (0, True), error
