// A site's policy: who approves plans, and how readily people are disturbed.

import type { Given } from "../center/types";
import { fieldsOf, type Optional } from "../forms/binding";
import { DurationField } from "../forms/durations";
import { Check, Choice, type Choices, NumberField } from "../forms/fields";
import { Folded, SideBySide } from "../forms/form";
import { Entries } from "../forms/lists";
import { t } from "../texts/translate";
import { Card } from "../ui/marks";
import { SectionsForm } from "./editors";

type Policy = Required<Given<"Policy">>;

const APPROVALS: Choices<Policy["approval"]> = [
  ["auto", t("Nobody: plans take effect at once")],
  ["exceptions", t("A manager, if an order is taken away or a task is made late")],
  ["manual", t("A manager, every time")],
];
const PROGRESS: Choices<Policy["progress"]> = [
  ["reported", t("Technicians report starts and finishes")],
  ["assumed", t("Work is taken to go as planned")],
];
const OBJECTIVES: Choices<Policy["objective"]> = [
  ["cost", t("The least lateness and downtime")],
  ["makespan", t("The earliest finish")],
  ["robustness", t("The surest due dates")],
  ["labour_cost", t("The lowest wages")],
  ["training_time", t("The most training")],
  ["levelling", t("The most level load")],
];

const CRITERIA: Choices<string> = [
  ["cost", t("Cost, weighted min")],
  ["weighted_tardiness", t("Lateness")],
  ["robustness", t("Robustness")],
  ["late_tasks", t("Late tasks")],
  ["load_deviation", t("Uneven load, min")],
  ["reassigned", t("Tasks reassigned")],
  ["makespan", t("All done after")],
  ["labour_cost", t("Wages")],
  ["training_time", t("Training time")],
  ["time_off", t("Time off")],
  ["levelling_index", t("Levelling index")],
];

function Goals({ bind }: { bind: Optional<Policy["goals"]> }) {
  return (
    <Entries
      legend={t("Goals")}
      hint={t("Times are minutes, and shares run from 0 to 1. Past its limit, a plan is not acceptable.")}
      add={t("Add a goal")}
      blank={{} as Given<"Goal">}
      bind={bind}
    >
      {(criterion, goal) => (
        <div class="side-by-side narrow">
          <Choice label={t("Which")} bind={criterion} choices={CRITERIA} otherwise="" required />
          <NumberField label={t("Target")} bind={fieldsOf(goal)("target")} required />
          <NumberField label={t("Limit")} bind={fieldsOf(goal)("limit")} required />
          <NumberField label={t("Weight")} bind={fieldsOf(goal)("weight")} placeholder="1" />
        </div>
      )}
    </Entries>
  );
}

export function PolicyCard({ action, onSaved }: { action?: string; onSaved?(): void }) {
  return (
    <Card title={t("Policy")} about={t("Who approves plans, and how readily people are disturbed.")}>
      <SectionsForm sections={["policy"]} action={action} onSaved={onSaved}>
        {(bind) => {
          const of = fieldsOf(fieldsOf(bind)("policy"));
          return (
            <>
              <Choice label={t("Who approves a plan")} bind={of("approval")} choices={APPROVALS} />
              <Choice label={t("Progress")} bind={of("progress")} choices={PROGRESS} />
              <div class="columns">
                <DurationField
                  label={t("Time-out")}
                  hint={t("After this the recommended option goes ahead.")}
                  bind={of("approval_timeout")}
                  placeholder={t("Never")}
                />
                <DurationField
                  label={t("Notice")}
                  hint={t("How long before its start an order is sent.")}
                  bind={of("notice")}
                  placeholder="8 h"
                />
                <DurationField
                  label={t("Tolerance")}
                  hint={t("A smaller shift is not worth a message.")}
                  bind={of("tolerance")}
                  placeholder="15 min"
                />
                <NumberField
                  label={t("Cost of reassigning")}
                  hint={t("In weighted minutes late. Higher is calmer.")}
                  bind={of("reassign_cost")}
                  placeholder="20"
                />
              </div>
              <Folded summary={t("Aims, alerts and learning")}>
                <Choice label={t("Plans aim for")} bind={of("objective")} choices={OBJECTIVES} />
                <Goals bind={of("goals")} />
                <SideBySide>
                  <DurationField
                    label={t("Alert if a breakdown waits")}
                    bind={of("respond_within")}
                    placeholder="30 min"
                  />
                  <DurationField
                    label={t("Alert if work has no news for")}
                    bind={of("stale_after")}
                    placeholder="7 d"
                  />
                  <DurationField label={t("Keep closed tasks for")} bind={of("retention")} placeholder="180 d" />
                  <NumberField
                    label={t("Calm")}
                    hint={t("Higher leaves more of the plan as it is.")}
                    bind={of("calm")}
                    placeholder="1"
                  />
                </SideBySide>
                <div class="checks">
                  <Check label={t("Learn paces and durations from finished work")} bind={of("learn")} usual />
                  <Check label={t("Keep room for likely breakdowns")} bind={of("look_ahead")} usual />
                  <Check label={t("Hold messages back while people are off")} bind={of("quiet_hours")} usual />
                  <Check label={t("Crews stay together for a shift")} bind={of("fixed_teams")} />
                  <Check label={t("Trainees may join a trainer")} bind={of("training")} />
                </div>
              </Folded>
            </>
          );
        }}
      </SectionsForm>
    </Card>
  );
}
