// The fields of a task, for every form that has one: a report, an edit, a routine, or an asset's usual repair.

import type { Given, Link } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { type Binding, converted, fieldsOf, inPercent, type Optional } from "../forms/binding";
import { DurationField, EstimateFields } from "../forms/durations";
import { asChoices, Check, Choice, type Choices, NotesField, NumberField, TextField } from "../forms/fields";
import { Folded, SideBySide } from "../forms/form";
import { Entries, List, orElse } from "../forms/lists";
import { useOffice } from "../office/context";
import { LEVELS, taskOfLink, titleOf } from "../site/tasks";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import type { Parent } from "../ui/marks";
import { AssetInput } from "./asset-input";

export type TaskFields = Given<"TaskFields">;

export const LEVEL_CHOICES: Choices<number> = [1, 2, 3].map((level) => [level, `${level} · ${LEVELS[level]}`]);

export function AssetField(props: { label?: string; bind: Optional<string>; required?: boolean }) {
  return <AssetInput {...props} assets={useAnswer("/sites/{site}/asset-names", {}).answer?.assets ?? []} />;
}

export function SkillField({
  bind,
  otherwise,
  required,
}: {
  bind: Optional<string>;
  otherwise: string;
  required?: boolean;
}) {
  return (
    <Choice
      label={t("Skill")}
      bind={bind}
      choices={asChoices(useOffice().picture.skills)}
      otherwise={otherwise}
      required={required}
    />
  );
}

export const LevelField = ({ bind }: { bind: Optional<number> }) => (
  <Choice label={t("Level")} bind={{ value: bind.value ?? 2, set: bind.set }} choices={LEVEL_CHOICES} />
);

/** Who is needed, and for how long. */
export function WorkFields({ bind, required }: { bind: Binding<TaskFields>; required?: boolean }) {
  const of = fieldsOf(bind);
  const mixed = Boolean(bind.value.needs?.length);
  return (
    <>
      <EstimateFields bind={of("duration")} required={required} />
      <div class="side-by-side narrow">
        {!mixed && <SkillField bind={of("skill")} otherwise={t("Any")} />}
        {!mixed && bind.value.skill && <LevelField bind={of("level")} />}
        <NumberField label={t("Crew size")} bind={of("crew")} placeholder={mixed ? t("As needed") : "1"} whole />
      </div>
      <List add={t("Add a skill to a mixed crew")} blank={{ skill: "" }} bind={of("needs")}>
        {(need) => (
          <div class="side-by-side narrow">
            <SkillField bind={fieldsOf(need)("skill")} otherwise="" required />
            <LevelField bind={fieldsOf(need)("level")} />
            <NumberField label={t("How many")} bind={fieldsOf(need)("count")} placeholder="1" whole />
          </div>
        )}
      </List>
      <NotesField label={t("Notes for the technician")} bind={of("notes")} />
    </>
  );
}

const KINDS = [
  ["preventive", t("Preventive")],
  ["planned", t("Planned repair")],
  ["emergency", t("Breakdown")],
] as const;

export function KindField({ bind }: { bind: Binding<TaskFields> }) {
  const { kind, urgency = "emergency" } = bind.value;
  const set = (chosen?: (typeof KINDS)[number][0]) => {
    const { urgency: _, ...rest } = bind.value;
    bind.set(chosen === "preventive" ? { ...rest, kind: chosen } : { ...rest, kind: "corrective", urgency: chosen });
  };
  return (
    <Choice
      label={t("Kind")}
      bind={{ value: kind === "corrective" ? urgency : "preventive", set }}
      choices={[...KINDS]}
    />
  );
}

const SPLITS = [
  ["any", t("At any time")],
  ["breaks", t("Only for breaks")],
  ["never", t("Never")],
] as const;

