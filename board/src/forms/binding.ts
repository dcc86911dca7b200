// A form edits a draft of the very value that the center keeps. Each field is bound to one part of it, so
// whatever has no field, or is not touched, stays exactly as it was.

import { useState } from "preact/hooks";

export interface Binding<T> {
  readonly value: T;
  set(value: T): void;
}

/** What a field edits: emptied, it is undefined. */
export interface Optional<T> {
  readonly value: T | null | undefined;
  set(value: T | undefined): void;
}

export function useDraft<T>(initial: T | (() => T)): Binding<T> {
  const [value, set] = useState(initial);
  return { value, set };
}

/** A function that binds one field of an object. An object that is missing counts as empty. */
export function fieldsOf<T extends object>(whole: { value: T | null | undefined; set(value: NoInfer<T>): void }) {
  return <Name extends keyof T>(name: Name): Binding<T[Name] | undefined> => ({
    value: whole.value?.[name],
    set: (value) => whole.set(withField(whole.value ?? ({} as T), name, value)),
  });
}

function withField<T extends object>(whole: T, name: keyof T, value: unknown): T {
  const { [name]: _, ...others } = whole;
  return (value === undefined ? others : { ...whole, [name]: value }) as T;
}

/** The same value, as another type. */
export function converted<T, Shown>(
  bind: Optional<T>,
  show: (value: NonNullable<T>) => Shown,
  keep: (shown: Shown) => T | undefined,
): Binding<Shown | undefined> {
  return {
    value: bind.value == null ? undefined : show(bind.value),
    set: (shown) => bind.set(shown === undefined ? undefined : keep(shown)),
  };
}

/** A share, as a field for percentages holds it. */
export function inPercent(bind: Optional<number>) {
  return converted(
    bind,
    (share) => Number((100 * share).toFixed(6)),
    (percent) => Number((percent / 100).toFixed(8)),
  );
}
