// The center's sentences and refusals, with names where they have ids.

import type { Fault, Refusal } from "../center/refusal";
import { capital } from "../texts/formats";

/** What a sentence may speak of, by id. */
export interface Names {
  people: ReadonlyMap<string, string>;
  titles: ReadonlyMap<string, string | null | undefined>;
  /** As the center writes it, such as "Mon 2 Mar". */
  today?: string;
}

export const NO_NAMES: Names = { people: new Map(), titles: new Map() };

/** An id with no quotes is replaced only if it has both a letter and a digit: any other could be a word or a number. */
export function withNames(sentence: string, { people, titles, today }: Names) {
  const nameOf = (id: string) => people.get(id) ?? (titles.get(id) ? `“${titles.get(id)}”` : undefined);
  const replaced = (found: string, quoted?: string) => {
    if (quoted !== undefined) return nameOf(quoted) ?? found;
    const [, id = "", ending] = found.match(/^(.*?)('s|\.)?$/) ?? [];
    return /\d/.test(id) && /\p{L}/u.test(id) ? (nameOf(id) ?? id) + (ending ?? "") : found;
  };
  return (today ? sentence.replaceAll(`${today} `, "") : sentence).replace(/"([^"]+)"|[^\s,;:()"]+/g, replaced);
}

export const plainly = (sentence: string, names: Names) => capital(withNames(sentence, names));

/** A sentence of the form "<task> moves from…", as the task's title and the rest. */
export function aboutTask(sentence: string, names: Names) {
  const words = sentence.split(" ");
  for (let length = words.length - 1; length > 0; length--) {
    const task = words
      .slice(0, length)
      .join(" ")
      .replace(/^"(.*)"$/, "$1");
    if (names.titles.has(task))
      return { title: names.titles.get(task) || task, rest: withNames(words.slice(length).join(" "), names) };
  }
  return { title: "", rest: plainly(sentence, names) };
}

/** A place such as `technicians[2] (T3).shifts[0].breaks` is for a programmer. A form's user needs only its fields. */
function faultInWords({ place, cause }: Fault, names: Names) {
  const path = place.replace(/^\w+\[\d+\]( \(.*?\))?[:.]? ?|^event .*?: /, "").replace(/^data\.?/, "");
  const fields = path
    .replace(/\[(\d+)\]/g, (_, index) => ` ${Number(index) + 1}`)
    .replaceAll("_", " ")
    .replaceAll(".", ", ");
  const words = withNames(cause, names).replace(
    /"([a-z_]+)"/g,
    (_, field: string) => `“${field.replaceAll("_", " ")}”`,
  );
  return capital(fields ? `${fields}: ${words}` : words);
}

export function refusalInWords({ message, problem: { errors: faults = [] } }: Refusal, names: Names) {
  return faults.length ? faults.map((fault) => faultInWords(fault, names)).join("\n") : plainly(message, names);
}
