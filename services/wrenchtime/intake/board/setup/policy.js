// The form for a site's policy: who approves plans, and how readily people are disturbed.

import { get, route, send } from "../center/requests.js";
import { h } from "../ui/elements.js";
import { field, form, given, input, select, sideBySide } from "../ui/forms.js";

const APPROVALS = [
  ["auto", "Nobody: plans take effect at once"],
  ["exceptions", "A manager, if an order is taken away or a task is made late"],
  ["manual", "A manager, every time"],
];
const PROGRESS = [
  ["reported", "Technicians report starts and finishes"],
  ["assumed", "Work is taken to go as planned"],
];
/** Each has a label, a hint, and what holds if it is left empty. */
const NUMBERS = {
  approval_timeout: ["Time-out, in minutes", "After this the recommended option goes ahead.", "never"],
  notice: ["Notice, in minutes", "How long before its start an order is sent.", 480],
  tolerance: ["Tolerance, in minutes", "A smaller shift is not worth a message.", 15],
  reassign_cost: ["Cost of reassigning", "In weighted minutes late. Higher is calmer.", 20],
};

export function policyForm(site, policy, action, onSaved) {
  const path = route`sites/${site}`;
  async function submit(values) {
    const numbers = Object.keys(NUMBERS).map((name) => [name, values[name] && Number(values[name])]);
    // The policy is replaced as a whole, so what the form lacks is sent back as it stands.
    const { policy: present } = await get(path);
    await send("PUT", path, { policy: given({ ...present, ...values, ...Object.fromEntries(numbers) }) });
    onSaved();
  }
  const number = ([name, [label, hint, placeholder]]) =>
    field(label, input(name, { type: "number", min: 0, step: "any", placeholder, value: policy[name] }), hint);
  return form(
    { action, submit },
    sideBySide(
      field("Who approves a plan", select("approval", APPROVALS, policy.approval)),
      field("Progress", select("progress", PROGRESS, policy.progress)),
    ),
    h(".columns", Object.entries(NUMBERS).map(number)),
  );
}
