"""The workforce fields as users write them in YAML, well and badly."""

from datetime import UTC, datetime

import pytest

from tests.support.generated_sites import EVERYTHING, generated_site
from wrenchtime.domain import InputError, read_site
from wrenchtime.domain.site import Site
from wrenchtime.domain.sitefile import doubts_about
from wrenchtime.streams.formats import pack

PLANNED = """
technicians:
  - id: T
    wishes: [{id: match, choices: [{from: 0, to: 60}, {from: 0, to: 30}]}]
tasks: [{id: A, duration: 5, modes: [{crew: 1}, {crew: 2}]}, {id: B, duration: 5}]
"""


def read(text):
    return read_site(text, now=datetime(2026, 3, 2, tzinfo=UTC))


def refusal(text):
    with pytest.raises(InputError) as caught:
        read(text)
    return str(caught.value)


def task_with(fields):
    return f"tasks: [{{id: B, duration: 5}}, {{id: A, duration: 5, {fields}}}]"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("needs: {welding: 2}", 'needs[0] has an unknown field "welding"; the fields are skill, level, count'),
        ("needs: [{level: 2}]", "needs[0]: skill is required"),
        ("needs: [{skill: w, count: 1.5}]", "needs[0]: count must be a whole number, not 1.5"),
        ("needs: [{skill: w, level: 4}]", "needs[0]: level must be at most 3, not 4"),
        ("needs: [null]", "needs[0] must be an object, not null"),
        ("needs: [w], skill: v", 'needs is in place of "skill"; list "v" among the needs'),
        ("one_skill_each: maybe", 'one_skill_each must be true or false, not "maybe"'),
        ("modes: {fast: {crew: 2}}", "modes must be a list"),
        ("modes: [{duraton: 4}]", 'modes[0] has an unknown field "duraton"; did you mean "duration"?'),
        ("modes: [{duration: [9, 3]}]", "modes[0]: duration [9, 3] must rise; did you mean [3, 9]?"),
        ("modes: [{equipment: {crane: 1}}]", 'modes[0]: equipment names the unknown equipment "crane"'),
        ("modes: [{skill: v, needs: [w]}]", 'modes[0]: needs is in place of "skill"'),
        ("after: [{task: B, done: 80}]", "after[0] (B): done must be at most 1, not 80"),
        ("after: [{task: B, done: .nan}]", "after[0] (B): done must be a finite number"),
        ("after: [{done: 0.5}]", "after[0]: task is required"),
        ("after: [{task: Z, done: 0.5}]", 'after names the unknown task "Z"'),
        ("after: [{task: A, done: 0.5}]", "after forms a cycle: A after A"),
        ("after: [B, {task: B, done: 0.5}]", 'after names "B" twice'),
        ("location: [yard]", 'location must be text or a whole number, not ["yard"]'),
        ("project: visit", 'project names the unknown project "visit"'),
    ],
)
def test_a_bad_field_of_a_task_is_named_with_its_cause(fields, message):
    assert refusal(task_with(fields)).startswith(f"tasks[1] (A): {message}")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("hourly_cost: $40", 'hourly_cost must be a number, not "$40"'),
        ("hourly_cost: -3", "hourly_cost must be at least 0, not -3"),
        ("base: ''", "base must not be empty"),
        ("learning: 0.1", "learning must be an object, not 0.1"),
        ("learning: {gains: 1}", 'learning has an unknown field "gains"; did you mean "gain"?'),
        ("learning: {loss: -1}", "learning.loss must be at least 0, not -1"),
        ("leave: [{id: L, duration: 0, from: 0, to: 20}]", 'leave[0] (L) must have a "duration" above 0'),
        ("leave: [{id: L, duration: 8h, from: 0}]", "leave[0] (L): to is required"),
        ("leave: [{id: L, duration: 8h, from: 50, to: 20}]", 'leave[0] (L) must have its "to" after its "from"'),
        ("leave: [{id: L, duration: 8h, from: monday, to: 20}]", 'leave[0] (L): from "monday" is not a time'),
        ("wishes: [{id: W, choices: []}]", "wishes[0] (W): choices must not be empty"),
        ("wishes: [{id: W, from: 0, to: 5}]", 'wishes[0] (W) has an unknown field "from"; the fields are id, choices'),
        ("wishes: [{id: W, choices: [{from: 0}]}]", "wishes[0] (W): choices[0]: to is required"),
        (
            "leave: [{id: W, duration: 1, from: 0, to: 5}], wishes: [{id: W, choices: {from: 0, to: 5}}]",
            "wishes[0] (W): id is also the id of another leave or wish",
        ),
    ],
)
def test_a_bad_field_of_a_technician_is_named_with_its_cause(fields, message):
    assert refusal(f"technicians: [{{id: T, {fields}}}]").startswith(f"technicians[0] (T): {message}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tasks: [{id: A, modes: [{duration: 5}, {crew: 2}]}]", "tasks[0] (A): duration is required"),
        ("assets: [{id: X, access: nights}]", 'assets[0] (X): access must be a list, not "nights"'),
        ("assets: [{id: X, access: [{from: 22:00}]}]", "assets[0] (X): access[0]: to is required"),
        ("assets: [{id: X, wait: [9, 3]}]", "assets[0] (X): wait [9, 3] must rise"),
        ("travel: [{from: a, to: b}]", "travel[0]: minutes is required"),
        ("travel: [{from: a, to: b, minutes: -1}]", "travel[0]: minutes -1 must not be negative"),
        ("travel: [{from: a, to: a, minutes: 5}]", 'travel[0] leads from "a" to itself'),
        ("travel: [{from: a, to: b, minutes: 5}, {from: a, to: b, minutes: 9}]", "travel[1] gives other minutes than"),
        ("projects: [{id: p}, {id: p}]", "projects[1] (p): id is also the id of projects[0]"),
        ("projects: [{id: p, due: [9, 3]}]", "projects[0] (p): due [9, 3] must rise"),
        ("policy: {objective: leveling}", "policy.objective must be 'cost', 'makespan'"),
        ("policy: {training: sometimes}", 'policy.training must be true or false, not "sometimes"'),
        ("policy: {fixed_teams: [a]}", 'policy.fixed_teams must be true or false, not ["a"]'),
    ],
)
def test_a_bad_section_is_named_with_its_cause(text, message):
    assert refusal(text).startswith(message)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("makespam: {target: 1, limit: 2}", ' has an unknown criterion "makespam"; did you mean "makespan"?'),
        ("makespan: 30h", '.makespan must be an object, not "30h"'),
        ("makespan: {target: 30h}", ".makespan.limit is required"),
        ("makespan: {target: 1h, limit: 60}", '.makespan must have a "limit" that differs from its "target"'),
        ("makespan: {target: 1, limit: 2, weight: 0}", ".makespan.weight must be more than 0, not 0"),
        ("makespan: {target: 45h, limit: 30h}", ' has a "target" for makespan that is worse than its "limit"'),
        ("time_off: {target: 0.2, limit: 0.9}", ' has a "target" for time_off that is worse than its "limit"'),
        ("robustness: {target: 90, limit: 50}", " puts robustness above 1, but it runs from 0 to 1"),
        ("robustness: {target: 90%, limit: 0.5}", '.robustness.target must be a number, not "90%"; write 90% as 0.9'),
    ],
)
def test_a_goal_that_cannot_be_meant_is_refused(goal, message):
    assert refusal(f"policy: {{goals: {{{goal}}}}}").startswith(f"policy.goals{message}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("plan: [{task: A, mode: 2}]", "plan[0] (A): mode must be at most 1; modes are counted from 0"),
        ("plan: [{task: B, mode: 1}]", 'plan[0] (B): mode is given, but the task has no "modes"'),
        ("plan: [{task: A, trainees: [Z]}]", 'plan[0] (A): trainees names the unknown technician "Z"'),
        ("time_off: [{technician: Z, id: match}]", 'time_off[0] (match): technician names the unknown technician "Z"'),
        ("time_off: [{technician: T, id: mach}]", 'time_off[0] (mach): id names the unknown leave or wish "mach"; did'),
        ("time_off: [{technician: T, id: match, choice: 2}]", "time_off[0] (match): choice must be at most 1"),
        ("time_off: [{technician: T, id: match}, {technician: T, id: match}]", "time_off[1] (match) is listed twice"),
        ("plan: {assignments: [], time_off: [{technician: Z, id: match}]}", "time_off[0] (match): technician names"),
    ],
)
def test_a_plan_may_choose_only_among_what_the_site_has(text, message):
    assert refusal(PLANNED + text).startswith(message)


