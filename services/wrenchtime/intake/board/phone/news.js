// What has changed in a technician's orders since they last said that they had seen them.

import { remembered } from "../center/session.js";
import { minuteOf } from "../site/clock.js";
import { titleOf } from "../site/words.js";

const NOTICEABLE_MINUTES = 15;

const gist = ({ id, title, notes, links, planned_start }) => ({
  id,
  title,
  planned_start,
  wording: JSON.stringify([title, notes, links]),
});

export class News {
  #seen;

  constructor(site, technician) {
    this.#seen = remembered("seen", site, technician);
  }

  acknowledge(orders) {
    this.#seen.write(orders.map(gist));
  }

  /** That a job which they finish themselves is gone is no news to them. */
  forget(task) {
    this.#seen.write((this.#seen.read() ?? []).filter(({ id }) => id !== task));
  }

  /** Each has a `task`, its `title`, a `kind` of change and the `words` for it. At a first look there is none. */
  in(orders, clock) {
    if (this.#seen.read() === null) this.acknowledge(orders);
    const seen = new Map(this.#seen.read().map((each) => [each.id, each]));
    const gone = [...seen.values()].filter(({ id }) => !orders.some((order) => order.id === id));
    return [
      ...orders.flatMap((order) => changeTo(order, seen.get(order.id), clock) ?? []),
      ...gone.map((order) => item(order, "Gone", "is no longer on your list")),
    ];
  }
}

const item = (order, kind, words) => ({ task: order.id, title: titleOf(order), kind, words });

function changeTo(order, before, clock) {
  const start = minuteOf(order.planned_start);
  if (!before) return item(order, "New", `is yours, from ${clock.moment(start)}`);
  if (gist(order).wording !== before.wording) return item(order, "Changed", "has new details");
  const was = minuteOf(before.planned_start);
  const moved = order.status === "sent" && Math.abs(start - was) > NOTICEABLE_MINUTES;
  return moved ? item(order, "Moved", `now starts at ${clock.moment(start)}, not ${clock.moment(was)}`) : null;
}
