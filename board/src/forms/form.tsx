// A form that is refused says why and keeps what was typed.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { type Refusal, refusalOf } from "../center/refusal";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Dialog, openDialog, useClose } from "../ui/dialogs";
import type { Parent } from "../ui/marks";
import { Refused } from "../ui/refusals";

interface Props extends Parent {
  action: string;
  submit(): unknown;
  cancel?(): void;
  /** Other buttons. */
  more?: ComponentChildren;
  dangerous?: boolean;
}

export function Form({ action, submit, cancel, more, dangerous, children }: Props) {
  const [busy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState<Refusal>();

  async function onSubmit(event: Event) {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    setRefusal(undefined);
    try {
      await submit();
    } catch (error) {
      setRefusal(refusalOf(error));
    }
    setBusy(false);
  }
  // The browser cannot point at a field that is folded away.
  const unfold = ({ target }: Event) => (target as Element).closest("details")?.setAttribute("open", "");

  return (
    <form aria-busy={busy} onSubmit={onSubmit} onInvalidCapture={unfold} onInput={() => setRefusal(undefined)}>
      {children}
      <footer>
        <Refused refusal={refusal} />
        <div class="actions">
          {more}
          {cancel && <Button onClick={cancel}>{t("Cancel")}</Button>}
          <button type="submit" class={dangerous ? "primary dangerous" : "primary"}>
            {action}
          </button>
        </div>
      </footer>
    </form>
  );
}

/** It closes once `submit` has succeeded. */
export function FormDialog({ title, wide, submit, ...form }: Props & { title: string; wide?: boolean }) {
  const close = useClose();
  async function submitAndClose() {
    await submit();
    close();
  }
  return (
    <Dialog title={title} wide={wide}>
      <Form {...form} cancel={close} submit={submitAndClose} />
    </Dialog>
  );
}

/** Asks before something that cannot be taken back. */
export function confirmFirst(question: string, consequence: string, action: string, submit: () => unknown) {
  openDialog(
    <FormDialog title={question} action={action} submit={submit} dangerous>
      <p>{consequence}</p>
    </FormDialog>,
  );
}

export const SideBySide = ({ children }: Parent) => <div class="side-by-side">{children}</div>;

export function Group({ legend, hint, children }: Parent & { legend: string; hint?: string }) {
  return (
    <fieldset class="group">
      <legend>{legend}</legend>
      {children}
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}

/** Fields that most users never need. */
export function Folded({ summary, children }: Parent & { summary: string }) {
  return (
    <details class="folded">
      <summary>{summary}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}
