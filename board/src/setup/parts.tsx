// Spare parts: what is on the shelf, what is on its way, and what open work needs.

import { report } from "../center/events";
import type { Given } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { fieldsOf, useDraft } from "../forms/binding";
import { Choice, NumberField, TextField } from "../forms/fields";
import { FormDialog, SideBySide } from "../forms/form";
import { List } from "../forms/lists";
import { MomentField } from "../forms/times";
import { useOffice } from "../office/context";
import { number } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { openDialog } from "../ui/dialogs";
import { Badge } from "../ui/marks";
import { toast } from "../ui/toasts";
import { EntryList, type EntryOf, type FieldsProps, type Kind } from "./editors";

type Part = EntryOf<"parts">;

export function Parts() {
  const shelf = useAnswer("/sites/{site}/parts", {}, useOffice().picture).answer?.parts ?? [];
  const stockOf = new Map(shelf.map((each) => [each.id, each]));
  const kind: Kind<Part> = {
    section: "parts",
    title: t("Parts"),
    about: t("Stock goes to the most urgent work first. Other work waits for a delivery."),
    add: t("Add a part"),
    removal: t("Work that needs it is held."),
    blank: {},
    headings: [t("Part"), t("In stock"), t("Needed")],
    nameOf: ({ name }) => name,
    cells({ id }) {
      const { stock = 0, needed = 0 } = stockOf.get(id) ?? {};
      return [
        stockOf.has(id) && number(stock, {}),
        needed > stock ? (
          <Badge kind="late" shape="late">
            {number(needed, {})}
          </Badge>
        ) : (
          stockOf.has(id) && number(needed, {})
        ),
      ];
    },
    Fields: PartFields,
  };
  return (
    <EntryList
      kind={kind}
      actions={(part) => <Button onClick={() => openDialog(<StockForm part={part} />)}>{t("Book stock")}</Button>}
    />
  );
}

function PartFields({ bind, setup, idField }: FieldsProps<Part>) {
  const of = fieldsOf(bind);
  const isNew = !setup.parts?.some(({ id }) => id === bind.value.id);
  return (
    <>
      <SideBySide>
        <TextField label={t("Name")} bind={of("name")} />
        {idField}
      </SideBySide>
      {isNew && <NumberField label={t("In stock")} bind={of("stock")} placeholder="0" />}
      <List
        legend={t("Deliveries")}
        add={t("Add a delivery")}
        blank={{ quantity: 1 } as Given<"Delivery">}
        bind={of("deliveries")}
      >
        {(row) => (
          <SideBySide>
            <MomentField label={t("Expected")} bind={fieldsOf(row)("at")} required />
            <NumberField label={t("How many")} bind={fieldsOf(row)("quantity")} required />
          </SideBySide>
        )}
      </List>
    </>
  );
}

function StockForm({ part: { id, name } }: { part: Part }) {
  const what = useDraft<"received" | "counted" | undefined>("received");
  const amount = useDraft<number | undefined>(undefined);
  async function submit() {
    await (what.value === "counted"
      ? report("part.counted", { part: id, stock: amount.value })
      : report("part.received", { part: id, quantity: amount.value }));
    toast(t("Saved"));
  }
  return (
    <FormDialog title={t("Stock of {name}", { name: name ?? id })} action={t("Save")} submit={submit}>
      <SideBySide>
        <Choice
          label={t("What happened")}
          bind={what}
          choices={[
            ["received", t("A delivery came")],
            ["counted", t("The shelf was counted")],
          ]}
        />
        <NumberField label={t("How many")} bind={amount} required />
      </SideBySide>
    </FormDialog>
  );
}
