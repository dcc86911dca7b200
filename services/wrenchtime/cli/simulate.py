"""`wrenchtime simulate`: replays site files under one strategy or several."""

from argparse import Namespace
from collections import Counter
from pathlib import Path

from wrenchtime.cli.offline import read_site_file, require_known, say_compiling
from wrenchtime.cli.simulate_runs import Run, replay_all
from wrenchtime.cli.simulate_tables import comparison_report, outcome_report
from wrenchtime.cli.terminal import console, text, write_json
from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import Reading, parse_time
from wrenchtime.engine.warmup import prepare
from wrenchtime.replay.comparison import Contender, compare
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import ITERATIONS
from wrenchtime.strategies.catalogue import EVERY_PARALLEL_RULE, FOR_REPLAYS, LIVE_PLANNER

RUNS_IN_A_COMPARISON = 5


def run(given: Namespace) -> int:
    strategies, files = _strategies(given.strategy), list(dict.fromkeys(given.files))
    scenarios = {file: _scenario(file, given) for file in files}
    side_by_side = len(files) * len(strategies) > 1
    draws = any(each.has_draws() for each in scenarios.values())
    count = given.runs or (RUNS_IN_A_COMPARISON if side_by_side and draws else 1)
    if given.report and given.report.resolve() in {Path(file).resolve() for file in files}:
        raise InputError(Fault(f"--report {given.report}:", "is one of the site files, and would be overwritten"))
    if given.report:
        _write(given.report, None)
    for scenario in scenarios.values():
        prepare(scenario.site, search=LIVE_PLANNER in strategies, on_compile=say_compiling)

    pairs = [(file, strategy) for file in files for strategy in strategies]
    iterations = ITERATIONS if given.iterations is None else given.iterations
    runs = [Run(scenarios[file].next_draw(turn), name, iterations) for file, name in pairs for turn in range(count)]
    outcomes = replay_all(runs, given.workers)
    contenders: list[Contender] = [
        (_label(file, files), scenarios[file], outcomes[place * count :][:count])
        for place, (file, _) in enumerate(pairs)
    ]
    comparison = compare(contenders)
    if given.report:
        from wrenchtime.cli.simulate_page import page

        _write(given.report, page(comparison, contenders))
    if given.json:
        write_json((comparison if len(outcomes) > 1 else outcomes[0]).model_dump(mode="json"))
    elif len(outcomes) > 1:
        console().print(*comparison_report(comparison), sep="\n")
    else:
        console().print(*outcome_report(scenarios[files[0]].site, outcomes[0]), sep="\n")
    return 0


def _strategies(given: list[str] | None) -> list[str]:
    names = list(dict.fromkeys(name.strip() for each in given or [LIVE_PLANNER] for name in each.split(",")))
    for name in names:
        if name == EVERY_PARALLEL_RULE:
            cause = f'{shown(name)} tries all its rules, which only `plan` can; name one, such as "{name}-lst"'
            raise InputError(Fault("--strategy", cause))
        require_known("--strategy", name, FOR_REPLAYS, "strategies")
    return names


def _scenario(file: str, given: Namespace) -> Scenario:
    site = read_site_file(file)
    start, end = _time(site, "--from", given.start) or 0.0, _time(site, "--to", given.end)
    if end is not None and end <= start:
        raise InputError(Fault("--to", f"must be after the start of the replay, {site.clock.text(start)}"))
    scenario = Scenario(site, given.seed, start, end)
    earlier = [task.reported for task in scenario.history() if task.status == "done" and task.reported is not None]
    if earlier and given.start is None:
        advice = f"to replay them too, add --from {site.clock.text(min(earlier) - 1 / 120)}"
        words = f"{file}: {len(earlier)} finished tasks were reported before the origin, and are history; {advice}"
        console(stderr=True).print(text(words, "yellow"), soft_wrap=True)
    return scenario


def _time(site: Site, flag: str, given: str | None) -> float | None:
    try:
        return None if given is None else parse_time(given, Reading(site.clock))
    except ValueError as error:
        raise InputError(Fault(flag, str(error))) from None


def _label(file: str, files: list[str]) -> str:
    """Without its folder, unless that is what tells it from another. A name need not be valid Unicode."""
    name = Path(file).name if Counter(Path(each).name for each in files)[Path(file).name] == 1 else file
    return name.encode(errors="replace").decode()


def _write(path: Path, content: str | None) -> None:
    """With no content, it only makes sure that a long replay will not be in vain."""
    try:
        with path.open("a" if content is None else "w", encoding="utf-8") as report:
            report.write(content or "")
    except OSError as error:
        raise InputError(Fault(f"--report {path}:", f"cannot be written: {error.strerror}")) from None
