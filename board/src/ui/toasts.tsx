// A line that shows for a moment, and that a screen reader speaks.

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { refusalOf } from "../center/refusal";
import { t } from "../texts/translate";
import { Button } from "./controls";
import { Icon, type Shape } from "./icons";
import { Reason } from "./refusals";

const SHOWN_MILLISECONDS = { brief: 5000, long: 12_000 };
const MOST_SHOWN = 3;

interface Toast {
  key: symbol;
  text: ComponentChildren;
  shape: Shape;
  undo?: () => Promise<unknown>;
}

const toasts = signal<Toast[]>([]);

function dismiss(key: symbol) {
  toasts.value = toasts.value.filter((each) => each.key !== key);
}

export function toast(text: ComponentChildren, { shape = "done", undo }: Partial<Toast> = {}) {
  const key = Symbol();
  // Only the latest success shows, so that there is no doubt what Undo takes back.
  const warnings = toasts.value.filter((each) => each.shape !== "done");
  toasts.value = [...warnings, { key, text, shape, undo }].slice(-MOST_SHOWN);
  setTimeout(() => dismiss(key), undo || shape !== "done" ? SHOWN_MILLISECONDS.long : SHOWN_MILLISECONDS.brief);
}

/** For an action that has no form in which to show its refusal. Success is told only once it is sure. */
export function announce(action: Promise<unknown>, success?: string, undo?: Toast["undo"]) {
  return action.then(
    () => success && toast(success, { undo }),
    (error) => toast(<Reason refusal={refusalOf(error)} />, { shape: "late" }),
  );
}

function takeBack({ key, undo }: Toast) {
  dismiss(key);
  if (undo) announce(undo(), t("That is undone"));
}

export function Toasts() {
  return (
    <div class="toasts" role="status">
      {toasts.value.map((each) => (
        <p key={each.key} class="toast">
          <Icon shape={each.shape} />
          {each.text}
          {each.undo && (
            <Button shape="undo" onClick={() => takeBack(each)}>
              {t("Undo")}
            </Button>
          )}
        </p>
      ))}
    </div>
  );
}
