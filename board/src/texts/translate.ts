// Which language the board speaks, and looking a text up in the catalogue.

import { remembered } from "../center/storage";
import { CATALOGUE, LANGUAGES, type Language } from "./catalogue";

export const chosenLanguage = remembered<Language>("language");

const preferred = globalThis.navigator?.languages ?? ["en-GB"];
const languageOf = (tag: string) => tag.split("-")[0] as Language;
const chosen = chosenLanguage.read();

export const language: Language = chosen ?? preferred.map(languageOf).find((each) => each in LANGUAGES) ?? "en";

/** For dates and numbers: the browser's own, unless the user has chosen another language. */
export const locale = usable(chosen ? preferred.find((tag) => languageOf(tag) === chosen) : preferred[0]);

/** Some systems give a tag, such as `en-US@posix`, that `Intl` refuses. */
function usable(tag: string = language) {
  try {
    return Intl.getCanonicalLocales(tag)[0] ?? language;
  } catch {
    return language;
  }
}

export type Text = keyof typeof CATALOGUE;
type Gaps<T> = T extends `${string}{${infer Name}}${infer Rest}` ? Name | Gaps<Rest> : never;
type Fillings<T> = [Gaps<T>] extends [never] ? [] : [Record<Gaps<T>, string | number>];

const PLURALS = new Intl.PluralRules(language);
const NUMBERS = new Intl.NumberFormat(locale);

/** A text in the user's language, with its gaps filled. Of `one|other`, the gap `count` picks the form. */
export function t<T extends Text>(text: T, ...[fillings]: Fillings<T>): string {
  const values: Record<string, string | number> = fillings ?? {};
  const [one = "", other = one] = (language === "en" ? text : CATALOGUE[text][language]).split("|");
  const form = PLURALS.select(Number(values.count)) === "one" ? one : other;
  return form.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? NUMBERS.format(value) : value;
  });
}
