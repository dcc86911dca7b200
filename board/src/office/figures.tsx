// The few figures that say how the day stands.

import type { ComponentChildren } from "preact";
import { link } from "../center/address";
import { useAnswer } from "../center/use-answer";
import { SAFE_CHANCE } from "../site/picture";
import { duration, hours, number, percent } from "../texts/formats";
import { t } from "../texts/translate";
import type { Filter } from "../timeline/toolbar";
import { Icon } from "../ui/icons";
import { classes, Meter } from "../ui/marks";
import { useOffice } from "./context";

const LOAD_HOURS = 8;

function figure(label: ComponentChildren, value: string, note: ComponentChildren) {
  return (
    <>
      <span class="name">{label}</span>
      <b>{value}</b>
      <small>{note}</small>
    </>
  );
}

export function Figures({ filter, onFilter }: { filter: Filter; onFilter(filter: Filter): void }) {
  const { picture, now } = useOffice();
  const asOf = `${picture.schedule.version} ${Math.floor(now)}`;
  const load = useAnswer("/sites/{site}/workload", { kind: ["team"], hours: LOAD_HOURS, step: 60 }, asOf).answer
    ?.loads[0];
  const late = picture.bookings.filter(({ risk }) => risk === "late");
  const atRisk = picture.bookings.filter(({ risk }) => risk === "at-risk");
  const worst = late.reduce((most, { lateBy }) => Math.max(most, lateBy), 0);
  const down = picture.assetsDown;
  const { robustness } = picture.schedule.scores;
  const share = load?.available ? load.work / load.available : 0;

  const tally = (kind: "breakdown" | "late" | "at-risk", label: string, { length }: unknown[], note: string) => (
    <button
      type="button"
      class={classes("figure card", length && kind)}
      aria-pressed={filter.kind === kind}
      onClick={() => onFilter({ ...filter, kind: filter.kind === kind ? "all" : kind })}
    >
      {figure(
        <>
          <Icon shape={kind} />
          {label}
        </>,
        number(length),
        note,
      )}
    </button>
  );
  return (
    <section class="figures" aria-label={t("Figures")}>
      {tally("breakdown", t("Assets down"), down, down.join(", ") || t("all running"))}
      {tally(
        "late",
        t("Late"),
        late,
        late.length
          ? t("by up to {time}", { time: duration(worst) })
          : t("of {count} task|of {count} tasks", { count: picture.bookings.length }),
      )}
      {tally("at-risk", t("At risk"), atRisk, t("under {share} sure to be on time", { share: percent(SAFE_CHANCE) }))}
      <div
        class="figure card"
        title={t("How sure the due dates are if work runs long, weighted by how much each task matters.")}
      >
        {figure(
          t("Robustness"),
          percent(robustness),
          <>
            {t("of due dates")}
            <Meter parts={{ good: robustness }} />
          </>,
        )}
      </div>
      <a class="figure card" href={link({ view: "workload" })}>
        {figure(
          t("Load, next {count} h", { count: LOAD_HOURS }),
          load ? percent(share) : "–",
          <>
            {load
              ? t("{part} of {whole}", { part: hours(load.work), whole: hours(load.available) })
              : t("not known yet")}
            <Meter parts={{ work: share }} />
          </>,
        )}
      </a>
    </section>
  );
}
