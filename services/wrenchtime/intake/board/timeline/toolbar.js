// Search, filters and zoom, and the key to what the timeline shows.

import { skillsOf } from "../site/ways.js";
import { h, show } from "../ui/elements.js";
import { input, select } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { button, iconButton } from "../ui/marks.js";
import { ZOOM_STEP } from "./keys.js";

const KINDS = {
  all: { label: "All work", holds: () => true },
  late: { label: "Late", holds: ({ risk }) => risk === "late" },
  "at-risk": { label: "At risk", holds: ({ risk }) => risk === "at-risk" },
  breakdown: { label: "Breakdowns", holds: ({ task, status }) => task.kind === "corrective" && status !== "done" },
  started: { label: "In progress", holds: ({ status }) => status === "started" },
  pinned: { label: "Pinned", holds: ({ task }) => Boolean(task.pin) },
};

export class Toolbar {
  #search = input("search", { type: "search", placeholder: "Search tasks, assets, people", "aria-label": "Search" });
  #kind = select(
    "kind",
    Object.entries(KINDS).map(([name, { label }]) => [name, label]),
    "all",
    { "aria-label": "Show" },
  );
  #skill = select("skill", [], "", { "aria-label": "Skill" });
  #note = h("span.note", { role: "status" });
  #onFilter;

  constructor(timeline, onFilter) {
    this.#onFilter = onFilter;
    const zoom = h(
      ".zoom",
      iconButton("minus", "Zoom out", () => timeline.zoom(1 / ZOOM_STEP)),
      iconButton("plus", "Zoom in", () => timeline.zoom(ZOOM_STEP)),
      button("Now", () => timeline.goToNow()),
    );
    this.element = h(".toolbar", { oninput: onFilter }, this.#search, this.#kind, this.#skill, this.#note, zoom);
  }

  get kind() {
    return this.#kind.value;
  }

  /** Shows one kind of work, or all work if that kind was shown already. */
  toggle(kind) {
    this.#kind.value = kind === this.kind ? "all" : kind;
    this.#onFilter();
  }

  focusSearch() {
    this.#search.focus();
  }

  /** A test for bookings, or null if nothing is filtered out. */
  filter(picture) {
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const [kind, skill] = [this.kind, this.#skill.value];
    if (!words.length && kind === "all" && !skill) return null;
    return (booking) => {
      const { task, crew, trainees } = booking;
      const people = [...crew, ...trainees].flatMap((id) => [id, picture.nameOf(id)]);
      const text = [task.id, task.title, task.asset, task.project, task.location, ...people].join(" ").toLowerCase();
      const skilled = !skill || skillsOf(task).includes(skill);
      return KINDS[kind].holds(booking) && skilled && words.every((word) => text.includes(word));
    };
  }

  draw(picture, note) {
    const option = (value, text) => h("option", { value, "data-key": value }, text);
    show(
      this.#skill,
      option("", "All skills"),
      picture.skills.map((skill) => option(skill, skill)),
    );
    show(this.#note, note);
  }
}

export function legend() {
  const swatch = (kind, text) => h("li", h("i.swatch", { class: kind }), text);
  const shape = (name, text) => h("li", icon(name), text);
  return h(
    "ul.legend",
    { "aria-label": "Key" },
    swatch("likely", "Likely"),
    swatch("could", "Could run until"),
    swatch("due-at", "Due"),
    swatch("rest", "Break"),
    shape("started", "In progress"),
    shape("breakdown", "Breakdown"),
    shape("at-risk", "At risk"),
    shape("late", "Late"),
    shape("pin", "Pinned"),
    shape("trainee", "As a trainee"),
  );
}
