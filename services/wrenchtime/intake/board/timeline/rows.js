// Which rows the timeline has, in what order, and which bookings lie in each.

import { holds } from "../site/spans.js";

const ROW_HEIGHT = 50;
const HEADING_HEIGHT = 26;
const NOBODY = null;

/** Those on shift come first, then the others as their shifts begin. With a filter, rows with no match are left out. */
export function layOutRows(picture, bookings, matches, now) {
  const places = bookings.flatMap((booking) => [
    ...(booking.crew.length ? booking.crew : [NOBODY]).map((id) => ({ id, booking })),
    ...booking.trainees.map((id) => ({ id, booking: { ...booking, asTrainee: true } })),
  ]);
  const byRow = Map.groupBy(places, ({ id }) => id);
  const rowOf = (technician) => {
    const own = (byRow.get(technician?.id ?? NOBODY) ?? []).map(({ booking }) => booking);
    const key = technician ? `technician ${technician.id}` : "nobody";
    return { key, technician, height: ROW_HEIGHT, bookings: own.sort((a, b) => a.start - b.start) };
  };

  const nextShift = ({ onSite }) => onSite.find(([start]) => start > now)?.[0] ?? Number.MAX_VALUE;
  const { on = [], off = [] } = Object.groupBy(picture.technicians.values(), (each) =>
    holds(each.onSite, now) ? "on" : "off",
  );
  const groups = {
    "On shift": on.map(rowOf),
    "Off shift": off.sort((a, b) => nextShift(a) - nextShift(b)).map(rowOf),
    Waits: byRow.has(NOBODY) ? [rowOf(null)] : [],
  };

  let top = 0;
  return Object.entries(groups)
    .flatMap(([heading, rows]) => {
      const kept = matches ? rows.filter((row) => row.bookings.some(matches)) : rows;
      return kept.length
        ? [{ key: heading, heading, size: kept.length, height: HEADING_HEIGHT, bookings: [] }, ...kept]
        : [];
    })
    .map((row) => ({ ...row, top: (top += row.height) - row.height }));
}
