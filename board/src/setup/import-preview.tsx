// How a file was read: what it would change, its first rows, the questions that it leaves open, and its columns.

import { useState } from "preact/hooks";
import type { Given, Shown } from "../center/types";
import { asChoices, Choice, type Choices, Field } from "../forms/fields";
import { Folded } from "../forms/form";
import { dateInWords } from "../site/clock";
import { estimated } from "../site/estimates";
import { capital, dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { Badge, Row, Table } from "../ui/marks";
import { listOptions, type Options, optionAt, withOption } from "./import-options";
import { skillsInWords } from "./team";
import { hoursInWords } from "./working-hours";

const SAMPLE_ROWS = 5;
const MOST_LINES = 20;
/** Such columns tell what kind of list a file is, and are not imported. */
const ONLY_RECOGNISED = ["make", "model", "serial", "installed", "minimum"];

type Report = Shown<"Report">;
export type Doubt = Report["doubts"][number];
export type TableName = Report["table"];

export const TABLES: Record<TableName, string> = {
  orders: t("Work orders"),
  roster: t("Roster"),
  assets: t("Assets"),
  routines: t("Routines"),
  parts: t("Parts"),
};

const takes = ({ duration }: Given<"TaskFields">) => duration != null && estimated([duration].flat().map(Number));
const sample = <T,>(headings: string[], cells: (entry: T) => unknown[]) => ({
  headings,
  cells: cells as (entry: unknown) => string[],
});
const SAMPLES: Record<TableName, ReturnType<typeof sample>> = {
  orders: sample<Given<"Task">>([t("Task"), t("Title"), t("Asset"), t("Skill"), t("Takes"), t("Due")], (each) => [
    each.id,
    each.title,
    each.asset,
    each.skill,
    takes(each),
    typeof each.due === "string" && dateInWords(each.due, { end: true }),
  ]),
  roster: sample<Given<"Technician">>([t("Technician"), t("Skills"), t("Shifts")], (each) => [
    dotted(each.name, each.id),
    skillsInWords(each),
    hoursInWords(each),
  ]),
  assets: sample<Given<"Asset">>([t("Asset"), t("Name"), t("Part of"), t("Location")], (each) => [
    each.id,
    each.name,
    each.parent,
    each.location,
  ]),
  routines: sample<Given<"Routine">>([t("Routine"), t("Title"), t("Asset"), t("How often"), t("Takes")], (each) => [
    each.id,
    each.task.title,
    each.task.asset,
    each.every ?? each.rule,
    takes(each.task),
  ]),
  parts: sample<Given<"Part">>([t("Part"), t("Name"), t("In stock")], (each) => [each.id, each.name, each.stock]),
};

export const fieldInWords = (name: string) => capital(name.replaceAll("_", " "));

function valueInWords(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value ?? "") || "–";
  return Object.entries(value)
    .map(([name, each]) => (Array.isArray(value) ? "" : `${name} `) + valueInWords(each))
    .join(", ");
}

interface Answers {
  options: Options;
  revise(options: Options): void;
}

const bound = ({ options, revise }: Answers, ...path: string[]) => ({
  value: optionAt(options, path) as string | undefined,
  set: (value?: string) => revise(withOption(options, path, value)),
});

export function ImportPreview({
  name,
  preview: { report, sample, remembered },
  doubts,
  ...answers
}: Answers & { name: string; preview: Shown<"Imported">; doubts: Doubt[] }) {
  const { headings, cells } = SAMPLES[report.table];
  const { added, updated, closed, reopened, differences } = report.changes;
  const changes = [
    added.length > 0 && t("{count} new", { count: added.length }),
    updated.length > 0 && t("{count} changed", { count: updated.length }),
    closed.length > 0 && t("{count} closed", { count: closed.length }),
    reopened.length > 0 && t("{count} reopened", { count: reopened.length }),
  ].filter(Boolean);
  return (
    <>
      <p class="badges">
        <b>{name}</b>
        {dotted(TABLES[report.table], t("{count} row|{count} rows", { count: report.rows }))}
        {changes.length ? (
          changes.map((words) => <Badge kind="changed">{words}</Badge>)
        ) : (
          <Badge kind="open">{t("Changes nothing")}</Badge>
        )}
      </p>
      <Table kind="sample" headings={headings}>
        {sample
          .slice(0, SAMPLE_ROWS)
          .map(cells)
          .map(([first, ...rest]) => (
            <Row heading={first} cells={rest} />
          ))}
      </Table>
      <Doubts doubts={doubts} {...answers} />
      {(report.missing.length > 0 || "missing" in answers.options) && (
        <div class="doubt">
          <Choice
            label={t("Open orders that have gone from the export")}
            hint={report.missing.slice(0, MOST_LINES).join(", ")}
            bind={bound(answers, "missing")}
            otherwise={t("Leave them open")}
            choices={[
              ["done", t("They are done")],
              ["cancelled", t("They are cancelled")],
            ]}
          />
        </div>
      )}
      <Lines
        summary={t("{count} warning|{count} warnings", { count: report.warnings.length })}
        lines={report.warnings.map(({ text, lines }) =>
          dotted(text, lines.length && t("line {number}", { number: lines.slice(0, 5).join(", ") })),
        )}
      />
      <Lines
        summary={t("{count} row passed over|{count} rows passed over", { count: report.skipped.length })}
        lines={report.skipped.map(
          ({ line, reason, text }) => `${capital(t("line {number}", { number: String(line) }))} ${reason}: ${text}`,
        )}
      />
      <Lines
        summary={t("What changes")}
        lines={differences.map(
          ({ id, field, before, after }) =>
            `${id} · ${fieldInWords(field)}: ${valueInWords(before)} → ${valueInWords(after)}`,
        )}
      />
      <Lines
        summary={t("Remembered choices")}
        lines={listOptions(remembered).map(
          ([path, value]) => `${fieldInWords(path.join(": "))} → ${valueInWords(value)}`,
        )}
      />
      <Folded summary={t("Choose the columns")}>
        <Columns report={report} {...answers} />
      </Folded>
    </>
  );
}