@pytest.mark.parametrize(("granted", "kept"), [("true", (0, 1)), ("false", (None, None))])
def test_time_off_that_is_given_back_keeps_its_choice_unless_it_is_refused(granted, kept):
    entry = f"{{technician: T, id: match, kind: wish, granted: {granted}, choice: 1, start: 0, end: 30}}"
    (filed,) = read(f"{PLANNED}time_off: [{entry}]").time_off
    assert (filed.start, filed.choice) == kept


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("assets: [{id: X, wait: 30m}]", 'X: "wait" has no effect without "access" windows'),
        (task_with("needs: welding, level: 3"), 'A: "level" has no effect beside "needs"; give each need its own'),
        (
            "travel: [{from: shop, to: yard, minutes: 5}]\n" + task_with("location: yrd"),
            'A: "yrd" is not in "travel", so getting there takes no time; did you mean "yard"?',
        ),
    ],
)
def test_a_field_that_would_do_nothing_gives_a_warning(text, doubt):
    assert doubts_about(read(text)) == [doubt]


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("needs: welding", "needs: [{skill: welding, level: 2, count: 1}]"),
        ("needs: {skill: 7}", "needs: ['7']"),
        ("after: {task: B, done: 0.8}", "after: [{task: B, done: 0.8}]"),
        ("after: B", "after: [{task: B, done: 1}]"),
    ],
)
def test_a_short_form_means_the_same_as_the_long_one(short, long):
    assert read(task_with(short)).tasks[1].model_dump() == read(task_with(long)).tasks[1].model_dump()


