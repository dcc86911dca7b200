// Times as the site's wall clock shows them. On the board a time is minutes since 1970, and a duration is minutes.

import { now } from "../center/requests.js";

export const HOUR = 60;
export const DAY = 24 * HOUR;

const MILLISECONDS = 60_000;
const HALF_A_SECOND = 500; // So that 13:59:59.999, a rounding error, reads 14:00.

export const minuteOf = (text) => (text == null ? null : Date.parse(text) / MILLISECONDS);
export const rfc3339 = (minute) => new Date(minute * MILLISECONDS).toISOString();

export class Clock {
  #time;
  #day;
  #date;

  constructor(timeZone) {
    const format = (locale, options) => {
      const formatter = new Intl.DateTimeFormat(locale, { timeZone, ...options });
      return (minute) => formatter.format(minute * MILLISECONDS + HALF_A_SECOND);
    };
    this.zone = timeZone.replace("Etc/UTC", "UTC").replaceAll("_", " ");
    this.#time = format("en-GB", { hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
    this.#day = format("en-GB", { weekday: "short", day: "numeric", month: "short" });
    this.#date = format("sv-SE", { dateStyle: "short" });
  }

  /** "14:30" */
  time(minute) {
    return this.#time(minute);
  }

  /** "Mon 2 Mar" */
  day(minute) {
    return this.#day(minute).replace(",", "");
  }

  /** The time, with its day unless that is the day of `beside`. */
  moment(minute, beside = now()) {
    return this.#date(minute) === this.#date(beside) ? this.time(minute) : `${this.day(minute)} ${this.time(minute)}`;
  }

  span(start, end) {
    return `${this.moment(start)} – ${this.moment(end, start)}`;
  }

  /** "2026-03-02T14:30": what a date field holds, and what the center reads in the site's zone. */
  local(minute) {
    return `${this.#date(minute)}T${this.time(minute)}`;
  }
}
