// Finds out who is looking, and opens the page that is theirs.

import { type ComponentChildren, render } from "preact";
import { address, addressOf, goTo } from "./center/address";
import { refusalOf } from "./center/refusal";
import { get, serveSite } from "./center/requests";
import { changeToken, lastCaller, signedOut } from "./center/session";
import { remembered } from "./center/storage";
import { openOffice } from "./office/office";
import { openPhone } from "./phone/phone";
import { NewSite } from "./setup/new-site";
import { NO_NAMES, plainly } from "./site/sentences";
import { language, t } from "./texts/translate";
import { Gate, SignIn } from "./ui/gate";
import type { Parent } from "./ui/marks";
import { applyTheme } from "./ui/preferences";

const RETRY_MILLISECONDS = 3000;
const PHONE_PATIENCE_MILLISECONDS = 1500;

const lastSite = remembered<string>("site");

/** With a signal that is gone or hangs, a technician is taken to be who they were, so that their jobs still open. */
async function identify() {
  const known = lastCaller.read();
  const onPhone = known && (known.technician || address.value.technician);
  try {
    return lastCaller.write(
      await get("/me", {}, { signal: onPhone ? AbortSignal.timeout(PHONE_PATIENCE_MILLISECONDS) : undefined }),
    );
  } catch (error) {
    if (onPhone && refusalOf(error).passing) return known;
    throw error;
  }
}

async function page() {
  const caller = await identify();
  const [technician, wanted] = [caller.technician ?? address.value.technician, caller.site ?? address.value.site];
  if (technician && wanted) {
    serveSite(wanted);
    return openPhone(caller, wanted, technician);
  }
  if (caller.role === "publisher")
    return <SignIn reason={t("This token only publishes events. The board needs another.")} />;

  const { sites, titles = {} } = await get("/sites", {});
  const site = [wanted, lastSite.read(), sites[0]].find((name) => name && sites.includes(name));
  if (address.value.view === "new" || !site) return <NewSite caller={caller} sites={sites} />;
  goTo({ site }, { replace: true });
  serveSite(lastSite.write(site));
  return openOffice(caller, site, new Map([...sites.map((name) => [name, name] as const), ...Object.entries(titles)]));
}

function WhileSignedIn({ children }: Parent) {
  if (!signedOut.value) return <>{children}</>;
  return (
    <SignIn reason={signedOut.value === "revoked" ? t("That token is not known, or has been revoked.") : undefined} />
  );
}

function show(content: ComponentChildren) {
  render(<WhileSignedIn>{content}</WhileSignedIn>, document.getElementById("app") ?? document.body);
}

async function start() {
  try {
    show(await page());
  } catch (error) {
    const { message, status, passing } = refusalOf(error);
    const reason = plainly(message, NO_NAMES);
    show(
      passing ? (
        <Gate title={t("No connection")}>
          <p role="alert">
            {reason} {t("The board keeps trying.")}
          </p>
        </Gate>
      ) : (
        <SignIn reason={status === 401 ? undefined : reason} />
      ),
    );
    if (passing) setTimeout(start, RETRY_MILLISECONDS);
  }
}

/** A page serves one caller at one site. An address that asks for another starts afresh. */
function reloadForAnotherPage({ oldURL, newURL }: HashChangeEvent) {
  const pageAt = (url: string) => {
    const { site, technician, token, view } = addressOf(url);
    return JSON.stringify([site, technician, token, view === "new"]);
  };
  if (pageAt(oldURL) !== pageAt(newURL)) location.reload();
}

/** A personal link carries its token, which must not stay in the history. */
function takeTokenFromLink() {
  if (!address.value.token) return;
  changeToken(address.value.token);
  goTo({ token: null }, { replace: true });
}

document.documentElement.lang = language;
applyTheme();
takeTokenFromLink();
addEventListener("hashchange", reloadForAnotherPage);
start();
