// Where work orders and alerts are sent, and a test of each.

import { Refusal } from "../center/refusal";
import { post } from "../center/requests";
import { fieldsOf } from "../forms/binding";
import { Check, Checks, TextField } from "../forms/fields";
import { Group, SideBySide } from "../forms/form";
import { useOffice } from "../office/context";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Card, Empty } from "../ui/marks";
import { announce } from "../ui/toasts";
import { EntryList, type EntryOf, type FieldsProps, type Kind } from "./editors";

type Channel = EntryOf<"channels">;

async function sendTest(channel: string) {
  const { delivered, detail } = await post("/sites/{site}/channels/{channel}/test", { channel });
  if (!delivered) throw new Refusal(502, t("The test message did not arrive: {reason}", { reason: detail ?? "" }));
}

export function Channels() {
  const { caller, picture } = useOffice();
  const kind: Kind<Channel> = {
    section: "channels",
    title: t("Channels"),
    about: t("Where work orders and alerts are sent: a webhook, a mail server or a chat."),
    add: t("Add a channel"),
    removal: t("Nothing more is sent to it, and its secret is forgotten."),
    blank: { url: "" },
    headings: [t("Channel"), t("Address"), t("For")],
    nameOf: () => null,
    cells: ({ url, managers, technicians = [] }) => [
      url,
      managers ? t("Managers") : picture.namesOf(technicians) || t("Everybody"),
    ],
    Fields: ChannelFields,
  };
  if (caller.role !== "admin")
    return (
      <Card title={kind.title} about={kind.about}>
        <Empty>{t("Only an administrator can see and change them.")}</Empty>
      </Card>
    );
  return (
    <EntryList
      kind={kind}
      actions={({ id }) => (
        <Button onClick={() => announce(sendTest(id), t("The test message was delivered"))}>{t("Send a test")}</Button>
      )}
    />
  );
}

function ChannelFields({ bind, idField }: FieldsProps<Channel>) {
  const of = fieldsOf(bind);
  const { people } = useOffice().picture;
  return (
    <>
      <SideBySide>
        {idField}
        <TextField
          type="password"
          label={t("Secret")}
          hint={t("It signs a webhook. Left empty, it stays as it is.")}
          bind={of("secret")}
        />
      </SideBySide>
      <TextField
        label={t("Address")}
        hint={t("Such as https://…, mailtos://… or ntfys://…. What shows as *** stays as it is.")}
        bind={of("url")}
        required
      />
      <Check label={t("It is for managers: alerts and decisions, not work orders")} bind={of("managers")} />
      {!bind.value.managers && (
        <Group legend={t("Whose orders")} hint={t("With nobody ticked, everybody's.")}>
          <Checks label={t("Technicians")} bind={of("technicians")} choices={[...people]} />
        </Group>
      )}
    </>
  );
}
