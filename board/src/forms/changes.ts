// What a user has changed in a form, and how that is carried onto what a colleague has saved meanwhile.

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const namesIn = (...records: object[]) => [...new Set(records.flatMap(Object.keys))];

/** A field that is null is the same as one that is missing. */
export function same(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, index) => same(each, b[index]));
  if (isRecord(a) && isRecord(b)) return namesIn(a, b).every((name) => same(a[name], b[name]));
  return (a ?? null) === (b ?? null);
}

/** The fields that differ, with null for one that was emptied. */
export function changesTo<T extends object>(before: T, after: T): Record<string, unknown> {
  const names = namesIn(before, after) as (keyof T)[];
  return Object.fromEntries(
    names.filter((name) => !same(before[name], after[name])).map((name) => [name, after[name] ?? null]),
  );
}

/** Both have changed the same thing, each in their own way. */
export class Conflict extends Error {}

/** `theirs`, with what differs between `opened` and `mine`. Throws a `Conflict`. */
export function merged<T>(opened: T, mine: T, theirs: T): T {
  if (same(opened, mine)) return theirs;
  if (same(opened, theirs) || same(mine, theirs)) return mine;
  if (!isRecord(mine) || !isRecord(theirs)) throw new Conflict();
  const base: Record<string, unknown> = isRecord(opened) ? opened : {};
  const fields = namesIn(theirs, mine).map((name) => [name, merged(base[name], mine[name], theirs[name])]);
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}
