// The technicians: their skills, when they work, and when they do not.

import type { Given } from "../center/types";
import { type Binding, converted, fieldsOf } from "../forms/binding";
import { DurationField } from "../forms/durations";
import { asChoices, NumberField, TextField } from "../forms/fields";
import { Folded, Group, SideBySide } from "../forms/form";
import { Entries, List } from "../forms/lists";
import { MomentField, OFFICE_HOURS, PeriodFields, Periods } from "../forms/times";
import { useOffice } from "../office/context";
import { mean } from "../site/estimates";
import { LevelField } from "../tasks/task-fields";
import { number } from "../texts/formats";
import { t } from "../texts/translate";
import type { EntryOf, FieldsProps, Kind } from "./editors";
import { hoursInWords, OnCallFields, PatternFields, RosterFields } from "./working-hours";

type Technician = EntryOf<"technicians">;

export const TEAM: Kind<Technician> = {
  section: "technicians",
  title: t("Team"),
  about: t("Skills decide who gets which job, and shifts decide when."),
  add: t("Add a technician"),
  removal: t("Their work goes to others."),
  blank: { shifts: [OFFICE_HOURS] },
  headings: [t("Technician"), t("Skills"), t("Shifts")],
  nameOf: ({ name }) => name,
  cells: (technician) => [skillsInWords(technician), hoursInWords(technician)],
  Fields: TechnicianFields,
};

/** An import may give skills as a list of names, or as bare levels. */
export function skillsInWords({ skills = {} }: Technician) {
  if (Array.isArray(skills)) return skills.join(", ");
  return Object.entries(skills)
    .map(([name, skill]) => `${name} ${number(typeof skill === "number" ? skill : (skill.level ?? 2), {})}`)
    .join(", ");
}

function TechnicianFields({ bind, setup, idField }: FieldsProps<Technician>) {
  const of = fieldsOf(bind);
  const shiftTypes = Object.keys(setup.shift_types ?? {});
  return (
    <>
      <SideBySide>
        <TextField label={t("Name")} bind={of("name")} />
        {idField}
      </SideBySide>
      <Entries
        legend={t("Skills")}
        hint={t("A pace of 2 takes twice as long.")}
        add={t("Add a skill")}
        blank={{}}
        bind={of("skills")}
      >
        {(name, skill) => <SkillRow name={name} skill={skill} />}
      </Entries>
      <Group legend={t("Working hours")}>
        <PatternFields bind={bind} shiftTypes={shiftTypes} />
      </Group>
      <Folded summary={t("Single dates, on-call and overtime")}>
        <RosterFields bind={of("roster")} shiftTypes={shiftTypes} />
        <OnCallFields bind={of("on_call")} />
        <DurationField
          work
          label={t("Stays on for")}
          hint={t("Work that would end this soon after their shift is finished, not left.")}
          bind={of("stay_on")}
        />
        <Periods legend={t("Overtime")} add={t("Add overtime")} bind={of("overtime")} />
      </Folded>
      <Folded summary={t("Absences, leave and wishes")}>
        <TimeOffFields bind={bind} />
      </Folded>
      <Folded summary={t("Base, wage and learning")}>
        <SideBySide>
          <TextField label={t("Base")} hint={t("Where their shift begins.")} bind={of("base")} />
          <NumberField label={t("Hourly cost")} bind={of("hourly_cost")} />
        </SideBySide>
        <SideBySide>
          <NumberField
            label={t("Levels gained an hour")}
            bind={fieldsOf(of("learning") as Binding<Given<"Learning">>)("gain")}
          />
          <NumberField
            label={t("Levels lost an idle hour")}
            bind={fieldsOf(of("learning") as Binding<Given<"Learning">>)("loss")}
          />
        </SideBySide>
      </Folded>
    </>
  );
}

function SkillRow({ name, skill }: { name: Binding<string | undefined>; skill: Binding<Given<"Skill">> }) {
  const of = fieldsOf(skill);
  const pace = converted(of("pace"), (estimate) => Number(mean([estimate].flat().map(Number)).toFixed(2)), Number);
  return (
    <div class="side-by-side narrow">
      <TextField label={t("Skill")} bind={name} suggestions={asChoices(useOffice().picture.skills)} required />
      <LevelField bind={of("level")} />
      <NumberField label={t("Pace")} bind={pace} placeholder="1" />
      <MomentField end label={t("Certified until")} bind={of("until")} />
    </div>
  );
}

function TimeOffFields({ bind }: { bind: Binding<Technician> }) {
  const of = fieldsOf(bind);
  return (
    <>
      <Periods legend={t("Fixed absences")} add={t("Add an absence")} bind={of("absences")} openEnded />
      <List
        legend={t("Leave")}
        hint={t("The planner places it between these dates.")}
        add={t("Add leave")}
        blank={{} as Given<"Leave">}
        bind={of("leave")}
      >
        {(leave) => (
          <>
            <SideBySide>
              <TextField label={t("What for")} bind={fieldsOf(leave)("id")} required />
              <DurationField work label={t("Working time")} bind={fieldsOf(leave)("duration")} required />
            </SideBySide>
            <PeriodFields bind={leave} />
          </>
        )}
      </List>
      <List
        legend={t("Wishes")}
        hint={t("The planner grants them if it can.")}
        add={t("Add a wish")}
        blank={{ choices: [{}] } as Given<"Wish">}
        bind={of("wishes")}
      >
        {(wish) => (
          <>
            <TextField label={t("What for")} bind={fieldsOf(wish)("id")} required />
            <Periods legend={t("Choices, the best first")} add={t("Add a choice")} bind={fieldsOf(wish)("choices")} />
          </>
        )}
      </List>
    </>
  );
}
