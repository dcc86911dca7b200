// The options of an import: nested values, each at a path such as `values.status.WAPPR`.

export interface Options {
  [name: string]: unknown;
}

const isNested = (value: unknown): value is Options =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function optionAt(options: unknown, [name, ...deeper]: string[]): unknown {
  if (name === undefined) return options;
  return isNested(options) && Object.hasOwn(options, name) ? optionAt(options[name], deeper) : undefined;
}

/** A copy with one option set, or taken out if the value is undefined. */
export function withOption(options: Options, [name = "", ...deeper]: string[], value: unknown): Options {
  const { [name]: part, ...others } = options;
  const revised = deeper.length ? withOption(isNested(part) ? part : {}, deeper, value) : value;
  return revised === undefined || (isNested(revised) && !Object.keys(revised).length)
    ? others
    : { ...others, [name]: revised };
}

/** Each option that is set, with its path. */
export function listOptions(options: Options): [path: string[], value: unknown][] {
  return Object.entries(options).flatMap(([name, value]): [string[], unknown][] =>
    isNested(value) ? listOptions(value).map(([path, each]) => [[name, ...path], each]) : [[[name], value]],
  );
}
