// Creates a site, and leads on to its first steps.

import { goTo, link } from "../center/address";
import { Refusal } from "../center/refusal";
import { send } from "../center/requests";
import { mayManage } from "../center/session";
import type { Caller } from "../center/types";
import { fieldsOf, type Optional, useDraft } from "../forms/binding";
import { Choice, TextField } from "../forms/fields";
import { Form, SideBySide } from "../forms/form";
import { folded } from "../tasks/search";
import { t } from "../texts/translate";
import { Gate } from "../ui/gate";
import { Brand, Card, type Parent } from "../ui/marks";

export const STEPS = { site: t("Site"), team: t("Team"), work: t("Work orders"), policy: t("Policy") };
export type Step = keyof typeof STEPS;

export function Steps({ step, children }: Parent & { step: Step }) {
  const at = Object.keys(STEPS).indexOf(step);
  return (
    <main class="first-run">
      <h1>
        <Brand />
      </h1>
      <ol class="steps">
        {Object.values(STEPS).map((name, index) => (
          <li key={name} class={index < at ? "passed" : undefined} aria-current={index === at ? "step" : undefined}>
            {name}
          </li>
        ))}
      </ol>
      {children}
    </main>
  );
}

const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

export function ZoneField({ bind }: { bind: Optional<string> }) {
  const zones = [...new Set([OWN_ZONE, "UTC", ...Intl.supportedValuesOf("timeZone")])];
  return (
    <Choice
      label={t("Time zone")}
      hint={t("Shifts and all times on the board are in it.")}
      bind={{ value: bind.value ?? "UTC", set: bind.set }}
      choices={zones.map((zone) => [zone, zone.replaceAll("_", " ")])}
    />
  );
}

export function NewSite({ caller, sites }: { caller: Caller; sites: string[] }) {
  const draft = useDraft<{ title?: string; timezone?: string }>({
    title: caller.site ?? undefined,
    timezone: OWN_ZONE,
  });
  if (!mayManage(caller))
    return (
      <Gate title={t("No site yet")}>
        <p>{t("A manager has to set it up first.")}</p>
      </Gate>
    );

  async function create() {
    const site =
      caller.site ??
      (folded(draft.value.title ?? "")
        .match(/[\p{L}\p{N}_]+/gu)
        ?.join("-") ||
        "site");
    if (sites.includes(site)) throw new Refusal(409, t("There is already a site of that name."));
    await send("put", "/sites/{site}", { site }, { body: draft.value });
    goTo({ site, view: "start" }, { replace: true });
    location.reload();
  }
  return (
    <Steps step="site">
      <Card
        title={t("Welcome")}
        about={t(
          "Wrenchtime keeps a maintenance team's schedule right while the day goes wrong. Start with your site.",
        )}
      >
        <Form
          action={t("Continue")}
          submit={create}
          more={
            sites.length > 0 && (
              <a class="button" href={link({ view: null })}>
                {t("Cancel")}
              </a>
            )
          }
        >
          <SideBySide>
            <TextField label={t("Name of the site")} bind={fieldsOf(draft)("title")} required />
            <ZoneField bind={fieldsOf(draft)("timezone")} />
          </SideBySide>
        </Form>
      </Card>
    </Steps>
  );
}
