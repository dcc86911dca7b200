// Equipment, projects, and the time that it takes to get from place to place.

import type { Given } from "../center/types";
import { fieldsOf } from "../forms/binding";
import { DurationField } from "../forms/durations";
import { asChoices, NumberField, TextField } from "../forms/fields";
import { SideBySide } from "../forms/form";
import { List } from "../forms/lists";
import { MomentField } from "../forms/times";
import { dateInWords } from "../site/clock";
import { t } from "../texts/translate";
import { Card, Empty } from "../ui/marks";
import { type EntryOf, type Kind, SectionsForm } from "./editors";
import { useSetup } from "./saving";

const MOST_JOURNEYS = 500;

export const EQUIPMENT: Kind<EntryOf<"equipment">> = {
  section: "equipment",
  title: t("Equipment"),
  about: t("What a task holds from its start to its finish, such as a crane."),
  add: t("Add equipment"),
  removal: t("Work that needs it cannot be planned."),
  blank: {},
  headings: [t("Equipment"), t("How many")],
  nameOf: () => null,
  cells: ({ units = 1 }) => [units],
  Fields: ({ bind, idField }) => (
    <SideBySide>
      {idField}
      <NumberField label={t("How many")} bind={fieldsOf(bind)("units")} placeholder="1" whole />
    </SideBySide>
  ),
};

export const PROJECTS: Kind<EntryOf<"projects">> = {
  section: "projects",
  title: t("Projects"),
  about: t("A project's dates bind each of its tasks."),
  add: t("Add a project"),
  removal: t("Its tasks stay."),
  blank: {},
  headings: [t("Project"), t("Due")],
  nameOf: ({ title }) => title,
  cells: ({ due }) => [typeof due === "string" && dateInWords(due, { end: true })],
  Fields: ({ bind, idField }) => (
    <>
      <SideBySide>
        <TextField label={t("Title")} bind={fieldsOf(bind)("title")} />
        {idField}
      </SideBySide>
      <SideBySide>
        <MomentField label={t("Not before")} bind={fieldsOf(bind)("release")} />
        <MomentField end label={t("Due")} bind={fieldsOf(bind)("due")} />
      </SideBySide>
    </>
  ),
};

export function Travel() {
  const { assets = [], technicians = [], travel = [] } = useSetup().setup;
  const named = [...assets.map((each) => each.location), ...technicians.map((each) => each.base)];
  const places = asChoices([...new Set(named.flatMap((place) => place ?? []))].sort());
  return (
    <Card title={t("Travel")} about={t("A journey takes as long both ways, unless both are given.")}>
      {travel.length > MOST_JOURNEYS ? (
        <Empty>{t("There are too many journeys to edit here.")}</Empty>
      ) : (
        <SectionsForm sections={["travel"]}>
          {(bind) => (
            <List add={t("Add a journey")} blank={{} as Given<"Leg">} bind={fieldsOf(bind)("travel")}>
              {(leg) => (
                <div class="side-by-side narrow">
                  <TextField label={t("From")} bind={fieldsOf(leg)("from")} suggestions={places} required />
                  <TextField label={t("To")} bind={fieldsOf(leg)("to")} suggestions={places} required />
                  <DurationField work label={t("Takes")} bind={fieldsOf(leg)("minutes")} required />
                </div>
              )}
            </List>
          )}
        </SectionsForm>
      )}
    </Card>
  );
}
