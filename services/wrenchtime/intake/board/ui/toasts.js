// A line that shows for a moment, and that a screen reader speaks.

import { capital } from "../site/words.js";
import { h } from "./elements.js";
import { icon } from "./icons.js";

const SHOWN_MILLISECONDS = 5000;

export function toast(text, shape = "done") {
  const element = h("p.toast", icon(shape), capital(text));
  document.getElementById("toasts").append(element);
  setTimeout(() => element.remove(), SHOWN_MILLISECONDS);
}

/** For an action that has no form in which to show its refusal. */
export function announce(action, success) {
  return action.then(
    () => toast(success),
    (error) => toast(error.message, "late"),
  );
}
