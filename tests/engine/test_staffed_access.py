"""Work that may not be split needs an access window in which somebody is at work."""

from tests.support.generated_sites import site_of
from wrenchtime.engine import plan


def planned(**technician):
    site = site_of(
        origin="2026-03-02T00:00:00Z",
        technicians=[{"id": "T", "shifts": [{"from": "22:00", "to": "06:00"}], **technician}],
        assets=[{"id": "kiln", "access": [{"from": "09:00", "to": "18:00"}]}],
        tasks=[{"id": "reline", "asset": "kiln", "duration": 100, "split": "never"}],
    )
    return plan(site, iterations=100).options[0]


def test_with_nobody_at_work_in_any_window_the_reason_says_so():
    (left_out,) = planned().unplanned
    assert "kiln" in left_out.reason
    assert "1 min" not in left_out.reason


def test_overtime_can_hold_it():
    (assignment,) = planned(overtime=[{"from": 600, "to": 800}]).assignments
    assert (assignment.start, assignment.finish) == ((600,) * 4, (700,) * 4)
