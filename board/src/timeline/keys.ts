// The timeline by keyboard: arrows go from task to task, + and - zoom, and N goes back to now.

import type { Booking } from "../site/picture";
import type { Row } from "./rows";
import { ZOOM_STEP } from "./scale";
import type { Place, Viewport } from "./viewport";

export function actOnKey(viewport: Viewport, event: KeyboardEvent) {
  const step = (down: number, along: number) => () => {
    const place = neighbour(viewport, event.target as HTMLElement, down, along);
    viewport.wanted.value = { find: () => place, focus: true };
  };
  const actions: Record<string, () => void> = {
    ArrowLeft: step(0, -1),
    ArrowRight: step(0, 1),
    ArrowUp: step(-1, 0),
    ArrowDown: step(1, 0),
    "+": () => viewport.zoomBy(ZOOM_STEP),
    "=": () => viewport.zoomBy(ZOOM_STEP),
    "-": () => viewport.zoomBy(1 / ZOOM_STEP),
    n: () => viewport.goToNow(),
  };
  const action = actions[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

function neighbour(viewport: Viewport, focused: HTMLElement, down: number, along: number): Place | undefined {
  const rows = viewport.rows.filter((row) => stopsIn(row).length);
  const index = rows.findIndex((row) => row.key === focused.closest<HTMLElement>(".row")?.dataset.key);
  const row = rows[index];
  const stops = row ? stopsIn(row) : [];
  const position = stops.findIndex((each) => each.task.id === focused.dataset.task);
  const [here, booking] = [stops[position], stops[position + along]];
  if (!row || !here)
    return nearest(row ?? rows.find(({ top }) => top >= viewport.element.scrollTop), viewport.inView[0]);
  return down ? nearest(rows[index + down], here.start) : booking && { row, booking };
}

/** One for each task, though finished work has a bar for each stretch of it. */
function stopsIn(row: Row) {
  return [...new Map(row.bookings.filter((each) => !each.left).map((each) => [each.task.id, each])).values()];
}

function nearest(row: Row | undefined, minute: number) {
  const distance = (booking: Booking) => Math.abs(booking.start - minute);
  return row && { row, booking: stopsIn(row).reduce((a, b) => (distance(b) < distance(a) ? b : a)) };
}
