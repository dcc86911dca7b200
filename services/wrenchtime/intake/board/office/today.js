// The main view: figures on top, the timeline, a panel beside it, and options below when there is a choice to make.

import { Question } from "../center/question.js";
import { route } from "../center/requests.js";
import { link } from "../center/session.js";
import { count } from "../site/words.js";
import { allowDragging } from "../timeline/dragging.js";
import { allowKeys } from "../timeline/keys.js";
import { withChanges } from "../timeline/preview.js";
import { Timeline } from "../timeline/timeline.js";
import { Toolbar, legend } from "../timeline/toolbar.js";
import { fill, h, show } from "../ui/elements.js";
import { Decision } from "./decision.js";
import { LOAD_HOURS, figures } from "./figures.js";
import { MovePanel } from "./move-panel.js";
import { overviewPanel } from "./overview-panel.js";
import { TaskPanel } from "./task-panel.js";

const jobsLink = (technician) => link({ technician });

export class Today {
  #figures = h("section.figures", { "aria-label": "Figures" });
  #side = h("aside.side.card");
  #timeline = new Timeline();
  #toolbar = new Toolbar(this.#timeline, () => this.#filtered());
  #overview = overviewPanel(this);
  /** A panel has an `element` and can `draw` itself. It may have a `task`, and `bookings` to preview. */
  #panel = null;
  #workload;

  constructor(office) {
    this.office = office;
    this.#workload = new Question(office, () => this.#drawFigures());
    this.decision = new Decision(this);
    const chart = h("section.chart.card", this.#toolbar.element, this.#timeline.element, legend());
    this.element = h(".today", this.#figures, chart, this.#side, this.decision.element);
    this.#turnTo(this.#overview);

    allowKeys(this.#timeline);
    if (office.mayManage) allowDragging(this.#timeline, (booking, crew, start) => this.move(booking.task, crew, start));
    this.#timeline.element.addEventListener("click", ({ target }) => {
      const task = target.closest(".bar")?.dataset.task;
      if (task !== undefined) this.select(task, { reveal: false });
    });
    addEventListener("keydown", (event) => this.#pressed(event));
  }

  get picture() {
    return this.office.picture;
  }

  /** Something to look at, but not to act on, until the whole picture has come. */
  drawSketch(sketch) {
    this.element.inert = true;
    this.#timeline.draw({ picture: sketch, bookings: sketch.bookings, jobsLink });
  }

  draw() {
    const { picture } = this;
    this.element.inert = false;
    this.decision.draw();
    this.#panel.draw();
    const preview = this.#panel.bookings ?? this.decision.bookings;
    const bookings = preview ? withChanges(preview, picture) : picture.bookings;
    const matches = this.#toolbar.filter(picture);
    const found =
      matches && `${count(bookings.filter((each) => !each.left && matches(each)).length, "open task")} found`;
    const bare = !picture.technicians.size && "Nobody works here yet. Add the team under Setup.";

    this.#workload.ask(route`sites/${this.office.site}/workload?kind=team&hours=${LOAD_HOURS}&step=60`);
    this.#drawFigures();
    this.#toolbar.draw(picture, [preview && h("b.preview-note", "Preview, not approved"), found, bare]);
    this.#timeline.draw({
      picture,
      bookings,
      matches,
      selected: this.#panel.task,
      mayDrag: this.office.mayManage,
      jobsLink,
    });
  }

  select(task, { reveal = true } = {}) {
    this.#open(new TaskPanel(this, task));
    if (reveal) this.reveal((booking) => booking.task.id === task);
  }

  move(task, crew, start) {
    this.#open(new MovePanel(this, task, crew, start));
  }

  reveal(wanted) {
    return this.#timeline.revealFirst(wanted);
  }

  closePanel() {
    const { task } = this.#panel;
    this.#turnTo(this.#overview);
    this.draw();
    const bar = [...this.#timeline.element.querySelectorAll(".bar")].find((each) => each.dataset.task === task);
    (bar ?? this.#timeline.element).focus({ preventScroll: true });
  }

  #drawFigures() {
    show(this.#figures, figures(this.picture, this.#toolbar, this.#workload.answer?.loads[0]));
  }

  #open(panel) {
    this.#turnTo(panel);
    this.draw();
    panel.element.focus({ preventScroll: true });
  }

  #turnTo(panel) {
    this.#panel = panel;
    this.#side.classList.toggle("raised", panel !== this.#overview);
    fill(this.#side, panel.element);
  }

  #filtered() {
    this.draw();
    const matches = this.#toolbar.filter(this.picture);
    if (matches) this.reveal(matches);
    else this.#timeline.goToNow();
  }

  #pressed(event) {
    if (!this.element.isConnected || document.querySelector("dialog") || event.defaultPrevented) return;
    if (event.key === "Escape" && this.#panel !== this.#overview) this.closePanel();
    if (event.key === "/" && !event.target.matches("input, textarea")) {
      event.preventDefault();
      this.#toolbar.focusSearch();
    }
  }
}
