// A service worker. It serves the kept copy of a file only when the center cannot, and leaves its routes alone.

const page = self.registration.scope;

self.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split("#");
  if (address === page || address.startsWith(`${page}board/`)) event.respondWith(freshOrKept(event.request));
});

async function freshOrKept(request) {
  const fresh = await fetch(request).catch(() => Response.error());
  return fresh.ok ? fresh : ((await caches.match(request)) ?? fresh);
}
