// Dragging a task to another technician or time. A drop only asks; nothing moves until the manager confirms.

import { now } from "../center/requests.js";
import { canDo } from "../site/picture.js";
import { dotted } from "../site/words.js";
import { h } from "../ui/elements.js";
import { isMovable } from "./bars.js";
import { pixels } from "./scale.js";

const SLACK_PIXELS = 5; // Less than this is a click.
const SAME_TIME_PIXELS = 14; // A drag that is nearly straight up or down leaves the time to the planner.
const SNAP_MINUTES = 5;
const EDGE_PIXELS = 28;
const EDGE_SPEED = 10;

/** `onDrop` gets the booking, its new crew, and its new start or null. A finger scrolls, and moves with the form. */
export function allowDragging(timeline, onDrop) {
  timeline.element.addEventListener("pointerdown", (event) => {
    const task = event.target.closest(".movable")?.dataset.task;
    if (task === undefined || event.button !== 0 || event.pointerType === "touch") return;
    const { row } = timeline.under(event);
    const booking = row?.bookings.find((each) => each.task.id === task && !each.left && isMovable(each));
    if (booking) new Drag(timeline, row, booking, event, onDrop).follow();
  });
}

class Drag {
  #listeners = new AbortController();
  #outline = h(".dragged");
  #target = null;

  constructor(timeline, row, booking, grab, onDrop) {
    Object.assign(this, {
      timeline,
      row,
      booking,
      grab,
      onDrop,
      pointer: grab,
      grabbedAt: timeline.under(grab).minute,
    });
  }

  follow() {
    const on = (type, listener) => addEventListener(type, listener, { signal: this.#listeners.signal, capture: true });
    this.timeline.frozen = true;
    on("pointermove", (event) => this.#move(event));
    on("pointerup", () => this.#drop());
    on("pointercancel", () => this.#end());
    on("keydown", (event) => event.key === "Escape" && this.#end());
  }

  #move(event) {
    this.pointer = event;
    if (!this.#outline.isConnected) {
      if (Math.hypot(event.clientX - this.grab.clientX, event.clientY - this.grab.clientY) < SLACK_PIXELS) return;
      this.timeline.sheet.append(this.#outline);
      this.timeline.sheet.setPointerCapture(event.pointerId);
      requestAnimationFrame(() => this.#scrollAtEdges());
    }
    this.#aim();
  }

  #aim() {
    const { timeline, booking } = this;
    const { row, minute } = timeline.under(this.pointer);
    if (!row?.technician) return;
    const shift = minute - this.grabbedAt;
    const snapped = Math.max(Math.round((booking.start + shift) / SNAP_MINUTES), Math.ceil(now() / SNAP_MINUTES));
    const start = Math.abs(shift) * timeline.scale.pixelsPerMinute < SAME_TIME_PIXELS ? null : snapped * SNAP_MINUTES;
    this.#target = { technician: row.technician.id, start };

    const able = canDo(row.technician, booking.task);
    const from = start ?? booking.start;
    Object.assign(this.#outline.style, timeline.scale.box(from, from + booking.finish - booking.start), {
      top: pixels(row.top),
    });
    this.#outline.classList.toggle("unable", !able);
    this.#outline.textContent = able
      ? dotted(row.technician.name, start !== null && timeline.picture.clock.moment(start))
      : `Needs ${booking.task.skill}`;
  }

  #scrollAtEdges() {
    if (!this.#outline.isConnected) return;
    const { element } = this.timeline;
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const pull = (at, low, high) => EDGE_SPEED * ((at > high - EDGE_PIXELS) - (at < low + EDGE_PIXELS));
    element.scrollBy(pull(this.pointer.clientX, left, right), pull(this.pointer.clientY, top, bottom));
    this.#aim();
    requestAnimationFrame(() => this.#scrollAtEdges());
  }

  #drop() {
    this.#end();
    if (!this.#target) return;
    const { technician, start } = this.#target;
    const { crew } = this.booking;
    const joins = !crew.includes(technician);
    if (!joins && start === null) return;
    this.onDrop(
      this.booking,
      crew.map((id) => (joins && id === this.row.technician.id ? technician : id)),
      start,
    );
  }

  #end() {
    this.#listeners.abort();
    this.#outline.remove();
    this.timeline.frozen = false;
  }
}
