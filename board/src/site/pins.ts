// A pin keeps a task with its crew, even when one of them is away.

import type { Task } from "../center/types";
import { t } from "../texts/translate";
import { minuteOf } from "./clock";
import type { Picture } from "./picture";
import type { Span } from "./spans";

/** In words, if the task waits for somebody who is away: now, at its pinned start, or in the midst of it. */
export function pinTrouble({ id, pin, status }: Task, picture: Picture, now: number) {
  if (!pin || ["started", "done", "cancelled"].includes(status)) return undefined;
  const booking = picture.bookingOf.get(id);
  const wanted = pin.start ? Math.max(now, minuteOf(pin.start)) : now + 1;
  const isInTheWay = ([from, to]: Span) =>
    (from <= wanted && wanted < to) || (booking && booking.start < from && from < booking.finish);
  for (const { name, away } of pin.technicians.flatMap((each) => picture.technicians.get(each) ?? [])) {
    const [, end] = away.find(isInTheWay) ?? [];
    if (end === undefined) continue;
    if (end >= (picture.midnights.at(-1) ?? end))
      return t("It is pinned to {name}, who is away until further notice.", { name });
    return t("It is pinned to {name}, who is away until {time}.", { name, time: picture.clock.moment(end) });
  }
  return undefined;
}
