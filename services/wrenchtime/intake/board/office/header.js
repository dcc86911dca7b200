// The bar along the top: the site, its views, and the things that a manager can report.

import { goTo, link, signOut, token } from "../center/session.js";
import { liveMark } from "../ui/connection.js";
import { h } from "../ui/elements.js";
import { select } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { brand, button } from "../ui/marks.js";
import { themeButton } from "../ui/theme.js";

export function header(office) {
  const tab = ([view, { label }]) => {
    const waiting =
      view === "timeline" && office.picture?.proposal && h("i.dot", { role: "img", "aria-label": "a decision waits" });
    return h("a", { href: link({ view }), "aria-current": view === office.viewName ? "page" : null }, label, waiting);
  };
  return [
    h(".whereabouts", brand(), siteChoice(office)),
    h("nav", { "aria-label": "Views" }, office.views.map(tab)),
    h(".reports", office.mayManage && office.picture && reportButtons(office)),
    h(
      ".standing",
      liveMark(office.updates.lostAt),
      themeButton(),
      token.read() && button("Sign out", signOut, { class: "quiet" }),
    ),
  ];
}

function siteChoice({ site, sites }) {
  if (sites.length === 1) return h("h1", site);
  const onchange = (event) => goTo({ site: event.target.value });
  return select(
    "site",
    sites.map((name) => [name, name]),
    site,
    { onchange, "aria-label": "Site" },
  );
}

function reportButtons(office) {
  const opens = (form) => async () => (await import("../reports/reports.js"))[form](office);
  return [
    button("What if…", opens("askWhatIf")),
    button("Absence", opens("reportAbsence")),
    button("Diagnosis", opens("reportDiagnosis")),
    button([icon("breakdown"), "Breakdown"], opens("reportBreakdown"), { class: "primary" }),
  ];
}
