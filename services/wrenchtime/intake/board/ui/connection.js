// Says whether what the page shows is live.

import { h } from "./elements.js";
import { icon } from "./icons.js";

export function liveMark(lostAt) {
  return lostAt === null ? h("span.live", "Live") : h("span.live.lost", "Offline");
}

export function lostBanner(lostAt, clock, advice) {
  if (lostAt === null) return null;
  const since = clock ? ` at ${clock.moment(lostAt)}` : "";
  return h("p.lost-banner", { role: "alert" }, icon("offline"), h("span", h("b", `Connection lost${since}. `), advice));
}
