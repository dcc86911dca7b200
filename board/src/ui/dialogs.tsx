// Dialogs. They are drawn in one place, so that one outlasts the row or the button that opened it.

import { signal } from "@preact/signals";
import { type ComponentChildren, createContext } from "preact";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../texts/translate";
import { IconButton } from "./controls";
import type { Parent } from "./marks";

const opened = signal<{ key: symbol; content: ComponentChildren }[]>([]);
const Closing = createContext(() => {});

/** `content` draws a `Dialog`. */
export function openDialog(content: ComponentChildren) {
  opened.value = [...opened.value, { key: Symbol(), content }];
}

export const useClose = () => useContext(Closing);

export function Dialogs() {
  const close = (key: symbol) => () => {
    opened.value = opened.value.filter((each) => each.key !== key);
  };
  return (
    <>
      {opened.value.map(({ key, content }) => (
        <Closing key={key} value={close(key)}>
          {content}
        </Closing>
      ))}
    </>
  );
}

/** Shows a `dialog` element for as long as its component lasts, and then gives the focus back. */
export function useModal() {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // On a phone the keyboard would cover the form before it has been read.
    if (matchMedia("(pointer: fine)").matches)
      dialog?.querySelector<HTMLElement>("input:not([readonly]), select, textarea")?.focus();
    return () => dialog?.close();
  }, []);
  return ref;
}

export function Dialog({ title, wide, children }: Parent & { title: string; wide?: boolean }) {
  const close = useClose();
  return (
    <dialog ref={useModal()} class={wide ? "wide" : undefined} aria-label={title} onClose={close}>
      <header>
        <h2>{title}</h2>
        <IconButton shape="close" label={t("Close")} onClick={close} />
      </header>
      {children}
    </dialog>
  );
}
