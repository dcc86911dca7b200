"""What has changed of a site's unfinished work since a board last asked."""

from collections.abc import Iterable
from weakref import WeakKeyDictionary

from pydantic import Field

from wrenchtime.domain.fields import Record
from wrenchtime.intake.center import Center, now_at
from wrenchtime.intake.views import ScheduleView, TaskView, schedule_view, task_view
from wrenchtime.ledger.state import SiteState
from wrenchtime.runtime.threads import in_thread
from wrenchtime.streams import journal

_wholes: WeakKeyDictionary[Center, dict[str, tuple[tuple[str, int], bytes]]] = WeakKeyDictionary()
"""Each site's whole answer as it was last served, for boards that open together."""


class Changes(Record):
    cursor: str = Field(description="Give it as `since` next time.")
    whole: bool = Field(description="Whether this is everything, and replaces what the reader has.")
    schedule: ScheduleView = Field(description="With only the assignments that changed, and those of `tasks`.")
    tasks: tuple[TaskView, ...] = Field(description="The unfinished tasks that changed in more than their times.")
    gone: tuple[str, ...] = Field(description="Tasks that are no longer unfinished.")
    unassigned: tuple[str, ...] = Field(description="Tasks that have lost their assignment.")
    hours_changed: bool = Field(description="Whether anybody's working time may have changed.")


async def changes_since(center: Center, site: str, cursor: str) -> bytes:
    """`Changes`, as JSON."""
    latest = (await center.file(site)).site
    if (delta := await journal.since(center.server, site, cursor)) is None:
        return await _whole(center, site)
    # Such a due date depends on the asset's other tasks.
    others = await center.state_for_views(latest) if any(each.due_from_allowance for each in latest.assets) else None
    return await in_thread(lambda: _of_a_delta(delta, others).model_dump_json().encode())


async def _whole(center: Center, site: str) -> bytes:
    """The minutes that have been worked on a task grow with the clock, so an answer is kept for one at most."""
    latest, kept = (await center.file(site)).site, _wholes.setdefault(center, {})
    key = await journal.current_cursor(center.server, site), int(now_at(latest))
    if site not in kept or kept[site][0] != key:
        allowances = any(each.due_from_allowance for each in latest.assets)
        state = await center.state(site, "open", *["closed"] * allowances)

        def render() -> bytes:
            views = _views(state, state.open)
            changes = Changes(
                cursor=key[0],
                whole=True,
                schedule=schedule_view(state),
                tasks=views,
                gone=(),
                unassigned=(),
                hours_changed=True,
            )
            return changes.model_dump_json().encode()

        kept[site] = key, await in_thread(render)
    return kept[site][1]


def _of_a_delta(delta: journal.Delta, others: SiteState | None) -> Changes:
    state = delta.stored.state()
    assert state is not None
    awaiting = delta.unfinished - {*delta.stored.order(), *state.schedule.obstacles}
    return Changes(
        cursor=delta.cursor,
        whole=False,
        schedule=schedule_view(state).model_copy(update={"awaiting_approval": tuple(sorted(awaiting))}),
        tasks=_views(others or state, sorted(delta.tasks)),
        gone=tuple(sorted(delta.tasks - state.open.keys())),
        unassigned=tuple(sorted(delta.assignments - state.schedule.by_task.keys())),
        hours_changed=delta.hours_changed,
    )


def _views(state: SiteState, tasks: Iterable[str]) -> tuple[TaskView, ...]:
    now = now_at(state.site)
    return tuple(task_view(state, state.open[task], now) for task in tasks if task in state.open)
