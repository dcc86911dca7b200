from datetime import UTC, datetime

import pytest

from wrenchtime.domain import InputError, read_site
from wrenchtime.domain.site import Site
from wrenchtime.domain.sitefile import parse_site
from wrenchtime.streams.formats import pack

NOW = datetime(2026, 3, 2, 5, tzinfo=UTC)


def site(**document):
    return read_site({"timezone": "Europe/Paris"} | document, now=NOW)


def task(**fields):
    return site(tasks=[{"id": 7, "duration": 1} | fields]).tasks[0]


@pytest.mark.parametrize(
    ("given", "corners"),
    [
        (90, (90, 90, 90, 90)),
        ("1.5h", (90, 90, 90, 90)),
        ("PT1H30M", (90, 90, 90, 90)),
        (["30m", 60], (30, 30, 60, 60)),
        ([30, 60, "2h"], (30, 60, 60, 120)),
        ([1, 2, 3, 4], (1, 2, 3, 4)),
    ],
)
def test_an_estimate_becomes_four_corners(given, corners):
    assert task(duration=given).duration == corners


@pytest.mark.parametrize("due", [120, "2026-03-02 08:00", "2026-03-02T07:00:00Z", "2026-03-02T02:00:00-05:00"])
def test_a_time_is_minutes_a_local_time_or_rfc_3339(due):
    assert task(due=due).due.mean == 120


def test_a_whole_number_is_an_id_and_a_list_of_skills_means_level_2():
    (technician,) = site(technicians=[{"id": 12, "skills": ["welding"]}]).technicians

    assert (technician.id, technician.has("welding", 2), technician.has("welding", 3)) == ("12", True, False)


def test_corrective_work_with_no_due_date_is_due_its_longest_duration_after_its_report():
    plant = site(assets=[{"id": "press", "weight": 5}])
    repair = task(kind="corrective", duration=[10, 20, 50], reported=30, asset="press")

    assert (plant.due_of(repair).mean, plant.weight_of(repair), plant.due_of(task())) == (80, 5, None)


@pytest.mark.parametrize(
    ("origin", "minutes"), [("2026-03-28 12:00", 420), ("2026-10-24 12:00", 540), ("2026-06-06 12:00", 480)]
)
def test_a_night_shift_follows_the_wall_clock_when_clocks_change(origin, minutes):
    plant = site(
        origin=origin, technicians=[{"id": "T1", "shifts": [{"days": ["sat"], "from": "22:00", "to": "06:00"}]}]
    )

    assert plant.working_time(plant.technicians[0], (0, 1440)) == [(600, 600 + minutes)]


def test_a_later_file_keeps_the_origin_and_what_it_leaves_out():
    first = site(
        technicians=[{"id": "T1"}], channels=[{"id": "c", "url": "https://cmms.example/a", "secret": "whsec_a2V5"}]
    )
    update = {
        "origin": "2026-03-03 06:00",
        "tasks": [{"id": "A", "duration": 1, "due": 60}],
        "channels": [{"id": "c", "url": "https://cmms.example/b"}],
    }

    later = parse_site(update, now=NOW, name="site", before=first)

    assert (later.origin, later.technicians, later.tasks[0].due.mean) == (NOW, first.technicians, 1500)
    assert (later.channels[0].url, later.channels[0].secret) == ("https://cmms.example/b", "whsec_a2V5")


def test_a_site_is_the_same_after_it_is_stored():
    plant = site(
        tasks=[
            {
                "id": "A",
                "duration": [1, 2],
                "due": "2026-03-02 09:00",
                "pin": {"start": 5},
                "links": "https://a.example",
            }
        ]
    )

    assert Site.model_validate_json(pack(plant)) == plant


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"timezone": "Europe/Pariss"}, 'did you mean "Europe/Paris"?'),
        ({"site": "north pole"}, "may hold only letters, digits, - and _"),
        ({"tasks": [{"id": "A"}]}, "tasks[0] (A): duration is required"),
        ({"tasks": [{"id": "A", "duration": 1}] * 2}, "tasks[1] (A): id is also the id of tasks[0]"),
        ({"tasks": [{"id": "A" * 201, "duration": 1}]}, "is 201 characters long"),
        ({"tasks": [{"id": "A", "duration": True}]}, "true is not a duration"),
        ({"tasks": [{"id": "A", "duration": 1, "due": "+2h"}]}, "counts from an event"),
        ({"tasks": [{"id": "A", "duration": 1, "equipment": {"crane": 1}}]}, 'names the unknown equipment "crane"'),
        ({"tasks": [{"id": "A", "duration": 1, "notes": "x" * 100_001}]}, "notes is longer than 100,000 characters"),
        ({"technicians": [{"id": "T", "shifts": [{"from": "8:00", "to": "25:00"}]}]}, '"25:00" is not a time of day'),
        ({"technicians": [{"id": "T"}] * 5001}, "technicians has more than 5,000 entries"),
        ({"plan": {"T9": []}}, 'plan names the unknown technician "T9"'),
        ({"policy": {"approval": "never"}}, "policy.approval must be 'auto', 'manual' or 'exceptions'"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(document, message):
    with pytest.raises(InputError) as caught:
        site(**document)

    assert message in str(caught.value)


def test_no_secret_shows_in_an_error_or_a_copy_and_none_is_dropped_by_a_null():
    channel = {"id": "c", "url": "https://cmms.example/a?token=hunter2", "secret": "hunter2 as plain text"}
    with pytest.raises(InputError) as caught:
        site(channels=channel)
    first = site(channels=[channel])
    shown = first.channels[0].without_secrets()

    later = parse_site({"channels": [shown | {"secret": None}]}, now=NOW, name="site", before=first)

    assert "hunter2" not in f"{caught.value}{shown}"
    assert later.channels == first.channels
