// What shows in place of the board: the sign-in form, or word that the center is away.

import { signIn } from "../center/session.js";
import { capital } from "../site/words.js";
import { fill, h } from "./elements.js";
import { field, form, input } from "./forms.js";
import { brand } from "./marks.js";

export function askForToken(app, reason) {
  if (app.querySelector("[name=token]")) return;
  document.querySelector("dialog")?.close();
  const token = input("token", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*" });
  const hint = "Open your personal link, or paste the token that your administrator gave you.";
  fill(
    app,
    h(
      "main.gate.card",
      brand(),
      h("h1", "Sign in"),
      reason && h("p.refusal", { role: "alert" }, reason),
      form({ action: "Sign in", submit: (values) => signIn(values.token) }, field("Token", token, hint)),
    ),
  );
  token.focus();
}

export function sayUnreachable(app, reason) {
  const words = h("p", { role: "alert" }, `${capital(reason)}. The board keeps trying.`);
  fill(app, h("main.gate.card", brand(), h("h1", "No connection"), words));
}
