// Personal links: making one, showing it as a QR code, and revoking it.

import { encode } from "uqr";
import { post, send } from "../center/requests";
import type { Shown } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { fieldsOf, useDraft } from "../forms/binding";
import { Choice, Field, TextField } from "../forms/fields";
import { confirmFirst, FormDialog } from "../forms/form";
import { useOffice } from "../office/context";
import { minuteOf } from "../site/clock";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Dialog, openDialog } from "../ui/dialogs";
import { Card, Empty, Row, Table } from "../ui/marks";
import { Answered } from "../ui/refusals";
import { toast } from "../ui/toasts";

type Role = Shown<"Caller">["role"];

const ROLES: Record<Role, string> = {
  technician: t("Technician"),
  viewer: t("Viewer or wall screen"),
  manager: t("Manager"),
  publisher: t("System that reports events"),
  admin: t("Administrator"),
};
const LIFETIMES = [
  ["1d", t("A day")],
  ["30d", t("30 days")],
  ["365d", t("A year")],
] as const;

export function People() {
  const { picture } = useOffice();
  const asked = useAnswer("/sites/{site}/tokens", {});
  const open = useAnswer("/sign-in", {}).answer?.tokens === false;
  const date = (time: string | null) => time && picture.clock.date(minuteOf(time));

  function revoke(token: string, name: string) {
    confirmFirst(
      t("Revoke the link of {name}?", { name }),
      t("It stops working within seconds, on every device."),
      t("Revoke"),
      async () => {
        await send("delete", "/sites/{site}/tokens/{token}", { token });
        toast(t("The link is revoked"));
        asked.askAgain();
      },
    );
  }
  return (
    <Card
      title={t("Personal links")}
      about={t("A link signs its holder in. A technician's opens their own jobs on their phone.")}
    >
      {open ? (
        <Empty>
          {t(
            "This center is open only on its own computer, and asks nobody to sign in. Links work once an administrator has given it an admin token.",
          )}
        </Empty>
      ) : (
        <>
          <div class="actions">
            <Button shape="plus" onClick={() => openDialog(<LinkForm onMade={asked.askAgain} />)}>
              {t("Create a link")}
            </Button>
          </div>
          <Answered asked={asked}>
            {({ tokens }) =>
              tokens.length === 0 ? (
                <Empty>{t("There are none.")}</Empty>
              ) : (
                <Table kind="entries-table" headings={[t("For"), t("Role"), t("Created"), t("Until"), ""]}>
                  {tokens.map(({ id, name, role, technician, created, expires }) => {
                    const who = technician ? picture.nameOf(technician) : (name ?? id);
                    const button = (
                      <Button
                        aria-label={t("Revoke the link of {name}?", { name: who })}
                        onClick={() => revoke(id, who)}
                      >
                        {t("Revoke")}
                      </Button>
                    );
                    return (
                      <Row
                        key={id}
                        heading={who}
                        cells={[ROLES[role], date(created), date(expires), <div class="actions">{button}</div>]}
                      />
                    );
                  })}
                </Table>
              )
            }
          </Answered>
        </>
      )}
    </Card>
  );
}

function LinkForm({ onMade }: { onMade(): void }) {
  const { caller, picture } = useOffice();
  const draft = useDraft<{ role: Role; technician?: string; name?: string; expires_in?: string }>({
    role: "technician",
  });
  const of = fieldsOf(draft);
  const forTechnician = draft.value.role === "technician";
  const roles: Role[] =
    caller.role === "admin" ? ["technician", "viewer", "manager", "publisher"] : ["technician", "viewer"];
  async function submit() {
    const { technician = "", name = "", ...rest } = draft.value;
    const who = forTechnician ? picture.nameOf(technician) : name;
    const { token } = await post(
      "/sites/{site}/tokens",
      {},
      { ...rest, name: who, ...(forTechnician && { technician }) },
    );
    onMade();
    openDialog(<NewLink name={who} token={token} forSystem={rest.role === "publisher"} />);
  }
  return (
    <FormDialog title={t("Create a link")} action={t("Create")} submit={submit}>
      <Choice label={t("Role")} bind={of("role")} choices={roles.map((role) => [role, ROLES[role]])} />
      {forTechnician ? (
        <Choice label={t("For")} bind={of("technician")} choices={[...picture.people]} otherwise="" required />
      ) : (
        <TextField label={t("Name")} bind={of("name")} required />
      )}
      <Choice
        label={t("Valid for")}
        bind={of("expires_in")}
        choices={[...LIFETIMES]}
        otherwise={t("Until it is revoked")}
      />
    </FormDialog>
  );
}

function NewLink({ name, token, forSystem }: { name: string; token: string; forSystem: boolean }) {
  const link = new URL(`#${new URLSearchParams({ token })}`, location.href).href;
  const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  const text = forSystem ? token : link;
  return (
    <Dialog title={t("Link for {name}", { name })}>
      <div class="stack">
        {!forSystem && <QrCode text={link} />}
        <Field
          label={forSystem ? t("Token") : t("Link")}
          hint={t("It is shown only now. Whoever has it is signed in.")}
        >
          <input readOnly value={text} onFocus={(event) => event.currentTarget.select()} />
        </Field>
        {local && !forSystem && (
          <p class="caution">
            {t(
              "This address works only on this computer. For a phone, open the board by the name that the plant's network knows, and create the link there.",
            )}
          </p>
        )}
        {navigator.clipboard && (
          <div class="actions">
            <Button onClick={() => navigator.clipboard.writeText(text).then(() => toast(t("Copied")))}>
              {t("Copy")}
            </Button>
          </div>
        )}
      </div>
    </Dialog>
  );
}

function QrCode({ text }: { text: string }) {
  const { data, size } = encode(text, { ecc: "M", border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={t("QR code of the link")}>
      <path d={squares.join("")} />
    </svg>
  );
}
