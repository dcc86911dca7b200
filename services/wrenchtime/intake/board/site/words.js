// Numbers and the center's sentences, in words for people.

import { corners } from "./estimates.js";

export const STATUS = {
  open: "Not planned yet",
  planned: "Planned",
  sent: "Order sent",
  started: "In progress",
  paused: "Paused",
  done: "Done",
  cancelled: "Cancelled",
};

export const LEVELS = ["None", "Trainee", "Autonomous", "Trainer"];

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const count = (number, thing) => `${number.toLocaleString("en")} ${thing}${number === 1 ? "" : "s"}`;
export const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)}%`;
export const hours = (minutes) => `${(minutes / 60).toFixed(minutes < 6000 ? 1 : 0)} h`;
export const dotted = (...parts) => parts.filter(Boolean).join(" · ");
export const titleOf = (task) => task.title || task.id;

const LIST = new Intl.ListFormat("en-GB");
export const listed = (words) => LIST.format(words);

/** "25 min", "2 h 5 min" or "3 d 4 h". */
export function duration(minutes) {
  const whole = Math.max(minutes > 0 ? 1 : 0, Math.round(minutes));
  const days = Math.floor(whole / 1440);
  const parts = { d: days, h: Math.floor(whole / 60) % 24, min: days ? 0 : whole % 60 };
  const words = Object.entries(parts).flatMap(([unit, number]) => (number ? [`${number} ${unit}`] : []));
  return words.join(" ") || "0 min";
}

export function estimated(estimate) {
  const [least, , , most] = corners(estimate);
  return least === most ? duration(least) : `${duration(least)} to ${duration(most)}`;
}

/**
 * One of the center's sentences, with names in place of ids, and without today's date.
 * Only an id with both a letter and a digit is replaced: any other could be a word or a number of the sentence.
 */
export function plainly(sentence, picture) {
  const named = (word) => {
    if (!/\d/.test(word) || !/\p{L}/u.test(word)) return word;
    const title = picture.titles.get(word);
    return picture.technicians.get(word)?.name ?? (title ? `“${title}”` : word);
  };
  return capital(sentence.replaceAll(`${picture.today} `, "").replace(/[^\s,;:]+/g, named));
}

/** A sentence of the form "<task> moves from…", as the task's title and the rest. */
export function aboutTask(sentence, picture) {
  const words = sentence.split(" ");
  for (let length = words.length - 1; length > 0; length--) {
    const task = words.slice(0, length).join(" ");
    if (!picture.titles.has(task)) continue;
    const rest = plainly(words.slice(length).join(" "), picture);
    return { task, title: picture.titles.get(task) || task, rest: rest.charAt(0).toLowerCase() + rest.slice(1) };
  }
  return { task: null, title: "", rest: sentence };
}
