// Buttons.

import type { ButtonHTMLAttributes } from "preact";
import { Icon, type Shape } from "./icons";

type ButtonProps = ButtonHTMLAttributes<HTMLButtonElement> & { shape?: Shape };

export function Button({ shape, children, ...attributes }: ButtonProps) {
  return (
    <button type="button" {...attributes}>
      {shape && <Icon shape={shape} />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: { shape: Shape; label: string; onClick(): void }) {
  return <Button class="quiet square" aria-label={label} title={label} {...rest} />;
}

interface SegmentsProps<T> {
  label: string;
  choices: [T, string][];
  chosen: T;
  choose(value: NoInfer<T>): void;
}

/** Buttons of which one is pressed. */
export function Segments<T extends string | number>({ label, choices, chosen, choose }: SegmentsProps<T>) {
  return (
    <fieldset class="segments" aria-label={label}>
      {choices.map(([value, text]) => (
        <Button key={value} aria-pressed={value === chosen} onClick={() => choose(value)}>
          {text}
        </Button>
      ))}
    </fieldset>
  );
}
