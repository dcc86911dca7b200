// The timeline by keyboard: arrows go from task to task, + and - zoom, and N goes back to now.

export const ZOOM_STEP = 1.6;

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export function allowKeys(timeline) {
  const zoomIn = () => timeline.zoom(ZOOM_STEP);
  const actions = { "+": zoomIn, "=": zoomIn, "-": () => timeline.zoom(1 / ZOOM_STEP), n: () => timeline.goToNow() };
  timeline.element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in STEPS || event.key in actions)) return;
    event.preventDefault();
    if (event.key in actions) return actions[event.key]();
    const place = neighbour(timeline, event.target, ...STEPS[event.key]);
    if (place) timeline.reveal(...place)?.focus({ preventScroll: true });
  });
}

function neighbour(timeline, focused, down, along) {
  const rows = timeline.rows.filter((row) => stopsIn(row).length);
  const index = rows.findIndex((row) => row.key === focused.closest(".row")?.dataset.key);
  const stops = index < 0 ? [] : stopsIn(rows[index]);
  const position = stops.findIndex((each) => each.task.id === focused.dataset.task);
  if (position < 0) {
    const row = rows[index] ?? rows.find(({ top }) => top >= timeline.element.scrollTop);
    return nearest(row, timeline.inView[0]);
  }
  if (down) return nearest(rows[index + down], stops[position].start);
  return stops[position + along] && [rows[index], stops[position + along]];
}

/** One for each task, though finished work has a bar for each stretch of it. */
function stopsIn(row) {
  return [...new Map(row.bookings.filter((each) => !each.left).map((each) => [each.task.id, each])).values()];
}

function nearest(row, minute) {
  const distance = (booking) => Math.abs(booking.start - minute);
  return row && [row, stopsIn(row).reduce((a, b) => (distance(b) < distance(a) ? b : a))];
}
