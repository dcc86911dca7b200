// Where the timeline is scrolled to, how far it is zoomed, and which part of it is worth drawing. Only the rows
// and hours near the screen have elements, so a large site costs no more to scroll than a small one.

import { signal } from "@preact/signals";
import { now } from "../center/time";
import type { Booking } from "../site/picture";
import type { Span } from "../site/spans";
import type { Row } from "./rows";
import { Scale, withinZooms } from "./scale";

const NOW_AT = 0.16; // The share of the screen that lies before now.
// In pixels beyond the screen: how far is drawn, and how near the end of that may come before more is.
const DOWN = { drawn: 300, needed: 100 };
const ACROSS = { drawn: 900, needed: 350 };

const widened = ([from, to]: Span, by: number): Span => [from - by, to + by];
const covers = (outer: Span, inner: Span) => outer[0] <= inner[0] && inner[1] <= outer[1];

export interface Place {
  row: Row;
  booking: Booking;
}

export class Viewport {
  /** Pixels for each minute; 0 until the timeline has been measured. */
  readonly zoom = signal(0);
  readonly hoursDrawn = signal<{ during: Span; leftEdge: number }>({ during: [0, 0], leftEdge: 0 });
  readonly heightsDrawn = signal<Span>([0, 0]);
  /** A place to scroll to at the next drawing. */
  readonly wanted = signal<{ find(rows: Row[]): Place | undefined; focus: boolean } | null>(null);

  rows: Row[] = [];
  scale = new Scale(0, 0, 1);
  element: HTMLElement = document.createElement("div");

  #followsNow = true;
  #leftEdge = 0;
  #scrolledTo = 0;
  #namesWidth = 0;
  #width = 1;
  #height = 0;

  get pixelsAhead() {
    return (1 - NOW_AT) * this.#width;
  }

  /** The times at the left and right edges of the screen. */
  get inView(): Span {
    const left = this.element.scrollLeft;
    return [this.scale.minute(left), this.scale.minute(left + this.#width)];
  }

  measure() {
    this.#namesWidth = this.element.querySelector<HTMLElement>(".corner")?.offsetWidth ?? 0;
    this.#width = Math.max(1, this.element.clientWidth - this.#namesWidth);
    this.#height = this.element.clientHeight;
  }

  zoomBy(factor: number, anchor = this.#followsNow ? now() : (this.inView[0] + this.inView[1]) / 2) {
    const [before, after] = [this.zoom.value, withinZooms(this.zoom.value * factor)];
    this.#leftEdge = anchor - ((anchor - this.#leftEdge) * before) / after;
    this.zoom.value = after;
  }

  /** From here on the timeline keeps up with the clock, until somebody scrolls it. */
  goToNow() {
    this.#followsNow = true;
    this.settle();
  }

  /** Scrolls to the earliest booking that passes one of these tests, which are tried in turn. */
  reveal(tests: ((booking: Booking) => unknown)[], { focus = false } = {}) {
    const rank = ({ booking }: Place) => (booking.status === "done" ? Number.MAX_VALUE : booking.start);
    const find = (rows: Row[]) => {
      const places = rows.flatMap((row) =>
        row.bookings.filter((each) => !each.left).map((booking) => ({ row, booking })),
      );
      return tests.flatMap((test) =>
        places.filter(({ booking }) => test(booking)).sort((a, b) => rank(a) - rank(b)),
      )[0];
    };
    this.wanted.value = { find, focus };
  }

  /** Puts the scroll position right after a drawing, which may have changed the scale. */
  settle() {
    if (this.#followsNow) this.#leftEdge = now() - (NOW_AT * this.#width) / this.scale.pixelsPerMinute;
    // Setting it to where it already is would stop a scroll that is under way.
    const left = this.scale.x(this.#leftEdge);
    if (Math.abs(left - this.element.scrollLeft) >= 1) this.element.scrollLeft = left;
    this.#scrolledTo = this.element.scrollLeft;
    this.#drawMoreIfNeeded();
  }

  scrolled() {
    if (Math.abs(this.element.scrollLeft - this.#scrolledTo) >= 1) {
      this.#followsNow = false;
      this.#scrolledTo = this.element.scrollLeft;
      this.#leftEdge = this.inView[0];
    }
    this.#drawMoreIfNeeded();
  }

  /** Brings back the labels that have slid off the left edge. */
  drawAfresh() {
    this.hoursDrawn.value = {
      during: widened(this.inView, ACROSS.drawn / this.scale.pixelsPerMinute),
      leftEdge: this.inView[0],
    };
  }

  scrollTo({ row, booking }: Place) {
    const { element } = this;
    const [from, to] = this.inView;
    if (booking.finish < from || booking.start > to - (to - from) / 12)
      element.scrollLeft = this.scale.x(booking.start) - this.#width / 4;
    const axisHeight = element.querySelector<HTMLElement>(".axis")?.offsetHeight ?? 0;
    element.scrollTop = Math.min(
      row.top,
      Math.max(row.top + row.height + axisHeight - this.#height, element.scrollTop),
    );
    this.scrolled();
  }

  /** The row and the time under a point of the window. */
  under({ clientX, clientY }: MouseEvent) {
    const { left, top } = (this.element.querySelector(".rows") ?? this.element).getBoundingClientRect();
    const row = this.rows.find((each) => each.top <= clientY - top && clientY - top < each.top + each.height);
    return { row, minute: this.scale.minute(clientX - left - this.#namesWidth) };
  }

  /** Most frames of a scroll change nothing. */
  #drawMoreIfNeeded() {
    const heights: Span = [this.element.scrollTop, this.element.scrollTop + this.#height];
    if (!covers(this.hoursDrawn.peek().during, widened(this.inView, ACROSS.needed / this.scale.pixelsPerMinute)))
      this.drawAfresh();
    if (!covers(this.heightsDrawn.peek(), widened(heights, DOWN.needed)))
      this.heightsDrawn.value = widened(heights, DOWN.drawn);
  }
}
