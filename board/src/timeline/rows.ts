// Which rows the timeline has, in what order, and which bookings lie in each.

import type { Booking, Picture, Technician } from "../site/picture";
import { holds } from "../site/spans";
import { t } from "../texts/translate";

const ROW_HEIGHT = 50;
const HEADING_HEIGHT = 26;
const NOBODY = null;

export interface Row {
  key: string;
  top: number;
  height: number;
  bookings: Booking[];
  /** A row with neither is for work that needs no crew. */
  technician?: Technician;
  heading?: { text: string; rows: number };
}

/** Those on shift come first, then the others as their shifts begin. With a filter, rows with no match are left out. */
export function layOutRows(
  picture: Picture,
  bookings: Booking[],
  now: number,
  matches?: (booking: Booking) => boolean,
): Row[] {
  const places = bookings.flatMap((booking) => [
    ...legsOf(booking, picture).flatMap((leg) =>
      (leg.crew.length ? leg.crew : [NOBODY]).map((id) => ({ id, booking: leg })),
    ),
    ...booking.trainees.map((id) => ({ id, booking: { ...booking, asTrainee: true } })),
  ]);
  const byRow = Map.groupBy(places, ({ id }) => id);
  const rowOf = (technician?: Technician) => {
    const own = (byRow.get(technician?.id ?? NOBODY) ?? []).map(({ booking }) => booking);
    const key = technician ? `technician ${technician.id}` : "nobody";
    return { key, technician, height: ROW_HEIGHT, bookings: own.sort((a, b) => a.start - b.start) };
  };

  const nextShift = ({ onSite }: Technician) => onSite.find(([start]) => start > now)?.[0] ?? Number.MAX_VALUE;
  const { on = [], off = [] } = Object.groupBy(picture.technicians.values(), (each) =>
    holds(each.onSite, now) ? "on" : "off",
  );
  const groups = [
    { text: t("On shift"), rows: on.map(rowOf) },
    { text: t("Off shift"), rows: off.sort((a, b) => nextShift(a) - nextShift(b)).map(rowOf) },
    { text: t("Waits"), rows: byRow.has(NOBODY) ? [rowOf()] : [] },
  ];

  let bottom = 0;
  return groups
    .flatMap(({ text, rows }) => {
      const kept = matches ? rows.filter((row) => row.bookings.some(matches)) : rows;
      const heading = { key: text, heading: { text, rows: kept.length }, height: HEADING_HEIGHT, bookings: [] };
      return kept.length ? [heading, ...kept] : [];
    })
    .map((row) => {
      bottom += row.height;
      return { ...row, top: bottom - row.height };
    });
}

/** Work that is handed over lies in each crew's rows for that crew's part of it. */
function legsOf(booking: Booking, { origin }: Picture): Booking[] {
  const legs = (!booking.left && booking.assignment?.legs) || [];
  if (legs.length < 2) return [booking];
  return legs.map(({ technicians, likely_start, likely_finish }, leg) => {
    const [start, finish] = [origin + likely_start, origin + likely_finish];
    const [first, last] = [leg === 0, leg === legs.length - 1];
    const [earliest, latest] = [first ? booking.earliest : start, last ? booking.latest : finish];
    return { ...booking, leg, crew: technicians, start, finish, earliest, latest, due: last ? booking.due : null };
  });
}
