// Fields for text, numbers and choices.

import { type ComponentChildren, cloneElement, type VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { Optional } from "./binding";

export interface FieldProps<T> {
  label: string;
  bind: Optional<T>;
  hint?: ComponentChildren;
  required?: boolean;
  /** What holds if it is left empty. */
  placeholder?: string;
}

export type Choices<T> = (readonly [value: T, text: string])[];

export const asChoices = (values: string[]): Choices<string> => values.map((each) => [each, each]);

/** The child is the control. */
export function Field({ label, hint, children }: Pick<FieldProps<never>, "label" | "hint"> & { children: VNode }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {cloneElement(children, { id, "aria-describedby": hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/**
 * The text of a field whose value is tidier than what was typed: "1." stays on the screen while its value is 1.
 * It gives way when the value is changed from elsewhere.
 */
export function useTyped<T>(bind: Optional<T>, show: (value: T) => string, read: (text: string) => T | undefined) {
  const [typed, setTyped] = useState<{ text: string; value?: T }>();
  const shown = bind.value == null ? "" : show(bind.value);
  function onInput({ currentTarget: { value: text } }: { currentTarget: { value: string } }) {
    const value = text.trim() ? read(text.trim()) : undefined;
    setTyped({ text, value });
    bind.set(value);
  }
  return { value: typed && typed.value === (bind.value ?? undefined) ? typed.text : shown, onInput };
}

interface TextProps extends FieldProps<string> {
  suggestions?: Choices<string>;
  type?: "text" | "password" | "date" | "time";
  pattern?: string;
  readOnly?: boolean;
}

export function TextField({ label, hint, bind, suggestions, type = "text", ...attributes }: TextProps) {
  const list = useId();
  const typed = useTyped(bind, String, String);
  return (
    <>
      <Field label={label} hint={hint}>
        <input type={type as "text"} autocomplete="off" list={suggestions && list} {...typed} {...attributes} />
      </Field>
      {suggestions && (
        <datalist id={list}>
          {suggestions.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </datalist>
      )}
    </>
  );
}

export function NotesField({ label, hint, bind, ...attributes }: FieldProps<string>) {
  return (
    <Field label={label} hint={hint}>
      <textarea rows={3} {...useTyped(bind, String, String)} {...attributes} />
    </Field>
  );
}

export function NumberField({
  label,
  hint,
  bind,
  whole,
  ...attributes
}: FieldProps<number> & { whole?: boolean; max?: number }) {
  return (
    <Field label={label} hint={hint}>
      <input type="number" min={0} step={whole ? 1 : "any"} {...useTyped(bind, String, Number)} {...attributes} />
    </Field>
  );
}

interface ChoiceProps<T> extends Omit<FieldProps<T>, "bind"> {
  bind: { value: T | null | undefined; set(value: NoInfer<T> | undefined): void };
  choices: Choices<T>;
  /** The text of the choice that leaves it empty. */
  otherwise?: string;
}

/** A value that is not among the choices is offered too, so that opening a form never changes it. */
export function Choice<T extends string | number>({ label, hint, bind, choices, otherwise, required }: ChoiceProps<T>) {
  const { value } = bind;
  const all: Choices<T> =
    value == null || choices.some(([each]) => each === value) ? choices : [...choices, [value, String(value)]];
  const shown = String(value ?? (otherwise === undefined ? all[0]?.[0] : ""));
  return (
    <Field label={label} hint={hint}>
      <select
        required={required}
        value={shown}
        onChange={(event) => bind.set(all.find(([each]) => String(each) === event.currentTarget.value)?.[0])}
      >
        {otherwise !== undefined && <option value="">{otherwise}</option>}
        {all.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** `usual` is what holds while the value is missing. */
export function Check({ label, bind, usual = false }: { label: string; bind: Optional<boolean>; usual?: boolean }) {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={bind.value ?? usual}
        onChange={(event) => bind.set(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

/** Any number of the choices, in their order. */
export function Checks<T extends string>({ label, bind, choices }: FieldProps<T[]> & { choices: Choices<T> }) {
  const chosen = bind.value ?? [];
  const every = [...new Set([...choices.map(([value]) => value), ...chosen])];
  const toggle = (value: T, on?: boolean) =>
    bind.set(every.filter((each) => (each === value ? on : chosen.includes(each))));
  return (
    <fieldset class="checks" aria-label={label}>
      {choices.map(([value, text]) => (
        <Check key={value} label={text} bind={{ value: chosen.includes(value), set: (on) => toggle(value, on) }} />
      ))}
    </fieldset>
  );
}
