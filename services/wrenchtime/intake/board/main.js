// Finds out who is looking, and opens the page that is theirs.

import { get, whenSignedOut } from "./center/requests.js";
import { address, goTo, remembered, takeTokenFromLink } from "./center/session.js";
import { loadPlan } from "./site/loading.js";
import { askForToken, sayUnreachable } from "./ui/gate.js";
import { applyTheme } from "./ui/theme.js";

const RETRY_MILLISECONDS = 3000;
const app = document.getElementById("app");

/** With no signal, a technician is taken to be who they were, so that their jobs still open. */
async function identify() {
  const known = remembered("caller");
  try {
    return known.write(await get("me"));
  } catch (error) {
    if (error.passing && (known.read()?.technician || (known.read() && address().technician))) return known.read();
    throw error;
  }
}

async function open() {
  const caller = await identify();
  const technician = caller.technician ?? address().technician;
  if (technician && (caller.site ?? address().site)) {
    const { openJobs } = await import("./phone/jobs.js");
    return openJobs(app, caller, caller.site ?? address().site, technician);
  }
  if (caller.role === "publisher")
    return askForToken(app, "This token only publishes events. The board needs another.");

  const { sites } = await get("sites");
  const wanted = address().site;
  if (address().view === "new" || !sites.length) {
    const { openFirstRun } = await import("./setup/first-run.js");
    return openFirstRun(app, caller, sites);
  }
  const site = [wanted, remembered("site").read()].find((name) => sites.includes(name)) ?? sites[0];
  if (site !== wanted) goTo({ site }, { replace: true });
  // The center works on the plan while the browser loads the code that draws it.
  const plan = loadPlan(site);
  plan.catch(() => {}); // The office reports a failure, once it is open.
  const { openOffice } = await import("./office/office.js");
  return openOffice(app, caller, remembered("site").write(site), sites, plan);
}

async function start() {
  try {
    await open();
  } catch (error) {
    if (error.status === 401) return;
    sayUnreachable(app, error.message);
    setTimeout(start, RETRY_MILLISECONDS);
  }
}

/** A page serves one caller at one site. An address that asks for another starts afresh. */
function reloadForAnotherPage({ oldURL, newURL }) {
  const page = (url) => {
    const { site, technician, token, view } = address(url);
    return JSON.stringify([site, technician, token, view === "new"]);
  };
  if (page(oldURL) !== page(newURL)) location.reload();
}

applyTheme();
takeTokenFromLink();
whenSignedOut((reason) => askForToken(app, reason));
addEventListener("hashchange", reloadForAnotherPage);
start();
