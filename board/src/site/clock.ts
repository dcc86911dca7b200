// Times as the site's wall clock shows them. On the board a time is minutes since 1970, and a duration is minutes.

import { now } from "../center/time";
import { locale } from "../texts/translate";

export const HOUR = 60;
export const DAY = 24 * HOUR;

const MILLISECONDS = 60_000;
const HALF_A_SECOND = 500; // So that 13:59:59.999, a rounding error, reads 14:00.
const MOST_KEPT = 5000;

export const minuteOf = (text: string) => Date.parse(text) / MILLISECONDS;
export const rfc3339 = (minute: number) => new Date(minute * MILLISECONDS).toISOString();

type Format = (minute: number) => string;

/** Its results are kept, since every drawing asks for much the same times, and formatting is slow. */
function formatIn(timeZone: string, tag: string, options: Intl.DateTimeFormatOptions): Format {
  const kept = new Map<number, string>();
  let formatter: Intl.DateTimeFormat | undefined;
  return (minute) => {
    const whole = Math.floor(minute + HALF_A_SECOND / MILLISECONDS);
    formatter ??= new Intl.DateTimeFormat(tag, { timeZone, ...options });
    const text = kept.get(whole) ?? formatter.format(whole * MILLISECONDS);
    if (kept.size > MOST_KEPT) kept.clear();
    kept.set(whole, text);
    return text;
  };
}

const DAY_PARTS = { weekday: "short", day: "numeric", month: "short" } as const;

export class Clock {
  static readonly #known = new Map<string, Clock>();

  static of(timeZone: string) {
    const clock = Clock.#known.get(timeZone) ?? new Clock(timeZone);
    Clock.#known.set(timeZone, clock);
    return clock;
  }

  readonly zone: string;
  /** "14:30" */
  readonly time: Format;
  /** "Mon 2" */
  readonly weekday: Format;
  /** "Mon 2 Mar 2026" */
  readonly date: Format;
  readonly #day: Format;
  readonly #sortable: Format;

  private constructor(timeZone: string) {
    this.zone = timeZone.replace("Etc/UTC", "UTC").replaceAll("_", " ");
    this.time = formatIn(timeZone, locale, { timeStyle: "short" });
    this.weekday = formatIn(timeZone, locale, { weekday: "short", day: "numeric" });
    this.date = formatIn(timeZone, locale, { ...DAY_PARTS, year: "numeric" });
    this.#day = formatIn(timeZone, locale, DAY_PARTS);
    this.#sortable = formatIn(timeZone, "sv-SE", { dateStyle: "short", timeStyle: "short" });
  }

  /** "2026-03-02T14:30": what a date field holds, and what the center reads in the site's zone. */
  local(minute: number) {
    return this.#sortable(minute).replace(" ", "T");
  }

  /** "Mon 2 Mar", with its year unless that is this one. */
  day(minute: number) {
    return this.local(minute).slice(0, 4) === this.local(now()).slice(0, 4) ? this.#day(minute) : this.date(minute);
  }

  /** The time, with its day unless that is the day of `beside`. */
  moment(minute: number, beside = now()) {
    const sameDay = this.local(minute).slice(0, 10) === this.local(beside).slice(0, 10);
    return sameDay ? this.time(minute) : `${this.day(minute)} ${this.time(minute)}`;
  }

  span(start: number, end: number) {
    return `${this.moment(start)} – ${this.moment(end, start)}`;
  }
}

/** The date of a time as the center writes it. An `end` at midnight belongs to the day before. */
export function dateInWords(time: string, { end = false } = {}) {
  return Clock.of("UTC").date(minuteOf(time.slice(0, 10)) - Number(end && /^.{11}00:00/.test(time)));
}
