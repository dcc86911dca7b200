// Where a time lies on the timeline.

import { DAY, HOUR } from "../site/clock";
import type { Booking } from "../site/picture";

const ZOOMS = { least: 60 / DAY, usual: 132 / HOUR, most: 600 / HOUR }; // Pixels for each minute.
const FIRST_TASKS = 3;

export const ZOOM_STEP = 1.6;

export const withinZooms = (zoom: number) => Math.min(ZOOMS.most, Math.max(ZOOMS.least, zoom));

/** Far enough out to show some work, even in the evening or at a weekend. */
export function firstZoom(bookings: Booking[], pixelsAhead: number, now: number) {
  const starts = bookings.map(({ start }) => Math.max(start, now)).sort((a, b) => a - b);
  const until = (starts.slice(0, FIRST_TASKS).at(-1) ?? now) + 3 * HOUR;
  return withinZooms(Math.min(ZOOMS.usual, pixelsAhead / (until - now)));
}

export class Scale {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly pixelsPerMinute: number,
  ) {}

  x(minute: number) {
    return (minute - this.start) * this.pixelsPerMinute;
  }

  minute(x: number) {
    return this.start + x / this.pixelsPerMinute;
  }

  at(minute: number) {
    return { left: pixels(this.x(minute)) };
  }

  /** The style of a box from one time to another, cut off at the ends of the timeline. */
  box(from: number, to: number) {
    const [left, right] = [this.x(Math.max(from, this.start)), this.x(Math.min(to, this.end))];
    return { left: pixels(left), width: pixels(Math.max(0, right - left)) };
  }
}

export const pixels = (length: number) => `${Math.round(length * 10) / 10}px`;
