// One row of the timeline: the technician, their hours, and their tasks.

import { useMemo } from "preact/hooks";
import { link } from "../center/address";
import type { Booking, Technician } from "../site/picture";
import { gaps, holds, type Span, within } from "../site/spans";
import { TIME_OFF } from "../site/time-off";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { classes, type Parent } from "../ui/marks";
import { Bars, isInScene } from "./bars";
import type { Row } from "./rows";
import { pixels } from "./scale";
import { keptInView, type Scene } from "./scene";

const A_SECOND = 1 / 60;
const LABEL_PIXELS = 44;

interface Props {
  row: Row;
  scene: Scene;
}

function Frame({ row, children }: Parent & { row: Row }) {
  return (
    <div
      class={classes("row", row.heading && "heading")}
      data-key={row.key}
      style={{ top: pixels(row.top), height: pixels(row.height) }}
    >
      {children}
    </div>
  );
}

/** Scrolling down leaves the scene as it is, and so draws only the rows that come into sight. */
export function Lane({ row, scene }: Props) {
  const { bookings, technician } = row;
  return useMemo(
    () => (
      <Frame row={row}>
        {bookings
          .filter((each) => isInScene(each, scene))
          .map((each) => (
            <Bars key={keyOf(each)} booking={each} technician={technician} scene={scene} />
          ))}
        {technician && <TimeAway technician={technician} scene={scene} />}
      </Frame>
    ),
    [row, scene],
  );
}

const keyOf = ({ task, left, leg, status, start }: Booking) =>
  JSON.stringify([task.id, left, leg, status === "done" && start]);

export function Name({ row, scene }: Props) {
  const { heading, technician } = row;
  return useMemo(
    () => (
      <Frame row={row}>
        {heading && (
          <h3 class="row-heading">
            {heading.text}
            <span>{heading.rows}</span>
          </h3>
        )}
        {technician && <Nameplate technician={technician} scene={scene} />}
        {!heading && !technician && (
          <div class="nameplate">
            <b>{t("No crew")}</b>
            <small>{t("deliveries, curing")}</small>
          </div>
        )}
      </Frame>
    ),
    [row, scene],
  );
}

function Nameplate({ technician, scene: { now, picture } }: { technician: Technician; scene: Scene }) {
  const { id, name, levels } = technician;
  const skills = Object.keys(levels)
    .filter((skill) => levels[skill])
    .join(", ");
  const onBreak = holds(technician.onSite, now) && !holds(technician.working, now);
  const granted = technician.timeOff.find(({ span }) => holds([span], now));
  const state = granted ? TIME_OFF[granted.kind] : holds(technician.away, now) ? t("Away") : onBreak && t("On a break");
  const [nextShift = now] = technician.onSite.find(([, end]) => end > now) ?? [];
  const onCall = holds(technician.onCall, now) && !holds(technician.onSite, now) && t("On call");
  const usual =
    dotted(onCall, nextShift > now && t("from {time}", { time: picture.clock.moment(nextShift) })) || skills;
  return (
    <a
      class="nameplate"
      href={link({ technician: id })}
      title={dotted(name, name !== id && id, skills)}
      draggable={false}
    >
      <b>{name}</b>
      <small class={classes(state && "state")}>{state || usual}</small>
    </a>
  );
}

function TimeAway({
  technician: { onSite, working, onCall, away, timeOff },
  scene,
}: {
  technician: Technician;
  scene: Scene;
}) {
  const { scale, during } = scene;
  const cover = (kind: string, label?: string) => (span: Span) => (
    <div class={`time-off ${kind}`} style={scale.box(...span)}>
      {label && (span[1] - span[0]) * scale.pixelsPerMinute > LABEL_PIXELS && (
        <span style={keptInView(span, scene)}>{label}</span>
      )}
    </div>
  );
  const breaks = within(onSite, during).flatMap((shift) => gaps(working, shift));
  // The center counts granted time off among the absences, and gives its times to the second.
  const granted = timeOff.map(({ span }) => span).sort(([a], [b]) => a - b);
  const unforeseen = within(away, during)
    .flatMap((absence) => gaps(granted, absence))
    .filter(([from, to]) => to - from > A_SECOND);
  return (
    <>
      {gaps(onSite, during).map(cover("off"))}
      {within(onCall, during)
        .flatMap((span) => gaps(onSite, span))
        .map(cover("on-call", t("On call")))}
      {breaks.map(cover("break"))}
      {unforeseen.map(cover("away", t("Away")))}
      {timeOff.flatMap(({ kind, span }) => within([span], during).map(cover("granted", TIME_OFF[kind])))}
    </>
  );
}
