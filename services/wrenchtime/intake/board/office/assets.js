// Each asset's availability this month, against its contract.

import { get, route } from "../center/requests.js";
import { duration, percent } from "../site/words.js";
import { h, show } from "../ui/elements.js";
import { refusalOf } from "../ui/forms.js";
import { badge, empty, meter, pageHeading, table } from "../ui/marks.js";

const NEARLY_USED = 0.75;
const HEADINGS = ["Asset", "Now", "Allowed downtime used", "Availability", "Contract", "Downtime", "Labour"];

export function assetsView(office) {
  const content = h("section.card", empty("Loading…"));
  const about = "This calendar month. Availability is what the month comes to if nothing else stops.";
  let loading = false;

  async function draw() {
    if (loading || office.updates.lostAt !== null) return;
    loading = true;
    show(content, await get(route`sites/${office.site}/assets`).then(listing, refusalOf));
    loading = false;
  }
  return { element: h(".page", pageHeading("Assets", about), content), draw };
}

function listing({ assets }) {
  if (!assets.length) return empty("The site lists no assets, and no task names one.");
  const worstFirst = assets.toSorted((a, b) => b.down - a.down || (shareUsed(b) ?? -1) - (shareUsed(a) ?? -1));
  return table(HEADINGS, worstFirst.map(row), { class: "assets" });
}

function shareUsed({ downtime, allowance_left: left }) {
  return left === null ? null : downtime && downtime / Math.max(downtime + left, Number.EPSILON);
}

function row(asset) {
  return [
    [asset.name ?? asset.id, asset.name && h("small", asset.id)],
    asset.down ? badge("breakdown", "Down") : badge("good", "Running", "done"),
    asset.contract === null ? h("small", "No contract") : allowance(asset),
    h("b", percent(asset.availability, 2)),
    asset.contract === null ? "–" : percent(asset.contract, 1),
    duration(asset.downtime),
    duration(asset.labour),
  ];
}

function allowance(asset) {
  const [used, left] = [shareUsed(asset), asset.allowance_left];
  if (asset.availability < asset.contract) return h(".gauge", meter({ late: 1 }), badge("late", "Contract missed"));
  const words = `${duration(left)} left`;
  return used < NEARLY_USED
    ? h(".gauge", meter({ work: used }), words)
    : h(".gauge", meter({ "at-risk": used }), badge("at-risk", words));
}
