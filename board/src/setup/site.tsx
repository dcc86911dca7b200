// The site itself: its name and zone, and deleting it.

import { goTo, link } from "../center/address";
import { Refusal } from "../center/refusal";
import { download, open, send } from "../center/requests";
import { fieldsOf, useDraft } from "../forms/binding";
import { TextField } from "../forms/fields";
import { FormDialog, SideBySide } from "../forms/form";
import { useOffice } from "../office/context";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { openDialog } from "../ui/dialogs";
import { Card } from "../ui/marks";
import { announce } from "../ui/toasts";
import { SectionsForm } from "./editors";
import { ZoneField } from "./new-site";

export function SiteCard() {
  const { caller, site, title } = useOffice();
  return (
    <>
      <Card
        title={t("Name and zone")}
        about={t("With another zone, shifts keep their hours on the wall clock, and dated times keep their instant.")}
      >
        <SectionsForm sections={["title", "timezone"]} onSaved={() => location.reload()}>
          {(bind) => (
            <SideBySide>
              <TextField
                label={t("Name of the site")}
                bind={fieldsOf(bind)("title")}
                placeholder={site}
                required={title !== site}
              />
              <ZoneField bind={fieldsOf(bind)("timezone")} />
            </SideBySide>
          )}
        </SectionsForm>
      </Card>
      <Card title={t("The whole site")}>
        <div class="actions">
          <Button onClick={() => announce(download(open("get", "/sites/{site}", {}), `${site}.json`))}>
            {t("Download it as a file")}
          </Button>
          {!caller.site && (
            <a class="button" href={link({ view: "new", part: null })}>
              {t("Add another site")}
            </a>
          )}
          {caller.role === "admin" && (
            <Button class="danger" onClick={() => openDialog(<DeleteForm />)}>
              {t("Delete the site")}
            </Button>
          )}
        </div>
      </Card>
    </>
  );
}

function DeleteForm() {
  const { site, title } = useOffice();
  const typed = useDraft<string | undefined>(undefined);
  async function submit() {
    if (typed.value !== title) throw new Refusal(400, t("That is not its name."));
    await send("delete", "/sites/{site}", { confirm: site });
    goTo({ site: null, view: null, part: null }, { replace: true });
    location.reload();
  }
  return (
    <FormDialog title={t("Delete {name}?", { name: title })} action={t("Delete the site")} submit={submit} dangerous>
      <p>{t("Its team, its tasks and all their history go for good.")}</p>
      <TextField label={t("Type its name to confirm")} bind={typed} required />
    </FormDialog>
  );
}
