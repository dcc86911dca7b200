// Durations as people type them.

import { DAY, HOUR } from "../site/clock";

/** By a unit's first letter. German has Std and Tage. */
const MINUTES_IN: Record<string, number> = { "": 1, m: 1, h: HOUR, s: HOUR, d: DAY, t: DAY, w: 7 * DAY };
const PART =
  /(\d+(?:[.,]\d*)?|[.,]\d+) *(min(?:ute[sn]?|s)?|m|hours?|hrs?|h|std|stunden?|days?|d|tage?|t|weeks?|wochen?|w|)\.? */gy;

/** The minutes in "90", "1,5 h", "1h 30", "1:30" or "2 days"; undefined if it is none of these. */
export function parseDuration(text: string): number | undefined {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/^(\d+):([0-5]\d)$/, "$1h$2");
  const parts = [...plain.matchAll(PART)];
  const bareTooSoon = parts.slice(0, -1).some(([, , unit]) => !unit);
  if (!plain || bareTooSoon || parts.map(([whole]) => whole).join("") !== plain) return undefined;
  return parts.reduce(
    (total, [, number = "", unit = ""]) => total + Number(number.replace(",", ".")) * (MINUTES_IN[unit.charAt(0)] ?? 1),
    0,
  );
}

/** A day of work could be a shift or 24 hours, so whoever types one is told which it is taken for. */
export const countsDays = (text: string) => /\d *[dtw]/i.test(text);

/** Text that `parseDuration` reads back. Working time is never given in days. */
export function writeDuration(minutes: number, { days = false } = {}) {
  if (days && minutes >= DAY && minutes % DAY === 0) return `${minutes / DAY} d`;
  return minutes >= HOUR && minutes % 30 === 0 ? `${minutes / HOUR} h` : `${Number(minutes.toFixed(1))} min`;
}
