// Numbers, durations and lists, as the user's locale writes them.

import { language, locale, t } from "./translate";

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The parts that are there, with a dot between them. */
export const dotted = (...parts: unknown[]) => parts.filter(Boolean).join(" · ");

const formats = new Map<string, Intl.NumberFormat>();

/** Making a format takes far longer than using it. */
export function number(value: number, options: Intl.NumberFormatOptions = { maximumFractionDigits: 0 }) {
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat(locale, options);
  formats.set(key, format);
  return format.format(value);
}

const withDigits = (digits: number) => ({ minimumFractionDigits: digits, maximumFractionDigits: digits });
export const fixed = (value: number, digits: number) => number(value, withDigits(digits));
export const percent = (share: number, digits = 0) => number(share, { style: "percent", ...withDigits(digits) });
export const hours = (minutes: number) => t("{count} h", { count: fixed(minutes / 60, minutes < 6000 ? 1 : 0) });

const LIST = new Intl.ListFormat(locale.startsWith(language) ? locale : language);
export const listed = (words: string[]) => LIST.format(words);

/** Working time, such as "25 min" or "26 h 5 min". It has no days, which could be read as shifts. */
export function workingTime(minutes: number) {
  const whole = Math.max(minutes > 0 ? 1 : 0, Math.round(minutes));
  const inHours = whole >= 60 && t("{count} h", { count: Math.floor(whole / 60) });
  const inMinutes = (whole % 60 > 0 || !inHours) && t("{count} min", { count: whole % 60 });
  return [inHours, inMinutes].filter(Boolean).join(" ");
}

/** Time on the clock, such as "2 h 5 min" or "3 d 4 h". */
export function duration(minutes: number) {
  const whole = Math.round(minutes);
  if (whole < 1440) return workingTime(minutes);
  const rest = Math.floor(whole / 60) % 24;
  return [t("{count} d", { count: Math.floor(whole / 1440) }), rest && t("{count} h", { count: rest })]
    .filter(Boolean)
    .join(" ");
}
