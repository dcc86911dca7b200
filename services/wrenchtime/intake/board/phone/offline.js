// Keeps the page's files on the phone, so that it opens with no signal. Browsers allow that on HTTPS and localhost.

const WORKER = "board/phone/worker.js";

export async function keepForOffline() {
  if (!navigator.serviceWorker) return;
  const page = new URL(".", location.href).href;
  const files = performance
    .getEntriesByType("resource")
    .map(({ name }) => name)
    .filter((name) => name.startsWith(`${page}board/`));
  const policy = window.trustedTypes?.createPolicy("offline", { createScriptURL: () => WORKER });
  try {
    await (await caches.open("board")).addAll([...new Set([page, `${page}board/icon.svg`, ...files])]);
    await navigator.serviceWorker.register(policy?.createScriptURL("") ?? WORKER, { scope: page });
  } catch {
    // With no signal, or no room, the next visit tries again.
  }
}
