// Moving a task by hand: tries each choice as it is made, shows its effect, and pins the task once that is confirmed.

import { route, send } from "../center/requests.js";
import { canDo } from "../site/picture.js";
import { dotted, plainly, titleOf } from "../site/words.js";
import { fill, h } from "../ui/elements.js";
import { field, form, given, input, refusalOf, select, valuesOf } from "../ui/forms.js";
import { empty, iconButton, riskBadge } from "../ui/marks.js";
import { toast } from "../ui/toasts.js";
import { changeList, whoIsTold } from "./option-cards.js";

export class MovePanel {
  #today;
  #form;
  #effect = h(".effect", { role: "status" });
  #assignment = null;
  #tries = 0;

  constructor(today, task, crew, start) {
    const { picture } = today;
    const cancel = () => today.closePanel();
    const time = input("start", { type: "datetime-local", value: start === null ? null : picture.clock.local(start) });
    const seats = crew.length || task.crew;
    this.task = task.id;
    this.#today = today;
    this.#form = form(
      { action: "Move and pin", cancel, submit: () => this.#confirm(task) },
      Array.from({ length: seats }, (_, seat) => crewField(picture, task, seats, seat, crew[seat])),
      field("Start", time, "Leave it empty to let the planner pick the time."),
      this.#effect,
    );
    this.#form.addEventListener("change", () => this.#tryOut());
    const heading = h("header", h("h2", `Move “${titleOf(task)}”`), iconButton("close", "Close", cancel));
    this.element = h(".panel", { tabindex: -1, role: "region", "aria-label": "Move" }, heading, this.#form);
    this.#tryOut();
  }

  /** The approved plan, with the task where it would go. */
  get bookings() {
    if (!this.#assignment) return null;
    const { picture } = this.#today;
    return [...picture.bookings.filter(({ task }) => task.id !== this.task), ...picture.bookingsOf([this.#assignment])];
  }

  /** An update leaves the form as it is. */
  draw() {}

  get #place() {
    const { start, ...seats } = valuesOf(this.#form);
    const technicians = [...new Set(Object.values(seats).filter(Boolean))];
    return given({ start, technicians: technicians.length ? technicians : null });
  }

  #ask(dryRun) {
    return send("POST", route`sites/${this.#today.office.site}/tasks/${this.task}/move?dry_run=${dryRun}`, this.#place);
  }

  async #tryOut() {
    const attempt = ++this.#tries;
    const chosen = Object.keys(this.#place).length > 0;
    fill(this.#form.querySelector(".outcome"));
    fill(this.#effect, empty(chosen ? "Working out the effect…" : "Choose a technician, a start or both."));
    const effect = chosen ? await this.#ask(true).catch((refusal) => ({ refusal })) : {};
    if (attempt !== this.#tries) return;
    this.#assignment = effect.assignment ?? null;
    if (chosen) fill(this.#effect, effect.refusal ? this.#clash(effect.refusal) : this.#inWords(effect));
    this.#today.draw();
    if (this.#assignment && this.element.isConnected) this.#today.reveal(({ task }) => task.id === this.task);
  }

  /** A start is refused if work that cannot move might still be running then, which its likely bar does not show. */
  #clash(refusal) {
    const { picture } = this.#today;
    const { clock } = picture;
    const { start, technicians = [] } = this.#place;
    const inTheWay = picture.bookings.filter((each) => {
      const fixed = each.task.id !== this.task && (each.status === "started" || each.task.pin?.start);
      const running = start && clock.local(each.start) <= start && start < clock.local(each.latest);
      return fixed && running && each.crew.some((id) => technicians.includes(id));
    });
    const hint = (each) => h("p", h("b", titleOf(each.task)), ` could run until ${clock.moment(each.latest)}.`);
    return [refusalOf(refusal, (words) => plainly(words, picture)), inTheWay.map(hint)];
  }

  #inWords({ assignment, changes, disturbed, scores }) {
    const { picture } = this.#today;
    const [booking] = picture.bookingsOf([assignment]);
    const before = picture.schedule.scores.late_tasks;
    const late = scores.late_tasks === before ? `stay at ${before}` : `go from ${before} to ${scores.late_tasks}`;
    return [
      h("h3", "If you confirm"),
      booking &&
        h(
          "p",
          h("b", dotted(picture.namesOf(booking.crew), picture.clock.span(booking.start, booking.finish))),
          " ",
          riskBadge(booking),
        ),
      changeList(changes, picture),
      h("p.subtitle", `Late tasks ${late}. ${whoIsTold(disturbed, picture)}`),
    ];
  }

  async #confirm(task) {
    this.#tries++;
    fill(this.#effect);
    await this.#ask(false);
    toast(`${titleOf(task)} is moved and pinned`);
    if (this.element.isConnected) this.#today.select(task.id, { reveal: false });
  }
}

function crewField(picture, task, seats, seat, chosen) {
  const choice = (each) => [each.id, canDo(each, task) ? each.name : `${each.name} (lacks the skill)`];
  const choices = [["", "Whoever suits best"], ...[...picture.technicians.values()].map(choice)];
  return field(seats > 1 ? `Technician ${seat + 1}` : "Technician", select(`seat-${seat}`, choices, chosen ?? ""));
}
