// Options to choose between: those of a waiting proposal, or the answer to a what-if.

import { route, send } from "../center/requests.js";
import { minuteOf } from "../site/clock.js";
import { dotted, listed, titleOf } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { refusalOf } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { button } from "../ui/marks.js";
import { toast } from "../ui/toasts.js";
import { meritOf, optionCard } from "./option-cards.js";
import { tradeOff } from "./trade-off.js";

const MOST_NAMED = 2;

export class Decision {
  element = h("section.decision.card", { hidden: true, "aria-label": "Options" });

  #today;
  #proposal = null;
  #whatIf = null;
  #picked = null;
  #folded = false;
  #numbers = false;
  #refusal = null;
  #approving = false;
  #approved = null;

  constructor(today) {
    this.#today = today;
  }

  /** The bookings of the option in preview, or null. */
  get bookings() {
    if (!this.#option || this.#folded) return null;
    return this.#picture.bookingsOf(this.#option.assignments);
  }

  /** A what-if has its `question`, its `options`, and the `task` that it imagines, if any. */
  showWhatIf(whatIf) {
    this.#change(() => ([this.#whatIf, this.#picked, this.#folded] = [whatIf, null, false]));
    this.#revealChanges();
  }

  draw() {
    const [picture, { office }] = [this.#picture, this.#today];
    const waiting = picture.proposal?.id === this.#approved ? null : picture.proposal;
    if (waiting?.id === this.#proposal?.id) this.#proposal = waiting;
    else if (waiting?.since !== this.#proposal?.since || !this.#beingRead) this.#take(waiting);

    this.element.hidden = !this.#options;
    if (!this.#options) return show(this.element);
    const pick = (id) => this.#pick(id);
    const approve = office.mayManage && !this.#whatIf ? (id) => this.#approve(id) : null;
    const card = (option) =>
      optionCard(option, picture, {
        merit: meritOf(option, this.#options),
        picked: option === this.#option,
        numbers: this.#numbers,
        pick,
        approve,
      });
    show(
      this.element,
      h("header", icon("choice"), this.#whatIf ? this.#whatIfHeading() : this.#proposalHeading(waiting)),
      this.#refusal && refusalOf(this.#refusal),
      !this.#folded &&
        h(
          ".choices",
          h(".options", this.#options.map(card)),
          this.#options.length > 1 && tradeOff(this.#options, this.#option, pick),
        ),
    );
  }

  get #picture() {
    return this.#whatIf?.task ? this.#today.picture.imagining(this.#whatIf.task) : this.#today.picture;
  }

  get #options() {
    return (this.#whatIf ?? this.#proposal)?.options;
  }

  get #option() {
    return this.#options?.find(({ id }) => id === this.#picked) ?? this.#options?.[0];
  }

  /** Options are not swapped under a manager who is weighing them. Until it is decided, older ones can be approved. */
  get #beingRead() {
    return !this.#whatIf && (this.#picked !== null || this.element.matches(":hover, :focus-within"));
  }

  #take(proposal) {
    if (!this.#whatIf) this.#picked = null;
    if (!proposal) this.#folded = false;
    [this.#proposal, this.#refusal] = [proposal, null];
  }

  #change(action) {
    action();
    this.#today.draw();
  }

  #pick(id) {
    this.#change(() => (this.#picked = id));
    this.#revealChanges();
  }

  #revealChanges() {
    this.element.querySelector(".option.picked")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#today.reveal(({ change }) => change === "new") ?? this.#today.reveal(({ change }) => change);
  }

  #proposalHeading(waiting) {
    const { picture } = this.#today;
    const { since, approves_itself_at: timeout } = this.#proposal;
    const at = (time) => picture.clock.moment(minuteOf(time));
    return [
      h(
        ".question",
        h("h2", cause(this.#proposal, picture)),
        h(
          "small",
          dotted(`Waiting since ${at(since)}`, timeout && `the recommended option goes ahead at ${at(timeout)}`),
        ),
      ),
      h(
        ".actions",
        waiting.id !== this.#proposal.id &&
          button("Show newer options", () => this.#change(() => this.#take(waiting)), {
            class: "primary",
            "data-key": "newer",
          }),
        this.#numbersButton(),
        button(this.#folded ? "Show options" : "Hide", () => this.#change(() => (this.#folded = !this.#folded)), {
          class: "quiet",
        }),
      ),
    ];
  }

  #whatIfHeading() {
    const close = () => this.#change(() => ([this.#whatIf, this.#picked] = [null, null]));
    return [
      h(
        ".question",
        h("h2", this.#whatIf.question),
        h("small", "Only a trial: nothing has changed, and nobody has been told."),
      ),
      h(".actions", this.#numbersButton(), button("Close", close)),
    ];
  }

  #numbersButton() {
    const toggle = () => this.#change(() => (this.#numbers = !this.#numbers));
    return (
      !this.#folded &&
      button("Numbers", toggle, { class: "quiet", "aria-pressed": this.#numbers, "data-key": "numbers" })
    );
  }

  async #approve(option) {
    if (this.#approving) return;
    this.#approving = true;
    const [{ id }, newest] = [this.#proposal, this.#today.picture.proposal];
    try {
      await send("POST", route`sites/${this.#today.office.site}/proposals/${id}/approve`, { option });
      this.#approved = newest.id;
      this.#take(null);
      toast(`Option ${option} is approved. The orders are on their way.`);
    } catch (error) {
      this.#refusal = error;
    }
    this.#change(() => (this.#approving = false));
  }
}

/** Why there is something to decide. */
function cause(proposal, picture) {
  const added = picture
    .bookingsOf(proposal.options[0].assignments)
    .map(({ task }) => task)
    .filter(({ id }) => !picture.bookingOf.has(id));
  const breakdowns = added.filter(({ kind }) => kind === "corrective");
  const subjects = breakdowns.length ? breakdowns : added;
  if (!subjects.length) return "Decision waiting: there is a better plan";
  const names =
    subjects.length > MOST_NAMED ? `${subjects.length} tasks` : listed(subjects.map((task) => `“${titleOf(task)}”`));
  return `Decision waiting: how to fit in ${names}`;
}
