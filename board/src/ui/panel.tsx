// The parts of the panel beside the timeline or the list of tasks.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { number } from "../texts/formats";
import { t } from "../texts/translate";
import { IconButton } from "./controls";
import { Icon, type Shape } from "./icons";
import { Empty, Noted, type Parent } from "./marks";

const MOST_LISTED = 25;

/** It takes the focus when it opens. */
export function Panel({ label, title, onClose, children }: Parent & { label: string; title: string; onClose(): void }) {
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => element.current?.focus({ preventScroll: true }), []);
  return (
    <section ref={element} class="panel" tabIndex={-1} aria-label={label}>
      <header>
        <h2>{title}</h2>
        <IconButton shape="close" label={t("Close")} onClick={onClose} />
      </header>
      {children}
    </section>
  );
}

interface ListingProps<T> {
  title: string;
  items: T[];
  /** How many there are, if `items` is only the first of them. */
  total?: number;
  /** What to say if there are none. Without it, the whole list is left out. */
  otherwise?: string;
  children(item: T): ComponentChildren;
}

export function Listing<T>({ title, items, total = items.length, otherwise, children }: ListingProps<T>) {
  if (!total && !otherwise) return null;
  return (
    <section aria-label={title}>
      <h2>
        {title}
        {total > 0 && <span class="tally">{number(total)}</span>}
      </h2>
      {total ? <ul class="entries">{items.slice(0, MOST_LISTED).map(children)}</ul> : <Empty>{otherwise}</Empty>}
      {total > MOST_LISTED && <Empty>{t("And {count} more.", { count: total - MOST_LISTED })}</Empty>}
    </section>
  );
}

export function Entry({
  shape,
  title,
  note,
  onClick,
}: {
  shape: Shape;
  title: string;
  note?: string;
  onClick?(): void;
}) {
  const content = (
    <>
      <Icon shape={shape} />
      <span>
        <Noted note={note}>
          <b>{title}</b>
        </Noted>
      </span>
    </>
  );
  return onClick ? (
    <li>
      <button type="button" class="entry" onClick={onClick}>
        {content}
      </button>
    </li>
  ) : (
    <li class="entry">{content}</li>
  );
}
