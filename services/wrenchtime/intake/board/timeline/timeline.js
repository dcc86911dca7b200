// The timeline. Only the rows and hours near the screen exist as elements, so its cost does not grow with the site.

import { now } from "../center/requests.js";
import { arrange, h, show } from "../ui/elements.js";
import { axis } from "./axis.js";
import { lane, nameplate } from "./lanes.js";
import { layOutRows } from "./rows.js";
import { Scale, firstZoom, pixels, withinZooms } from "./scale.js";

const NOW_AT = 0.16; // The share of the screen that lies before now.
const SPARE_PIXELS = 100; // How near the end of what is drawn may come before more is.
const BAND_PIXELS = 300;
const REST_MILLISECONDS = 250;

const covers = (outer, inner) => outer[0] <= inner[0] && inner[1] <= outer[1];

export class Timeline {
  rows = [];
  scale = null;
  /** Set during a drag, so that nothing moves under the pointer. */
  frozen = false;

  #corner = h(".corner");
  #labels = h(".labels");
  #lines = h(".lines");
  #names = h(".names");
  #lanes = h(".lanes");
  #body = h(".rows", this.#names, this.#lanes);
  #nowLine = h("i.now");
  #axis = h(".axis", { "aria-hidden": true }, this.#corner, this.#labels);
  sheet = h(".sheet", this.#axis, this.#lines, this.#body, this.#nowLine);
  element = h(
    ".timeline",
    { tabindex: 0, role: "group", "aria-label": "Timeline. Arrow keys go from task to task." },
    this.sheet,
  );

  #scene = null;
  #drawn = new Map();
  #stretch = null;
  #band = null;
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
    const bars = this.#drawn.get(row.key)?.lane.querySelectorAll(".bar") ?? [];
    return [...bars].find((each) => each.dataset.task === booking.task.id);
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
    const { left, top } = this.#body.getBoundingClientRect();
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
    this.#body.style.height = pixels(this.rows.reduce((total, row) => total + row.height, 0));
    this.#nowLine.style.left = pixels(this.scale.x(now()));
    this.#corner.textContent = `${picture.clock.zone.replace(/^(?!Etc).*\//, "")} time`;

    if (this.#followsNow) this.#leftEdge = now() - (NOW_AT * this.#laneWidth) / this.#zoom;
    // Setting it to where it already is would stop a scroll that is under way.
    const left = this.scale.x(this.#leftEdge);
    if (Math.abs(left - this.element.scrollLeft) >= 1) this.element.scrollLeft = left;
    this.#scrolledTo = this.element.scrollLeft;
    this.#stretch = null;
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

  /** Draws what has come near the screen, and drops what has left it. Most frames of a scroll change nothing. */
  #paint() {
    const { scrollTop, clientHeight } = this.element;
    const [from, to] = this.inView;
    const spare = SPARE_PIXELS / this.#zoom;
    const hoursDrawn = this.#stretch && covers(this.#stretch.during, [from - spare, to + spare]);
    if (hoursDrawn && covers(this.#band, [scrollTop - SPARE_PIXELS, scrollTop + clientHeight + SPARE_PIXELS])) return;
    if (!hoursDrawn) {
      const margin = spare + (to - from) / 3;
      this.#stretch = {
        ...this.#scene,
        scale: this.scale,
        now: now(),
        leftEdge: from,
        during: [from - margin, to + margin],
      };
      const { labels, lines } = axis(this.#stretch);
      show(this.#labels, labels);
      show(this.#lines, lines);
    }
    this.#band = [scrollTop - BAND_PIXELS, scrollTop + clientHeight + BAND_PIXELS];
    this.#paintRows();
  }

  #paintRows() {
    const near = ({ top, height }) => top + height > this.#band[0] && top < this.#band[1];
    const drawn = new Map(this.rows.filter(near).map((row) => [row.key, this.#paintRow(row)]));
    for (const [key, { name, lane }] of this.#drawn) if (!drawn.has(key)) [name, lane].forEach((each) => each.remove());
    const parts = [...drawn.values()];
    arrange(
      this.#names,
      parts.map(({ name }) => name),
    );
    arrange(
      this.#lanes,
      parts.map(({ lane }) => lane),
    );
    this.#drawn = drawn;
  }

  #paintRow(row) {
    const part = () => h(".row", { class: row.heading && "heading", "data-key": row.key });
    const parts = this.#drawn.get(row.key) ?? { name: part(), lane: part(), stretch: null };
    if (parts.stretch === this.#stretch) return parts;
    const place = { top: pixels(row.top), height: pixels(row.height) };
    for (const { style } of [parts.name, parts.lane]) Object.assign(style, place);
    show(parts.name, nameplate(row, this.#stretch));
    show(parts.lane, lane(row, this.#stretch));
    return { ...parts, stretch: this.#stretch };
  }
}
