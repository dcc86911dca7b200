// The timeline: where it is scrolled to, how far it is zoomed, and what lies under the pointer.

import { now } from "../center/requests.js";
import { h } from "../ui/elements.js";
import { Painter } from "./painter.js";
import { layOutRows } from "./rows.js";
import { Scale, firstZoom, pixels, withinZooms } from "./scale.js";

const NOW_AT = 0.16; // The share of the screen that lies before now.
const REST_MILLISECONDS = 250;

export class Timeline {
  rows = [];
  scale = null;
  /** Set during a drag, so that nothing moves under the pointer. */
  frozen = false;

  #corner = h(".corner");
  #painter = new Painter();
  #nowLine = h("i.now");
  #axis = h(".axis", { "aria-hidden": true }, this.#corner, this.#painter.labels);
  sheet = h(".sheet", this.#axis, this.#painter.lines, this.#painter.body, this.#nowLine);
  element = h(
    ".timeline",
    { tabindex: 0, role: "group", "aria-label": "Timeline. Arrow keys go from task to task." },
    this.sheet,
  );

  #scene = null;
  #zoom = null;
  #followsNow = true;
  #leftEdge = null;
  #scrolledTo = 0;
  #atRest = null;

  constructor() {
    this.element.addEventListener("scroll", () => this.#scrolled(), { passive: true });
    this.element.addEventListener("wheel", (event) => this.#pinched(event), { passive: false });
    // Labels that have slid off the left edge are brought back.
    this.element.addEventListener("scrollend", () => {
      clearTimeout(this.#atRest);
      this.#atRest = setTimeout(() => this.draw(this.#scene), REST_MILLISECONDS);
    });
    new ResizeObserver(() => this.#scene && this.#layOut()).observe(this.element);
  }

  /** A scene has the `picture`, the `bookings` to draw, the `selected` task and a filter, `matches`. */
  draw(scene) {
    this.#scene = scene;
    if (!this.frozen) this.#layOut();
  }

  get picture() {
    return this.#scene.picture;
  }

  /** The times at the left and right edges of the screen. */
  get inView() {
    const left = this.element.scrollLeft;
    return [this.scale.minute(left), this.scale.minute(left + this.#laneWidth)];
  }

  zoom(factor, anchor = this.#followsNow ? now() : (this.inView[0] + this.inView[1]) / 2) {
    const before = this.#zoom;
    this.#zoom = withinZooms(before * factor);
    this.#leftEdge = anchor - ((anchor - this.inView[0]) * before) / this.#zoom;
    this.#layOut();
  }

  /** From here on the timeline keeps up with the clock, until somebody scrolls it. */
  goToNow() {
    this.#followsNow = true;
    this.#layOut();
  }

  /** Scrolls a booking into view, and returns its bar. */
  reveal(row, booking) {
    const { element } = this;
    const [from, to] = this.inView;
    if (booking.finish < from || booking.start > to - (to - from) / 12) {
      element.scrollLeft = this.scale.x(booking.start) - this.#laneWidth / 4;
    }
    const lowest = row.top + row.height + this.#axis.offsetHeight - element.clientHeight;
    element.scrollTop = Math.min(row.top, Math.max(lowest, element.scrollTop));
    this.#scrolled();
    return this.#painter.barsIn(row).find((each) => each.dataset.task === booking.task.id);
  }

  revealFirst(wanted) {
    const places = this.rows.flatMap((row) =>
      row.bookings.filter((each) => !each.left && wanted(each)).map((each) => [row, each]),
    );
    const rank = ([, booking]) => (booking.status === "done" ? Number.MAX_VALUE : booking.start);
    return places.length ? this.reveal(...places.reduce((a, b) => (rank(b) < rank(a) ? b : a))) : undefined;
  }

  /** The row and the time under a point of the window. */
  under({ clientX, clientY }) {
    const { left, top } = this.#painter.body.getBoundingClientRect();
    const row = this.rows.find((each) => each.top <= clientY - top && clientY - top < each.top + each.height);
    return { row, minute: this.scale.minute(clientX - left - this.#corner.offsetWidth) };
  }

  get #laneWidth() {
    return Math.max(1, this.element.clientWidth - this.#corner.offsetWidth);
  }

  #layOut() {
    if (!this.element.isConnected) return;
    const { picture, bookings, matches } = this.#scene;
    this.rows = layOutRows(picture, [...picture.finished, ...bookings], matches, now());
    this.#zoom ??= firstZoom(bookings, (1 - NOW_AT) * this.#laneWidth, now());
    this.scale = new Scale(picture.midnights[0], picture.midnights.at(-1), this.#zoom);
    this.sheet.style.width = `calc(var(--names) + ${pixels(this.scale.x(this.scale.end))})`;
    this.#painter.body.style.height = pixels(this.rows.reduce((total, row) => total + row.height, 0));
    this.#nowLine.style.left = pixels(this.scale.x(now()));
    this.#corner.textContent = `${picture.clock.zone.replace(/^(?!Etc).*\//, "")} time`;

    if (this.#followsNow) this.#leftEdge = now() - (NOW_AT * this.#laneWidth) / this.#zoom;
    // Setting it to where it already is would stop a scroll that is under way.
    const left = this.scale.x(this.#leftEdge);
    if (Math.abs(left - this.element.scrollLeft) >= 1) this.element.scrollLeft = left;
    this.#scrolledTo = this.element.scrollLeft;
    this.#painter.begin({ ...this.#scene, scale: this.scale, now: now() }, this.rows);
    this.#paint();
  }

  #scrolled() {
    if (!this.scale || !this.element.isConnected) return;
    if (Math.abs(this.element.scrollLeft - this.#scrolledTo) >= 1) {
      this.#followsNow = false;
      this.#scrolledTo = this.element.scrollLeft;
      this.#leftEdge = this.inView[0];
    }
    this.#paint();
  }

  #pinched(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), this.under(event).minute);
  }

  #paint() {
    const { scrollTop, clientHeight } = this.element;
    this.#painter.paint(this.inView, [scrollTop, scrollTop + clientHeight]);
  }
}
