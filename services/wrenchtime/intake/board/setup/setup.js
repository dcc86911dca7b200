// The view in which a manager changes the team and the policy, and uploads newer files.

import { get, route } from "../center/requests.js";
import { link } from "../center/session.js";
import { fill, h } from "../ui/elements.js";
import { refusalOf } from "../ui/forms.js";
import { pageHeading } from "../ui/marks.js";
import { toast } from "../ui/toasts.js";
import { policyForm } from "./policy.js";
import { teamEditor } from "./team.js";
import { uploader } from "./upload.js";

export function setupView({ site, caller }) {
  const team = teamEditor(site);
  const policy = h("div");
  const saved = () => toast("The policy is saved");
  get(route`sites/${site}`)
    .then((file) => policyForm(site, file.policy ?? {}, "Save the policy", saved), refusalOf)
    .then((content) => fill(policy, content));

  const part = (title, ...content) => h("section.card.padded", { "aria-label": title }, h("h3", title), content);
  const another = !caller.site && h("a.button", { href: link({ view: "new" }) }, "Add another site");
  const element = h(
    ".page",
    pageHeading("Setup", "A newer file changes only what differs from the one before.", another),
    h(
      ".side-by-side",
      part(
        "Work orders",
        uploader(site, "orders", () => {}),
      ),
      part("Roster", uploader(site, "roster", team.reload)),
    ),
    part("Team", team.element),
    part("Policy", policy),
  );
  // An update must not touch what is being typed.
  return { element, draw() {} };
}
