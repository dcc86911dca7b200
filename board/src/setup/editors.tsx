// The two kinds of editor that Setup is made of: for a list of entries with ids, and for whole sections.

import type { ComponentChildren, ComponentType } from "preact";
import { useState } from "preact/hooks";
import { type Binding, fieldsOf, useDraft } from "../forms/binding";
import { merged, same } from "../forms/changes";
import { TextField } from "../forms/fields";
import { confirmFirst, Form, FormDialog } from "../forms/form";
import { folded } from "../tasks/search";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { openDialog, useClose } from "../ui/dialogs";
import { Card, Empty, Noted, Row, Table } from "../ui/marks";
import { toast } from "../ui/toasts";
import { type Setup, saveSetup, useSetup, withEntry } from "./saving";

const MOST_ROWS = 100;
const WORTH_A_FILTER = 15;

type ListName = "technicians" | "assets" | "routines" | "parts" | "equipment" | "projects" | "channels";
export type EntryOf<Name extends ListName> = NonNullable<Setup[Name]>[number];

export interface FieldsProps<T> {
  bind: Binding<T>;
  setup: Setup;
  /** The field for its id, which cannot be changed once it is saved. */
  idField: ComponentChildren;
}

export interface Kind<T> {
  section: ListName;
  title: string;
  about: string;
  add: string;
  /** What happens if one is removed. */
  removal: string;
  blank: Omit<T, "id">;
  headings: string[];
  nameOf(entry: T): string | null | undefined;
  cells(entry: T, setup: Setup): ComponentChildren[];
  Fields: ComponentType<FieldsProps<T>>;
  /** In the order in which they are listed, each with its depth in a tree. */
  arranged?(entries: T[]): [T, number][];
}

export function EntryList<T extends { id: string }>({
  kind,
  actions,
}: {
  kind: Kind<T>;
  actions?(entry: T): ComponentChildren;
}) {
  const { setup, reload } = useSetup();
  const [words, setWords] = useState("");
  const entries = (setup[kind.section] ?? []) as unknown as T[];
  const all = kind.arranged?.(entries) ?? entries.map((each): [T, number] => [each, 0]);
  const shown = all.filter(([each]) => folded(`${each.id} ${kind.nameOf(each) ?? ""}`).includes(folded(words.trim())));
  const edit = (opened?: T) => () =>
    openDialog(<EntryForm kind={kind} opened={opened} setup={setup} onSaved={reload} />);

  function row([entry, depth]: [T, number]) {
    const name = kind.nameOf(entry) || entry.id;
    const heading = (
      <div class={depth ? "child" : undefined} style={{ "--depth": String(depth) }}>
        <Noted note={name !== entry.id && entry.id}>{name}</Noted>
      </div>
    );
    const buttons = (
      <div class="actions">
        {actions?.(entry)}
        <Button aria-label={t("Edit {name}", { name })} onClick={edit(entry)}>
          {t("Edit")}
        </Button>
      </div>
    );
    return <Row key={entry.id} heading={heading} cells={[...kind.cells(entry, setup), buttons]} />;
  }
  return (
    <Card title={kind.title} about={kind.about}>
      <div class="actions">
        <Button shape="plus" onClick={edit()}>
          {kind.add}
        </Button>
        {(entries.length > WORTH_A_FILTER || words) && (
          <input
            type="search"
            aria-label={t("Search")}
            placeholder={t("Search")}
            value={words}
            onInput={(event) => setWords(event.currentTarget.value)}
          />
        )}
      </div>
      {shown.length ? (
        <Table kind="entries-table" headings={[...kind.headings, ""]}>
          {shown.slice(0, MOST_ROWS).map(row)}
        </Table>
      ) : (
        <Empty>{t("There are none.")}</Empty>
      )}
      {shown.length > MOST_ROWS && <Empty>{t("And {count} more.", { count: shown.length - MOST_ROWS })}</Empty>}
    </Card>
  );
}

function EntryForm<T extends { id: string }>({
  kind,
  opened,
  setup,
  onSaved,
}: {
  kind: Kind<T>;
  opened?: T;
  setup: Setup;
  onSaved(): void;
}) {
  const draft = useDraft(opened ?? (kind.blank as T));
  const close = useClose();
  const name = opened ? kind.nameOf(opened) || opened.id : "";

  async function store(before: T | undefined, after: T | undefined) {
    await saveSetup((latest) => ({
      [kind.section]: withEntry((latest[kind.section] ?? []) as unknown as T[], before, after),
    }));
    onSaved();
  }
  async function submit() {
    if (same(opened, draft.value)) return;
    await store(opened, draft.value);
    toast(t("{name} is saved", { name: kind.nameOf(draft.value) || draft.value.id }));
  }
  async function remove() {
    await store(opened, undefined);
    toast(t("{name} is removed", { name }));
    close();
  }
  const removing = opened && (
    <Button
      class="danger"
      onClick={() => confirmFirst(t("Remove {name}?", { name }), kind.removal, t("Remove"), remove)}
    >
      {t("Remove")}
    </Button>
  );
  const idField = (
    <TextField label={t("Id")} bind={fieldsOf<{ id: string }>(draft)("id")} required readOnly={Boolean(opened)} />
  );
  return (
    <FormDialog
      title={opened ? t("Edit {name}", { name }) : kind.add}
      action={t("Save")}
      submit={submit}
      more={removing}
      wide
    >
      <kind.Fields bind={draft} setup={setup} idField={idField} />
    </FormDialog>
  );
}

interface SectionsProps {
  sections: (keyof Setup)[];
  action?: string;
  onSaved?(): void;
  children(bind: Binding<Setup>): ComponentChildren;
}

/** It follows a colleague's changes until the user makes one of their own, and from then on keeps what is typed. */
export function SectionsForm({ sections, action = t("Save"), onSaved, children }: SectionsProps) {
  const { setup, reload } = useSetup();
  const own = (whole: Setup): Setup => Object.fromEntries(sections.map((name) => [name, whole[name]]));
  const [edit, setEdit] = useState<{ opened: Setup; mine: Setup; saved?: Setup }>();
  const editing = edit && (!edit.saved || edit.saved === setup) ? edit : undefined;
  const opened = editing?.opened ?? own(setup);
  const [discards, setDiscards] = useState(0);
  function discard() {
    setEdit(undefined);
    setDiscards(discards + 1);
  }

  async function submit() {
    if (editing) {
      await saveSetup((latest) => merged(opened, editing.mine, own(latest)));
      setEdit({ opened: editing.mine, mine: editing.mine, saved: setup });
      reload();
      toast(t("Saved"));
    }
    onSaved?.();
  }
  return (
    <Form
      key={JSON.stringify([opened, discards])}
      action={action}
      submit={submit}
      cancel={editing && !editing.saved ? discard : undefined}
    >
      {children({ value: editing?.mine ?? opened, set: (mine) => setEdit({ opened, mine }) })}
    </Form>
  );
}
