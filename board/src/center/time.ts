// The center's clock, which a wall screen or a phone may not share.

import { remembered } from "./storage";

const NOTICEABLE_SKEW_MILLISECONDS = 5000;

/** Kept, so that a page that opens with no signal still has the right time. */
const storedSkew = remembered<number>("skew");
let skew = storedSkew.read() ?? 0;

/** Minutes since 1970. */
export const now = () => (Date.now() + skew) / 60_000;

/** A reply that took long to come says little about the time. */
export function setClockBy(reply: Response, sentAt: number) {
  const ahead = Date.parse(reply.headers.get("Date") ?? "") - Date.now();
  if (Number.isNaN(ahead) || Date.now() - sentAt > NOTICEABLE_SKEW_MILLISECONDS) return;
  const measured = Math.abs(ahead) > NOTICEABLE_SKEW_MILLISECONDS ? ahead : 0;
  if (measured !== skew) skew = storedSkew.write(measured);
}

export const sleep = (milliseconds: number) => new Promise<void>((resolve) => setTimeout(resolve, milliseconds));
