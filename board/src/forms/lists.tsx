// Fields for lists and tables, whose rows can be added and removed.

import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { t } from "../texts/translate";
import { Button, IconButton } from "../ui/controls";
import type { Binding, Optional } from "./binding";
import { Group } from "./form";

interface ListProps<T> {
  legend?: string;
  hint?: string;
  /** The text of the button. */
  add: string;
  blank: NoInfer<T>;
  bind: Optional<T[]>;
  children(row: Binding<T>, index: number): ComponentChildren;
}

export function List<T>({ legend, hint, add, blank, bind, children }: ListProps<T>) {
  const rows = bind.value ?? [];
  // A row keeps its key when one above it goes, and with that what is typed in it.
  const keys = useRef<symbol[]>([]).current;
  while (keys.length < rows.length) keys.push(Symbol());
  function remove(index: number) {
    keys.splice(index, 1);
    bind.set(rows.toSpliced(index, 1));
  }
  const list = (
    <div class="list">
      {rows.map((value, index) => (
        <div key={keys[index]} class="repeated">
          <div class="stack">{children({ value, set: (revised) => bind.set(rows.with(index, revised)) }, index)}</div>
          <IconButton shape="close" label={t("Remove")} onClick={() => remove(index)} />
        </div>
      ))}
      <Button class="text" shape="plus" onClick={() => bind.set([...rows, blank])}>
        {add}
      </Button>
    </div>
  );
  return legend ? (
    <Group legend={legend} hint={hint}>
      {list}
    </Group>
  ) : (
    list
  );
}

interface EntriesProps<T> extends Pick<ListProps<T>, "legend" | "hint" | "add" | "blank"> {
  bind: Optional<Record<string, T>>;
  children(name: Binding<string | undefined>, value: Binding<T>): ComponentChildren;
}

/** Values by name. The rows are kept as a list, so that two may share a name while one is being typed. */
export function Entries<T>({ bind, blank, children, ...list }: EntriesProps<T>) {
  const [rows, setRows] = useState(() => Object.entries(bind.value ?? {}));
  function set(revised: [string, T][] = []) {
    setRows(revised);
    bind.set(Object.fromEntries(revised));
  }
  return (
    <List<[string, T]> {...list} blank={["", blank]} bind={{ value: rows, set }}>
      {({ value: [name, value], set: setRow }) =>
        children(
          { value: name || undefined, set: (other = "") => setRow([other, value]) },
          { value, set: (other) => setRow([name, other]) },
        )
      }
    </List>
  );
}

/** A row's value as a field wants it: emptied, it is `blank` again. */
export const orElse = <T,>(row: Binding<T>, blank: T): Binding<T | undefined> => ({
  value: row.value === blank ? undefined : row.value,
  set: (value) => row.set(value ?? blank),
});