def test_times_of_day_and_dates_need_no_quotes_in_yaml():
    site = read("""
        assets: [{id: track, access: [{from: 22:00, to: 04:30}]}]
        technicians: [{id: T, leave: [{id: L, duration: 8h, from: 2026-03-03, to: 2026-03-04 12:00}]}]
    """)
    (window,), (leave,) = site.assets[0].access, site.technicians[0].leave
    assert (window.start, window.minutes, leave.span) == (1320, 390, (1440, 3600))


@pytest.mark.parametrize("seed", range(5))
def test_a_site_with_every_field_is_the_same_after_it_is_stored(seed):
    site = generated_site(seed, features=EVERYTHING)
    stored = Site.model_validate_json(pack(site))

    assert stored == site
    for before, after in zip(site.tasks, stored.tasks, strict=True):
        assert [(way, way.crew_size) for way in after.ways()] == [(way, way.crew_size) for way in before.ways()]


def test_a_plan_may_name_the_first_task_of_a_routine():
    text = "technicians: [{id: T}]\nroutines: [{id: oil, every: 8h, task: {duration: 5}}]\nplan: {T: [oil-1]}"
    now = datetime(2026, 3, 2, tzinfo=UTC)
    assert read_site(text, now=now).plan == {"T": ("oil-1",)}
    with pytest.raises(InputError, match='unknown task "oil-2"'):
        read_site(text.replace("oil-1", "oil-2"), now=now)
