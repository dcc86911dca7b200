// Makes events and reports them.

import { Refusal, get, route, send } from "./requests.js";

/** `crypto.randomUUID` is missing on plain HTTP, which is what many plant networks have. */
function freshId() {
  const bytes = crypto.getRandomValues(new Uint8Array(10));
  return `board-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export const newEvent = (type, data) => ({ id: freshId(), source: "board", type, data });

export const post = (site, event) => send("POST", route`sites/${site}/events`, event);

/**
 * A function that reports an event and returns what became of it, or throws the reason why it was refused.
 * Called again after a lost answer, it sends the same event, which the center then takes only once.
 */
export function reporter(site) {
  let unanswered = null;
  return async (type, data) => {
    const same = unanswered && JSON.stringify([unanswered.type, unanswered.data]) === JSON.stringify([type, data]);
    const event = (unanswered = same ? unanswered : newEvent(type, data));
    await post(site, event);
    const outcome = await get(route`sites/${site}/events/${event.id}?source=${event.source}`);
    unanswered = null;
    if (outcome.status === "refused") throw new Refusal(409, outcome.reason);
    return outcome;
  };
}
