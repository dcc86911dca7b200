// Taps that the center has yet to take. They outlast the page, and go in order. Each keeps its id and its time,
// so however often it is sent it counts once, and as of when it was made.

import { newEvent, post } from "../center/events.js";
import { now } from "../center/requests.js";
import { remembered } from "../center/session.js";
import { rfc3339 } from "../site/clock.js";

const RETRY_MILLISECONDS = 3000;

export class Outbox {
  #site;
  #store;
  #listeners;
  #sending = false;

  /** `listeners` hear `onSent(event)` and `onRefused(event, refusal)`. */
  constructor(site, technician, listeners) {
    this.#site = site;
    this.#store = remembered("outbox", site, technician);
    this.#listeners = listeners;
    addEventListener("online", () => this.flush());
    setInterval(() => this.flush(), RETRY_MILLISECONDS);
  }

  get waiting() {
    return this.#store.read() ?? [];
  }

  add(type, data) {
    this.#store.write([...this.waiting, { ...newEvent(type, data), time: rfc3339(now()) }]);
    this.flush();
  }

  async flush() {
    if (this.#sending) return;
    this.#sending = true;
    while (this.waiting.length) {
      const [event] = this.waiting;
      const refusal = await post(this.#site, event).then(
        () => null,
        (error) => error,
      );
      // A tap also waits for a new token.
      if (refusal?.passing || refusal?.status === 401) break;
      this.#store.write(this.waiting.filter(({ id }) => id !== event.id));
      if (refusal) this.#listeners.onRefused(event, refusal);
      else this.#listeners.onSent(event);
    }
    this.#sending = false;
  }
}

const STATUS_AFTER = { "task.started": "started", "task.paused": "paused", "task.completed": "done" };

/** The orders as they will be once the center has applied these taps. */
export function afterTaps(orders, taps) {
  const tapped = (order, { type, data, time }) => {
    if (data.task !== order.id)
      return type === "task.started" && order.status === "started" ? { ...order, status: "paused" } : order;
    const startedAt = order.started_at ?? (type === "task.started" ? time : null);
    return {
      ...order,
      status: STATUS_AFTER[type] ?? order.status,
      duration: data.duration ?? order.duration,
      started_at: startedAt,
    };
  };
  return orders.map((order) => taps.reduce(tapped, order)).filter(({ status }) => status !== "done");
}
