// A task's notes and links. They come from users, so only a web address becomes a link.

import { h } from "./elements.js";
import { icon } from "./icons.js";

export function notesAndLinks(task) {
  const links = [task.links ?? []].flat().flatMap(labelled);
  return [task.notes && h("p.notes", task.notes), links.length > 0 && h("ul.links", links.map(item))];
}

/** A link is an address, an object with a `url` or `href`, or an object of addresses by their labels. */
function labelled(link) {
  if (link === null || typeof link !== "object") return [{ target: String(link) }];
  const target = link.url ?? link.href;
  if (target) return [{ target: String(target), label: link.title ?? link.label ?? link.name }];
  return Object.entries(link).map(([label, value]) => ({ label, target: String(value) }));
}

function item({ label, target }) {
  const url = URL.canParse(target) ? new URL(target) : null;
  if (!["http:", "https:"].includes(url?.protocol)) return h("li", label ? `${label}: ${target}` : target);
  const text = String(label ?? url.host + url.pathname.replace(/\/$/, ""));
  return h("li", h("a", { href: url.href, target: "_blank", rel: "noopener noreferrer" }, icon("link"), text));
}