function Columns({ report, ...answers }: Answers & { report: Report }) {
  const headings: Choices<string> = report.headings.map(({ name }) => [name, name]);
  const examplesOf = (heading?: string) =>
    report.headings
      .find(({ name }) => name === heading)
      ?.examples.join(", ")
      .slice(0, 80);
  const inUse = (field: string) => Number(Object.hasOwn(report.columns, field));
  // Chosen as "none", a column is left out; with no choice at all it would be guessed again.
  const column = (field: string) => ({
    value: report.columns[field],
    set: (heading = "") => bound(answers, "columns", field).set(heading),
  });
  const [order] = useState(() => report.fields.toSorted((a, b) => inUse(b) - inUse(a)));
  return (
    <>
      <Choice
        label={t("The file holds")}
        bind={{ value: report.table, set: (table) => answers.revise({ table }) }}
        choices={Object.entries(TABLES) as [TableName, string][]}
      />
      <div class="columns">
        {[...new Set([...order, ...report.fields])]
          .filter((field) => report.fields.includes(field) && !ONLY_RECOGNISED.includes(field))
          .map((field) => (
            <Choice
              key={field}
              label={fieldInWords(field)}
              hint={examplesOf(report.columns[field])}
              bind={column(field)}
              otherwise={t("No column")}
              choices={headings}
            />
          ))}
      </div>
      <ul class="changes">
        {report.readings.map((text) => (
          <li>{capital(text)}</li>
        ))}
      </ul>
    </>
  );
}

export function Doubts({ doubts, ...answers }: Answers & { doubts: Doubt[] }) {
  return (
    <>
      {doubts.map((doubt) => {
        const path = doubt.option.split(".");
        return (
          <div key={doubt.option} class="doubt">
            {doubt.words.length === 0 ? (
              <Answer label={capital(doubt.question)} doubt={doubt} bind={bound(answers, ...path)} />
            ) : (
              <>
                <b>{doubt.question}</b>
                <div class="columns">
                  {doubt.words.slice(0, MOST_LINES).map((word) => (
                    <Answer
                      key={word}
                      label={t("“{word}” means", { word })}
                      doubt={doubt}
                      bind={bound(answers, ...path, word)}
                    />
                  ))}
                </div>
              </>
            )}
            {doubt.assumed && <small>{t("If left open: {assumed}", { assumed: doubt.assumed })}</small>}
          </div>
        );
      })}
    </>
  );
}

function Answer({
  label,
  doubt: { answer, choices },
  bind,
}: {
  label: string;
  doubt: Doubt;
  bind: ReturnType<typeof bound>;
}) {
  if (answer === "choice" || answer === "zone") {
    return (
      <Choice
        label={label}
        bind={bind}
        otherwise={t("Leave it open")}
        choices={asChoices(answer === "zone" ? ["UTC", ...Intl.supportedValuesOf("timeZone")] : choices)}
      />
    );
  }
  // The file is read again only once the answer is whole.
  return (
    <Field label={label}>
      <input
        type={answer as "text"}
        placeholder={choices.join(", ")}
        defaultValue={bind.value}
        onChange={(event) => bind.set(event.currentTarget.value.trim() || undefined)}
      />
    </Field>
  );
}

function Lines({ summary, lines }: { summary: string; lines: string[] }) {
  return lines.length ? (
    <details>
      <summary>{summary}</summary>
      <ul class="changes">
        {lines.slice(0, MOST_LINES).map((text) => (
          <li>{text}</li>
        ))}
      </ul>
    </details>
  ) : null;
}