/** All that most tasks leave as it is. */
export function RareFields({ bind, self, children }: Parent & { bind: Binding<TaskFields>; self?: string }) {
  const of = fieldsOf(bind);
  const setup = useAnswer("/sites/{site}/setup", {}).answer as Given<"Site"> | undefined;
  const named = (entries: { id: string; name?: string | null; title?: string | null }[] = []): Choices<string> =>
    entries.map(({ id, name, title }) => [id, name ?? title ?? id]);
  return (
    <>
      <Folded summary={t("Parts, equipment and order")}>
        <Amounts legend={t("Parts")} add={t("Add a part")} bind={of("parts")} choices={named(setup?.parts)} />
        <Amounts
          legend={t("Equipment")}
          add={t("Add equipment")}
          bind={of("equipment")}
          choices={named(setup?.equipment)}
        />
        <Predecessors bind={of("after") as Optional<Link[]>} self={self} />
        <SideBySide>
          <TextField
            label={t("Work order")}
            hint={t("Operations with the same one belong together.")}
            bind={of("work_order")}
          />
          <Choice label={t("Project")} bind={of("project")} choices={named(setup?.projects)} otherwise={t("None")} />
        </SideBySide>
      </Folded>
      <Folded summary={t("Ways to do it")}>
        <List
          legend={t("Modes")}
          hint={t("The planner picks one. What a mode leaves empty is as above.")}
          add={t("Add a mode")}
          blank={{}}
          bind={of("modes")}
        >
          {(mode) => <ModeFields bind={mode} equipment={named(setup?.equipment)} />}
        </List>
        <div class="checks">
          <Check label={t("In a mixed crew, each member covers only one skill")} bind={of("one_skill_each")} />
          <Check label={t("With no crew, its start and end have to be reported")} bind={of("confirm")} />
        </div>
      </Folded>
      <Folded summary={t("Priority, place and pauses")}>
        {children}
        <SideBySide>
          <NumberField
            label={t("Weight")}
            hint={t("What each minute late costs.")}
            bind={of("weight")}
            placeholder={t("The asset's")}
          />
          <TextField label={t("Location")} bind={of("location")} placeholder={t("The asset's")} />
        </SideBySide>
        <SideBySide>
          <Choice label={t("May pause")} bind={of("split")} choices={[...SPLITS]} />
          <DurationField
            work
            label={t("Handover takes")}
            hint={t("With none, the same crew finishes it.")}
            bind={of("handover")}
          />
        </SideBySide>
        <div class="checks">
          <Check label={t("The asset stands still for it")} bind={of("stops_asset")} usual />
          <Check label={t("It needs access to the asset")} bind={of("needs_access")} usual />
          <Check label={t("Urgent work may interrupt it")} bind={of("interruptible")} />
        </div>
        <WebLinks bind={of("links")} />
      </Folded>
    </>
  );
}

function ModeFields({ bind, equipment }: { bind: Binding<Given<"Mode">>; equipment: Choices<string> }) {
  const of = fieldsOf(bind);
  return (
    <>
      <div class="side-by-side narrow">
        <TextField label={t("Name")} bind={of("name")} />
        <SkillField bind={of("skill")} otherwise="" />
        <NumberField label={t("Crew size")} bind={of("crew")} whole />
      </div>
      <EstimateFields bind={of("duration")} />
      <Amounts legend={t("Equipment")} add={t("Add equipment")} bind={of("equipment")} choices={equipment} />
    </>
  );
}

function Amounts({
  choices,
  ...list
}: {
  legend: string;
  add: string;
  bind: Optional<Record<string, number>>;
  choices: Choices<string>;
}) {
  return (
    <Entries {...list} blank={1}>
      {(name, amount) => (
        <SideBySide>
          <Choice label={t("Which")} bind={name} choices={choices} otherwise="" required />
          <NumberField label={t("How many")} bind={orElse(amount, 0)} required />
        </SideBySide>
      )}
    </Entries>
  );
}

function Predecessors({ bind, self }: { bind: Optional<Link[]>; self?: string }) {
  const { tasks } = useOffice().picture;
  const others = (): Choices<string> =>
    [...tasks.values()]
      .filter(({ id }) => id !== self)
      .map((task) => [task.id, dotted(titleOf(task), task.title && task.id)]);
  return (
    <List legend={t("After")} add={t("Add a task that comes first")} blank="" bind={bind}>
      {({ value, set }) => {
        const link = typeof value === "string" ? { task: value } : value;
        return (
          <>
            <Choice
              label={t("Task")}
              bind={{ value: taskOfLink(value) || undefined, set: (task = "") => set({ ...link, task }) }}
              choices={others()}
              otherwise=""
              required
            />
            <SideBySide>
              <NumberField
                label={t("Once it is so far, in %")}
                bind={inPercent(fieldsOf({ value: link, set })("done"))}
                placeholder="100"
                max={100}
              />
              <Check label={t("By the same crew")} bind={fieldsOf({ value: link, set })("same_crew")} />
            </SideBySide>
          </>
        );
      }}
    </List>
  );
}

/** A link that has a label stays as it is, unless it is removed. */
function WebLinks({ bind }: { bind: Optional<unknown> }) {
  return (
    <List<unknown>
      legend={t("Links")}
      add={t("Add a link")}
      blank=""
      bind={converted(
        bind,
        (links) => [links].flat(),
        (links) => links,
      )}
    >
      {({ value, set }) =>
        typeof value === "string" ? (
          <TextField
            label={t("Address")}
            bind={{ value: value || undefined, set: (text = "") => set(text) }}
            required
          />
        ) : (
          <p>{Object.values(value ?? {}).join(" · ")}</p>
        )
      }
    </List>
  );
}
