// The manager's page: keeps a picture of the site up to date, and shows the view that the address names.

import { address, mayManage } from "../center/session.js";
import { Updates } from "../center/updates.js";
import { loadPicture, sketchOf } from "../site/loading.js";
import { lostBanner } from "../ui/connection.js";
import { fill, h, show } from "../ui/elements.js";
import { empty } from "../ui/marks.js";
import { daySheet } from "./day-sheet.js";
import { header } from "./header.js";
import { Today } from "./today.js";

const TICK_MILLISECONDS = 10_000;

/** A view has an `element` and can `draw` itself. All but the first are loaded when they are asked for. */
const VIEWS = {
  timeline: { label: "Timeline", open: async (office) => new Today(office) },
  workload: { label: "Workload", open: async (office) => (await import("./workload.js")).workloadView(office) },
  skills: { label: "Skills", open: async (office) => (await import("./skills.js")).skillsView(office) },
  assets: { label: "Assets", open: async (office) => (await import("./assets.js")).assetsView(office) },
  sheet: { label: "Day sheet", open: async (office) => (await import("./day-sheet.js")).daySheetView(office) },
  setup: {
    label: "Setup",
    managers: true,
    open: async (office) => (await import("../setup/setup.js")).setupView(office),
  },
};

class Office {
  picture = null;

  #header = h("header.top");
  #banner = h(".banner");
  #main = h("main", empty("Loading the plan…"));
  #printout = h(".printout");
  #opened = new Map();
  #view = null;
  #firstPlan;

  constructor(caller, site, sites, firstPlan) {
    Object.assign(this, { caller, site, sites, mayManage: mayManage(caller) });
    this.#firstPlan = firstPlan;
    this.views = Object.entries(VIEWS).filter(([, view]) => this.mayManage || !view.managers);
    this.updates = new Updates(site, { load: () => this.#load(), onConnection: () => this.draw() });
    this.element = h(".office", this.#header, this.#banner, this.#main, this.#printout);
  }

  get viewName() {
    return this.views.find(([name]) => name === address().view)?.[0] ?? "timeline";
  }

  start() {
    addEventListener("hashchange", () => this.#turnToView());
    // A timeline is no use on paper, so it prints as today's sheet.
    addEventListener("beforeprint", () =>
      fill(this.#printout, this.viewName === "timeline" && this.picture && daySheet(this.picture)),
    );
    addEventListener("afterprint", () => fill(this.#printout));
    setInterval(() => document.hidden || this.draw(), TICK_MILLISECONDS);
    this.updates.start();
    this.draw();
  }

  draw() {
    const advice = "This is the plan as it was then. The board reconnects by itself.";
    show(this.#header, header(this));
    show(this.#banner, lostBanner(this.updates.lostAt, this.picture?.clock, this.picture ? advice : "Trying again."));
    document.title = `${this.picture?.proposal ? "Decision waiting · " : ""}${this.site} · Wrenchtime`;
    this.#view?.draw();
  }

  /** Opens a view, whichever is on show, and returns it. */
  view(name) {
    if (!this.#opened.has(name)) {
      const opening = VIEWS[name].open(this);
      this.#opened.set(name, opening);
      opening.catch(() => this.#opened.delete(name));
    }
    return this.#opened.get(name);
  }

  async #load() {
    const plan = this.#firstPlan;
    this.#firstPlan = undefined;
    if (plan && this.viewName === "timeline") this.#showSketch(sketchOf(await plan));
    this.picture = await loadPicture(this.site, plan);
    if (this.#view) this.draw();
    else await this.#turnToView();
  }

  async #showSketch(sketch) {
    if (!sketch) return;
    const today = await this.view("timeline");
    fill(this.#main, today.element);
    today.drawSketch(sketch);
  }

  async #turnToView() {
    if (!this.picture) return;
    const name = this.viewName;
    const view = await this.view(name);
    if (name !== this.viewName) return;
    if (!view.element.isConnected) fill(this.#main, view.element);
    this.#view = view;
    this.draw();
  }
}

export function openOffice(app, caller, site, sites, firstPlan) {
  const office = new Office(caller, site, sites, firstPlan);
  fill(app, office.element);
  office.start();
}
