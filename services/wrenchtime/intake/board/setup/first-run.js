// Leads a new site through its first steps: a name, the team, the work, and who approves plans.

import { Refusal, route, send } from "../center/requests.js";
import { goTo, link, mayManage } from "../center/session.js";
import { fill, h } from "../ui/elements.js";
import { field, form, input, select, sideBySide } from "../ui/forms.js";
import { brand, button } from "../ui/marks.js";
import { policyForm } from "./policy.js";
import { teamEditor } from "./team.js";
import { uploader } from "./upload.js";

const STEPS = ["Site", "Roster", "Team", "Work orders", "Policy"];

export function openFirstRun(app, caller, sites) {
  if (!mayManage(caller)) {
    return fill(app, h("main.gate.card", brand(), h("h1", "No site yet"), h("p", "A manager has to set it up first.")));
  }
  let site;

  function turnTo(step, title, about, ...content) {
    const mark = (name, index) =>
      h(
        "li",
        { class: index < STEPS.indexOf(step) && "passed", "aria-current": name === step ? "step" : null },
        h("span", name),
      );
    const heading = h("h1", { tabindex: -1 }, title);
    fill(
      app,
      h(
        "main.first-run",
        brand(),
        h("ol.steps", STEPS.map(mark)),
        h("section.card", heading, h("p.subtitle", about), content),
      ),
    );
    scrollTo(0, 0);
    heading.focus({ preventScroll: true });
  }
  const onward = (label, next, kind) => h(".actions.onward", button(label, next, { class: kind }));

  async function create({ name, timezone }) {
    if (sites.includes(name)) throw new Refusal(409, `there is already a site called ${name}`);
    await send("PUT", route`sites/${name}`, { timezone });
    site = name;
    // From here on, a reload opens the site with what it has so far.
    goTo({ site, view: "setup" }, { replace: true });
    roster();
  }
  function roster() {
    const about = "Upload a roster with names, skills and shifts. You see how it is read before anything is kept.";
    turnTo(
      "Roster",
      "Who is on the team?",
      about,
      uploader(site, "roster", team),
      onward("I will type them in", team, "quiet"),
    );
  }
  function team() {
    turnTo(
      "Team",
      "Check the team",
      "Skills decide who gets which job, and shifts decide when.",
      teamEditor(site).element,
      onward("Continue", orders, "primary"),
    );
  }
  function orders() {
    const about = "Upload an export from your CMMS, or your own sheet, just as it was saved.";
    turnTo(
      "Work orders",
      "What is there to do?",
      about,
      uploader(site, "orders", policy),
      onward("Skip for now", policy, "quiet"),
    );
  }
  function policy() {
    const done = () => {
      goTo({ view: null }, { replace: true });
      location.reload();
    };
    turnTo(
      "Policy",
      "How should it run?",
      "All of this can be changed later, under Setup.",
      policyForm(site, {}, "Open the board", done),
    );
  }

  const back = sites.length > 0 && h("a.button", { href: link({ view: null }) }, "Cancel");
  const about = "Wrenchtime keeps a maintenance team's schedule right while the day goes wrong. Start with your site.";
  turnTo("Site", "Welcome", about, form({ action: "Continue", submit: create, more: back }, siteFields(caller)));
}

function siteFields(caller) {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([here, "UTC", ...Intl.supportedValuesOf("timeZone")])].map((zone) => [
    zone,
    zone.replaceAll("_", " "),
  ]);
  const name = input("name", {
    required: true,
    pattern: "[\\p{L}\\p{N}_\\-]+",
    value: caller.site,
    readonly: Boolean(caller.site),
  });
  return sideBySide(
    field("Name of the site", name, "Letters, digits, - and _, such as north-plant."),
    field("Time zone", select("timezone", zones, here), "Shifts and all times on the board are in it."),
  );
}
