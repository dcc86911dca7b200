// Search, filters and zoom, and the key to what the timeline shows.

import type { Booking, Picture } from "../site/picture";
import { isEmergency, skillsOf } from "../site/tasks";
import { folded, SearchBox } from "../tasks/search";
import { t } from "../texts/translate";
import { Button, IconButton } from "../ui/controls";
import { Icon, type Shape } from "../ui/icons";
import type { Parent } from "../ui/marks";
import { ZOOM_STEP } from "./scale";
import type { Viewport } from "./viewport";

const KINDS = {
  all: { label: t("All work"), holds: () => true },
  late: { label: t("Late"), holds: ({ risk }) => risk === "late" },
  "at-risk": { label: t("At risk"), holds: ({ risk }) => risk === "at-risk" },
  breakdown: { label: t("Breakdowns"), holds: ({ task, status }) => isEmergency(task) && status !== "done" },
  started: { label: t("In progress"), holds: ({ status }) => status === "started" },
  pinned: { label: t("Pinned"), holds: ({ task }) => Boolean(task.pin) },
} satisfies Record<string, { label: string; holds(booking: Booking): boolean }>;

export interface Filter {
  kind: keyof typeof KINDS;
  skill: string;
  search: string;
}

export const NO_FILTER: Filter = { kind: "all", skill: "", search: "" };

/** Undefined if nothing is filtered out. */
export function testOf({ kind, skill, search }: Filter, picture: Picture) {
  const words = folded(search).split(/\s+/).filter(Boolean);
  if (!words.length && kind === "all" && !skill) return undefined;
  return (booking: Booking) => {
    const { task, crew, trainees } = booking;
    if (!KINDS[kind].holds(booking) || (skill && !skillsOf(task).includes(skill))) return false;
    const people = [...crew, ...trainees].flatMap((id) => [id, picture.nameOf(id)]);
    const text = folded(
      [
        task.id,
        task.title,
        task.notes,
        task.asset,
        task.asset_name,
        task.work_order,
        task.project,
        task.location,
        ...people,
      ].join(" "),
    );
    return words.every((word) => text.includes(word));
  };
}

interface Props extends Parent {
  filter: Filter;
  onFilter(filter: Filter): void;
  skills: string[];
  viewport: Viewport;
}

export function Toolbar({ filter, onFilter, skills, viewport, children }: Props) {
  return (
    <div class="toolbar">
      <SearchBox value={filter.search} onSearch={(search) => onFilter({ ...filter, search })} />
      <select
        aria-label={t("Show")}
        value={filter.kind}
        onChange={(event) => onFilter({ ...filter, kind: event.currentTarget.value as Filter["kind"] })}
      >
        {Object.entries(KINDS).map(([kind, { label }]) => (
          <option key={kind} value={kind}>
            {label}
          </option>
        ))}
      </select>
      <select
        aria-label={t("Skill")}
        value={filter.skill}
        onChange={(event) => onFilter({ ...filter, skill: event.currentTarget.value })}
      >
        <option value="">{t("All skills")}</option>
        {skills.map((skill) => (
          <option key={skill} value={skill}>
            {skill}
          </option>
        ))}
      </select>
      <span class="note" role="status">
        {children}
      </span>
      <div class="zoom">
        <IconButton shape="minus" label={t("Zoom out")} onClick={() => viewport.zoomBy(1 / ZOOM_STEP)} />
        <IconButton shape="plus" label={t("Zoom in")} onClick={() => viewport.zoomBy(ZOOM_STEP)} />
        <Button onClick={() => viewport.goToNow()}>{t("Now")}</Button>
      </div>
    </div>
  );
}

const SWATCHES = { likely: t("Likely"), could: t("Could run until"), "due-at": t("Due"), rest: t("Break") };
const SHAPES: [Shape, string][] = [
  ["started", t("In progress")],
  ["breakdown", t("Breakdown")],
  ["at-risk", t("At risk")],
  ["late", t("Late")],
  ["pin", t("Pinned")],
  ["trainee", t("As a trainee")],
];

export function Legend() {
  return (
    <ul class="legend" aria-label={t("Key")}>
      {Object.entries(SWATCHES).map(([kind, text]) => (
        <li key={kind}>
          <i class={`swatch ${kind}`} />
          {text}
        </li>
      ))}
      {SHAPES.map(([shape, text]) => (
        <li key={shape}>
          <Icon shape={shape} />
          {text}
        </li>
      ))}
    </ul>
  );
}
