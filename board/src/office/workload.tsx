// The load over time against the capacity, for the team, each skill, each kind of equipment and each technician.

import { useState } from "preact/hooks";
import type { Shown } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { dotted, fixed, hours, percent } from "../texts/formats";
import { t } from "../texts/translate";
import { Segments } from "../ui/controls";
import { Badge, Meter, Noted, PageHeading, Row, Table } from "../ui/marks";
import { Answered } from "../ui/refusals";
import { useOffice } from "./context";
import { LoadChart, LoadKey, TimeAxis, ticksOf } from "./load-chart";

type Load = Shown<"Profile">;

const PERIODS = [8, 24, 168, 336].map((count): [number, string] => [
  count,
  count > 24 ? t("{count} days", { count: count / 24 }) : t("{count} hours", { count }),
]);
const KINDS: Record<Load["kind"], string> = {
  team: t("Team"),
  skill: t("Skill"),
  equipment: t("Equipment"),
  technician: t("Technician"),
};
const FULL = 0.9;

export function Workload() {
  const office = useOffice();
  const [ahead, setAhead] = useState(8);
  const asked = useAnswer(
    "/sites/{site}/workload",
    { hours: ahead, kind: Object.keys(KINDS) as Load["kind"][] },
    office,
  );
  return (
    <div class="page">
      <PageHeading
        title={t("Workload")}
        about={t("The approved plan from now on. Somebody with two skills counts towards the capacity of both.")}
      >
        <Segments label={t("Period")} choices={PERIODS} chosen={ahead} choose={setAhead} />
      </PageHeading>
      <Answered asked={asked.current ? asked : { ...asked, answer: undefined }}>
        {(workload) =>
          [...Map.groupBy(workload.loads, ({ kind }) => kind)].map(([kind, loads]) => (
            <Loads key={kind} kind={kind} loads={loads} workload={workload} />
          ))
        }
      </Answered>
    </div>
  );
}

function Loads({ kind, loads, workload }: { kind: Load["kind"]; loads: Load[]; workload: Shown<"Workload"> }) {
  const { picture } = useOffice();
  const ticks = ticksOf(workload, picture);
  const index = workload.levelling_index;
  const nameOf = ({ id }: Load) =>
    kind === "team" ? t("Everybody") : id === null ? t("Any skill") : kind === "technician" ? picture.nameOf(id) : id;
  const shortestFirst = (a: Load, b: Load) => b.short - a.short || b.unplanned - a.unplanned;
  return (
    <section class="card" aria-label={KINDS[kind]}>
      <Table
        kind={`loads of-${kind}`}
        headings={[KINDS[kind], <TimeAxis ticks={ticks} />, t("Load"), t("Likely work"), t("Available")]}
      >
        {loads.toSorted(shortestFirst).map((load) => (
          <Row
            key={load.id}
            heading={<Noted note={t("{count} task|{count} tasks", { count: load.tasks })}>{nameOf(load)}</Noted>}
            cells={[
              <LoadChart load={load} edges={workload.edges} ticks={ticks} />,
              <Gauge load={load} />,
              <Noted note={load.corrective > 0 && t("{time} repairs", { time: hours(load.corrective) })}>
                {hours(load.work)}
              </Noted>,
              hours(load.available),
            ]}
          />
        ))}
      </Table>
      {kind === "team" && <LoadKey />}
      {kind === "team" && index !== null && <p class="legend">{dotted(t("Levelling index"), fixed(index, 2))}</p>}
    </section>
  );
}

function Gauge({ load: { work, corrective, available, short, unplanned } }: { load: Load }) {
  return (
    <div class="gauge">
      {available > 0 ? (
        <>
          <Meter parts={{ repair: corrective / available, work: (work - corrective) / available }} />
          <b>{percent(work / available)}</b>
        </>
      ) : (
        <small>{t("No hours in this period")}</small>
      )}
      {available > 0 && work / available >= FULL && (
        <Badge kind="at-risk" shape="at-risk">
          {t("Full")}
        </Badge>
      )}
      {short > 0 && (
        <Badge kind="late" shape="late">
          {t("{time} short", { time: hours(short) })}
        </Badge>
      )}
      {unplanned > 0 && (
        <Badge kind="late" shape="unplanned">
          {t("{time} not planned", { time: hours(unplanned) })}
        </Badge>
      )}
    </div>
  );
}
