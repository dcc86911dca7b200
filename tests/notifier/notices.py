"""Notices as the planner words them."""

from wrenchtime.ledger.outputs import Notice


def notice(kind="work_order.assigned", technician="T1", **more):
    data = {
        "site": "north",
        "task": "WO-7",
        "technician": technician,
        "title": "Replace the seal",
        "asset": "press-3",
        "planned_start": "2026-03-02T14:30:00+01:00",
        "planned_finish": "2026-03-02T16:00:00+01:00",
    }
    return Notice(id="1", type=kind, time="t", subject="WO-7", technician=technician, data=data | more, causes=())
