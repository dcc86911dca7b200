// Where a time lies on the timeline.

import { DAY, HOUR } from "../site/clock.js";

const ZOOMS = { least: 60 / DAY, usual: 132 / HOUR, most: 600 / HOUR }; // Pixels for each minute.
const FIRST_TASKS = 3;

export const withinZooms = (zoom) => Math.min(ZOOMS.most, Math.max(ZOOMS.least, zoom));

/** Far enough out to show some work, even in the evening or at a weekend. */
export function firstZoom(bookings, pixelsAhead, now) {
  const starts = bookings.map(({ start }) => Math.max(start, now)).sort((a, b) => a - b);
  const until = (starts.slice(0, FIRST_TASKS).at(-1) ?? now) + 3 * HOUR;
  return withinZooms(Math.min(ZOOMS.usual, pixelsAhead / (until - now)));
}

export class Scale {
  constructor(start, end, pixelsPerMinute) {
    Object.assign(this, { start, end, pixelsPerMinute });
  }

  x(minute) {
    return (minute - this.start) * this.pixelsPerMinute;
  }

  minute(x) {
    return this.start + x / this.pixelsPerMinute;
  }

  at(minute) {
    return { left: pixels(this.x(minute)) };
  }

  /** The style of a box from one time to another, cut off at the ends of the timeline. */
  box(from, to) {
    const [left, right] = [Math.max(from, this.start), Math.min(to, this.end)].map((minute) => this.x(minute));
    return { left: pixels(left), width: pixels(Math.max(0, right - left)) };
  }
}

export const pixels = (length) => `${Math.round(length * 10) / 10}px`;
