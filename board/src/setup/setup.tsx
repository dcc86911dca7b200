// The view in which a manager sets up everything that a site file can say, and uploads newer files.

import type { ComponentChildren } from "preact";
import { address, link } from "../center/address";
import { useAnswer } from "../center/use-answer";
import { useOffice } from "../office/context";
import { t } from "../texts/translate";
import type { Parent } from "../ui/marks";
import { Answered } from "../ui/refusals";
import { ASSETS } from "./assets";
import { Channels } from "./channels";
import { EntryList } from "./editors";
import { Imports } from "./imports";
import { Parts } from "./parts";
import { People } from "./people";
import { PolicyCard } from "./policy";
import { EQUIPMENT, PROJECTS, Travel } from "./resources";
import { Routines } from "./routines";
import { type Setup, SetupContext } from "./saving";
import { SiteCard } from "./site";
import { TEAM } from "./team";
import { Calendar } from "./working-hours";

const PARTS: [name: string, label: string, draw: () => ComponentChildren][] = [
  ["team", t("Team"), () => <EntryList kind={TEAM} />],
  ["calendar", t("Shifts and holidays"), () => <Calendar />],
  ["assets", t("Assets"), () => <EntryList kind={ASSETS} />],
  ["routines", t("Routines"), () => <Routines />],
  ["parts", t("Parts"), () => <Parts />],
  ["equipment", t("Equipment"), () => <EntryList kind={EQUIPMENT} />],
  ["projects", t("Projects"), () => <EntryList kind={PROJECTS} />],
  ["travel", t("Travel"), () => <Travel />],
  ["import", t("Import"), () => <Imports />],
  ["people", t("Personal links"), () => <People />],
  ["channels", t("Channels"), () => <Channels />],
  ["policy", t("Policy"), () => <PolicyCard />],
  ["site", t("Site"), () => <SiteCard />],
];

export function WithSetup({ children }: Parent) {
  const asked = useAnswer("/sites/{site}/setup", {}, useOffice().picture);
  return (
    <Answered asked={asked}>
      {(setup) => <SetupContext value={{ setup: setup as Setup, reload: asked.askAgain }}>{children}</SetupContext>}
    </Answered>
  );
}

export function SetupView() {
  const [shown, , draw] = PARTS.find(([name]) => name === address.value.part) ?? PARTS[0] ?? [];
  return (
    <div class="page setup">
      <nav aria-label={t("Setup")}>
        {PARTS.map(([name, label]) => (
          <a key={name} href={link({ part: name })} aria-current={name === shown ? "page" : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <div class="stack">
        <WithSetup>
          <div key={shown} class="stack">
            {draw?.()}
          </div>
        </WithSetup>
      </div>
    </div>
  );
}
