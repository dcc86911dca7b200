// What has changed in a technician's orders since they last said that they had seen them.

import type { Task } from "../center/types";
import { type Clock, minuteOf } from "../site/clock";
import { isEmergency, titleOf } from "../site/tasks";
import { t } from "../texts/translate";

const NOTICEABLE_MINUTES = 15;

export interface Seen {
  id: string;
  title: string | null;
  planned_start: string | null;
  wording: string;
}

export interface Change {
  task: string;
  title: string;
  kind: string;
  words: string;
  /** It must not be missed. */
  urgent?: boolean;
}

export const asSeen = ({ id, title, notes, links, planned_start }: Task): Seen => ({
  id,
  title,
  planned_start,
  wording: JSON.stringify([title, notes, links]),
});

export function newsIn(orders: Task[], seen: Seen[], clock: Clock): Change[] {
  const before = new Map(seen.map((each) => [each.id, each]));
  const gone = seen.filter(({ id }) => !orders.some((order) => order.id === id));
  return [
    ...orders.flatMap((order) => changeTo(order, before.get(order.id), clock) ?? []),
    ...gone.map((order) => ({ ...about(order), kind: t("Gone"), words: t("is no longer on your list"), urgent: true })),
  ];
}

const about = (order: Seen | Task) => ({ task: order.id, title: titleOf(order) });

function changeTo(order: Task, before: Seen | undefined, clock: Clock): Change | undefined {
  const start = minuteOf(order.planned_start ?? "");
  if (!before) {
    const words = Number.isNaN(start) ? t("is yours") : t("is yours, from {time}", { time: clock.moment(start) });
    return { ...about(order), kind: isEmergency(order) ? t("Breakdown") : t("New"), words, urgent: isEmergency(order) };
  }
  if (asSeen(order).wording !== before.wording)
    return { ...about(order), kind: t("Changed"), words: t("has new details") };
  const was = minuteOf(before.planned_start ?? "");
  if (order.status !== "sent" || !(Math.abs(start - was) > NOTICEABLE_MINUTES)) return undefined;
  return {
    ...about(order),
    kind: t("Moved"),
    words: t("now starts at {time}, not {before}", { time: clock.moment(start), before: clock.moment(was) }),
  };
}
