// Fields, forms and dialogs. A form that is refused says why and keeps what was typed.

import { Refusal } from "../center/requests.js";
import { capital } from "../site/words.js";
import { fill, h } from "./elements.js";
import { icon } from "./icons.js";
import { button, iconButton } from "./marks.js";

let suggestionLists = 0;

export function field(label, control, hint) {
  return h(".field", h("label", h("span", label), control), hint && h("small", hint));
}

export const input = (name, attributes) => h("input", { name, autocomplete: "off", ...attributes });

/** `choices` are pairs of a value and its text. */
export function select(name, choices, chosen, attributes) {
  const option = ([value, text]) => h("option", { value, selected: value === chosen }, text);
  return h("select", { name, ...attributes }, choices.map(option));
}

export function suggestingField(label, name, choices, attributes) {
  const list = `suggestions-${suggestionLists++}`;
  const element = field(label, input(name, { list, ...attributes }));
  element.append(
    h(
      "datalist",
      { id: list },
      choices.map(([value, text]) => h("option", { value }, text)),
    ),
  );
  return element;
}

export const checkbox = (label, name, checked) => h("label.check", input(name, { type: "checkbox", checked }), label);

export const sideBySide = (...fields) => h(".side-by-side", fields);

export const valuesOf = (form) =>
  Object.fromEntries([...new FormData(form)].map(([name, text]) => [name, text.trim()]));

/** Without the fields that were left empty, so that the center's defaults hold for them. */
export const given = (fields) => Object.fromEntries(Object.entries(fields).filter(([, each]) => (each ?? "") !== ""));

export function refusalOf(error, reword = capital) {
  if (!(error instanceof Refusal)) reportError(error);
  return h("p.refusal", { role: "alert" }, icon("late"), h("span", reword(error.message)));
}

export function form({ action, submit, cancel, more }, ...fields) {
  const refusal = h(".outcome");
  const confirm = h("button.primary", action);
  const actions = h(".actions", more, cancel && button("Cancel", cancel), confirm);
  const element = h("form", { onsubmit }, fields, refusal, actions);

  async function onsubmit(event) {
    event.preventDefault();
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    fill(refusal);
    try {
      await submit(valuesOf(element));
    } catch (error) {
      fill(refusal, refusalOf(error));
    }
    element.ariaBusy = "false";
  }
  return element;
}

/** `content` is given the function that closes the dialog. */
export function openDialog(title, content) {
  const dialog = h("dialog", { "aria-label": title, onclose: () => dialog.remove() });
  const close = () => dialog.close();
  fill(dialog, h("header", h("h2", title), iconButton("close", "Close", close)), content(close));
  document.body.append(dialog);
  dialog.showModal();
  dialog.querySelector("input, select")?.focus();
}

/** A dialog with one form, which closes once `submit` has succeeded. */
export function openForm(title, { action, submit }, ...fields) {
  openDialog(title, (close) => form({ action, cancel: close, submit: (values) => submit(values).then(close) }, fields));
}
