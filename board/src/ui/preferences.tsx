// What each user sets for themselves, in this browser: the theme and the language. And signing out.

import { useState } from "preact/hooks";
import { send } from "../center/requests";
import { signIn, token } from "../center/session";
import { remembered } from "../center/storage";
import { Choice } from "../forms/fields";
import { LANGUAGES, type Language } from "../texts/catalogue";
import { chosenLanguage, t } from "../texts/translate";
import { Button, IconButton } from "./controls";
import { Dialog, openDialog } from "./dialogs";

const SIGN_OUT_MILLISECONDS = 3000;

type Theme = "light" | "dark";
const chosenTheme = remembered<Theme>("theme");

export function applyTheme() {
  document.documentElement.dataset.theme = chosenTheme.read() ?? "";
}

/** The browser forgets the token even if the center cannot be told. */
async function signOut() {
  // The next user of a shared phone must not be sent this one's news.
  const worker = await navigator.serviceWorker?.getRegistration();
  await (await worker?.pushManager?.getSubscription())?.unsubscribe().catch(() => {});
  await send("delete", "/me", {}, { signal: AbortSignal.timeout(SIGN_OUT_MILLISECONDS) }).catch(() => {});
  signIn(null);
}

interface Props {
  /** Why they cannot sign out now. */
  obstacle?: string;
}

function Preferences({ obstacle }: Props) {
  const [theme, setTheme] = useState(chosenTheme.read() ?? undefined);
  function chooseTheme(chosen?: Theme) {
    setTheme(chosenTheme.write(chosen ?? null) ?? undefined);
    applyTheme();
  }
  function chooseLanguage(chosen?: Language) {
    chosenLanguage.write(chosen ?? null);
    location.reload();
  }
  return (
    <Dialog title={t("Preferences")}>
      <div class="stack">
        <Choice
          label={t("Theme")}
          bind={{ value: theme, set: chooseTheme }}
          otherwise={t("As the device has it")}
          choices={[
            ["light", t("Light")],
            ["dark", t("Dark")],
          ]}
        />
        <Choice
          label={t("Language")}
          hint={t("The translations were made by a language model. The planner's own sentences are in English.")}
          bind={{ value: chosenLanguage.read() ?? undefined, set: chooseLanguage }}
          otherwise={t("As the device has it")}
          choices={Object.entries(LANGUAGES) as [Language, string][]}
        />
        {token.read() && (
          <div class="actions">
            <Button disabled={Boolean(obstacle)} onClick={signOut}>
              {t("Sign out")}
            </Button>
            <small>{obstacle}</small>
          </div>
        )}
      </div>
    </Dialog>
  );
}

export function PreferencesButton(props: Props) {
  return (
    <IconButton shape="settings" label={t("Preferences")} onClick={() => openDialog(<Preferences {...props} />)} />
  );
}
