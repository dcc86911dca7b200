// The phone's service worker. It opens the page when the center cannot, and shows what comes by Web Push.
// It keeps the page's files and none of its data, and leaves the center's routes alone.

export {};

declare const self: ServiceWorkerGlobalScope;

const PATIENCE_MILLISECONDS = 1500;
const CACHE = "board";
const PAGE = self.registration.scope;
const FILES = [PAGE, ...["board.js", "board.css", "icon.svg"].map((name) => `${PAGE}board/${name}`)];

self.addEventListener("install", (event) => {
  self.skipWaiting();
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)));
});

self.addEventListener("fetch", (event) => {
  const [address = ""] = event.request.url.split("#");
  if (!FILES.includes(address)) return;
  const fresh = fetchAndKeep(address);
  event.waitUntil(fresh);
  event.respondWith(freshOrKept(address, fresh));
});

async function fetchAndKeep(address: string) {
  const reply = await fetch(address).catch(() => Response.error());
  if (reply.ok) await (await caches.open(CACHE)).put(address, reply.clone()).catch(() => {});
  return reply;
}

/** A weak signal often hangs instead of failing, so the kept copy is served after a short wait too. */
async function freshOrKept(address: string, fresh: Promise<Response>) {
  const inTime = await Promise.race([
    fresh,
    new Promise<null>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, null)),
  ]);
  return inTime?.ok ? inTime : ((await caches.match(address)) ?? fresh);
}

self.addEventListener("push", (event) => {
  const { title, body, task } = event.data?.json() ?? {};
  const options = {
    body,
    tag: task,
    icon: `${PAGE}board/icon.svg`,
    requireInteraction: true,
    renotify: true,
    vibrate: [400, 150, 400],
  };
  event.waitUntil(self.registration.showNotification(title, options));
});

self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(
    self.clients
      .matchAll({ type: "window", includeUncontrolled: true })
      .then(([page]) => page?.focus() ?? self.clients.openWindow(PAGE)),
  );
});
