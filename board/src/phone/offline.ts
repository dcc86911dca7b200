// Installs the worker that opens the page with no signal. Browsers allow one on HTTPS and localhost.

const WORKER = "board/worker.js";

declare global {
  var trustedTypes: { createPolicy(name: string, rules: object): { createScriptURL(url: string): string } } | undefined;
}

export function keepForOffline() {
  const policy = globalThis.trustedTypes?.createPolicy("offline", { createScriptURL: () => WORKER });
  // With no signal, or no room, the next visit tries again.
  navigator.serviceWorker?.register(policy?.createScriptURL("") ?? WORKER, { scope: "./" }).catch(() => {});
}
