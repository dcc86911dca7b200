// The technician's page: the job at hand, those that follow, and what has changed. It works with no signal.

import { get, route } from "../center/requests.js";
import { link, remembered, signOut } from "../center/session.js";
import { Updates } from "../center/updates.js";
import { Clock } from "../site/clock.js";
import { TIME_OFF, answerInWords } from "../site/time-off.js";
import { capital, count, dotted } from "../site/words.js";
import { liveMark, lostBanner } from "../ui/connection.js";
import { fill, h, show } from "../ui/elements.js";
import { icon } from "../ui/icons.js";
import { badge, button, empty } from "../ui/marks.js";
import { themeButton } from "../ui/theme.js";
import { currentJob, laterJob } from "./job-cards.js";
import { News } from "./news.js";
import { keepForOffline } from "./offline.js";
import { Outbox, afterTaps } from "./outbox.js";

const LEAST_REST_MILLISECONDS = 1500; // Every phone of a site hears of every change.
const SLIP_MILLISECONDS = 600; // A second tap as soon as this would land on a button that was not there before.

class Jobs {
  element = h(".phone");

  #answer;
  #news;
  #outbox;
  #updates;
  /** Taps that the center has taken since the orders were last asked for. */
  #sent = [];
  #refusal = null;
  #settling = false;

  constructor(caller, site, technician) {
    Object.assign(this, { caller, site, technician });
    this.#answer = remembered("orders", site, technician);
    this.#news = new News(site, technician);
    this.#updates = new Updates(site, {
      load: () => this.#load(),
      onConnection: () => this.#draw(),
      leastRest: LEAST_REST_MILLISECONDS,
    });
    this.#outbox = new Outbox(site, technician, {
      onSent: (event) => this.#answered(() => this.#sent.push(event)),
      onRefused: (event, { message }) =>
        this.#answered(() => (this.#refusal = `Your tap on ${event.data.task} did not count: ${message}`)),
    });
  }

  start() {
    document.title = `Jobs of ${this.technician} · Wrenchtime`;
    this.#draw();
    this.#updates.start();
    this.#outbox.flush();
  }

  async #load() {
    const applied = this.#sent.length;
    try {
      this.#answer.write(await get(route`sites/${this.site}/technicians/${this.technician}/orders`));
      this.#sent.splice(0, applied);
    } catch (error) {
      if (error.status !== 404) throw error;
      this.#refusal = error.message;
    }
    this.#draw();
  }

  #answered(note) {
    note();
    this.#draw();
    this.#updates.refresh();
  }

  #tap(type, data) {
    if (type === "task.completed") this.#news.forget(data.task);
    [this.#refusal, this.#settling] = [null, true];
    this.#outbox.add(type, data);
    this.#draw();
    setTimeout(() => {
      this.#settling = false;
      this.#draw();
    }, SLIP_MILLISECONDS);
  }

  #draw() {
    const answer = this.#answer.read();
    const clock = answer && new Clock(answer.timezone);
    const { waiting } = this.#outbox;
    const { lostAt } = this.#updates;
    show(
      this.element,
      this.#header(),
      h(".banner", lostBanner(lostAt, clock, "Carry on: your taps are kept, and sent when the signal is back.")),
      h(
        "main",
        this.#refusal && h("p.refusal", { role: "alert", "data-key": "refusal" }, icon("late"), capital(this.#refusal)),
        answer
          ? this.#jobs(afterTaps(answer.orders, [...this.#sent, ...waiting]), clock)
          : !this.#refusal && empty("Loading your jobs…"),
        answer?.time_off?.length > 0 && timeOff(answer.time_off, clock),
        this.caller.technician && !waiting.length && button("Sign out", signOut, { class: "quiet" }),
      ),
      h(
        "p.unsent",
        { role: "status", hidden: !waiting.length },
        icon("time"),
        `${count(waiting.length, "tap")} waiting to be sent`,
      ),
    );
  }

  #header() {
    const back = h(
      "a.button.quiet.square",
      { href: link({ technician: null }), "aria-label": "Back to the board" },
      icon("back"),
    );
    const lead = this.caller.technician ? h("img", { src: "board/icon.svg", alt: "" }) : back;
    const who = h("div", h("h1", `Jobs of ${this.#answer.read()?.name ?? this.technician}`), h("small", this.site));
    return h("header", lead, who, liveMark(this.#updates.lostAt), themeButton());
  }

  #jobs(orders, clock) {
    const tap = this.caller.role === "viewer" ? null : (type, data) => this.#tap(type, data);
    const desk = { clock, tap, technician: this.technician, settling: this.#settling };
    const current = orders.find(({ status }) => status === "started") ?? orders[0];
    const later = orders.filter((order) => order !== current);
    const part = (title, content) =>
      h("section", { "data-key": title === "Later" ? title : "now", "aria-label": title }, h("h2", title), content);
    return [
      this.#newsCard(orders, clock),
      current
        ? part(current.status === "started" ? "Now" : "Up next", currentJob(current, desk))
        : h(
            ".all-done.card",
            icon("done"),
            h("h2", "Nothing to do for now"),
            h("p", "New jobs show here by themselves."),
          ),
      later.length > 0 &&
        part(
          "Later",
          later.map((order) => laterJob(order, desk)),
        ),
    ];
  }

  #newsCard(orders, clock) {
    const news = this.#news.in(orders, clock);
    const acknowledge = () => {
      this.#news.acknowledge(orders);
      this.#draw();
    };
    const line = ({ kind, title, words }) =>
      h("li", badge("changed", kind, null), h("span", h("b", title), " ", words));
    const heading = h("header", h("h2", "Since you last looked"), button("Got it", acknowledge));
    return (
      news.length > 0 &&
      h(
        "section.news.card",
        { "data-key": "news", "aria-label": "Changes", "aria-live": "polite" },
        heading,
        h("ul", news.map(line)),
      )
    );
  }
}

function timeOff(answers, clock) {
  const line = (each) => h("li", h("b", dotted(TIME_OFF[each.kind], each.id)), h("small", answerInWords(each, clock)));
  return h(
    "section",
    { "data-key": "time off", "aria-label": "Time off" },
    h("h2", "Time off"),
    h("ul.days-off.card", answers.map(line)),
  );
}

export function openJobs(app, caller, site, technician) {
  const jobs = new Jobs(caller, site, technician);
  fill(app, jobs.element);
  jobs.start();
  keepForOffline();
}
