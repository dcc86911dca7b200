// A task's notes and links. They come from users, so only a web address becomes a link.

import type { BriefTask } from "../center/types";
import { Icon } from "./icons";

interface Labelled {
  target: string;
  label?: unknown;
}

export function NotesAndLinks({ task }: { task: BriefTask }) {
  const links = [task.links ?? []].flat().flatMap(labelled);
  return (
    <>
      {task.notes && <p class="notes">{task.notes}</p>}
      {links.length > 0 && (
        <ul class="links">
          {links.map((each) => (
            <li>
              <Link {...each} />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

/** A link is an address, an object with a `url` or `href`, or an object of addresses by their labels. */
function labelled(link: unknown): Labelled[] {
  if (link === null || typeof link !== "object") return [{ target: String(link) }];
  const { url, href, title, label, name } = link as Record<string, unknown>;
  if (url ?? href) return [{ target: String(url ?? href), label: title ?? label ?? name }];
  return Object.entries(link).map(([label, value]) => ({ label, target: String(value) }));
}

function Link({ label, target }: Labelled) {
  const url = URL.canParse(target) ? new URL(target) : null;
  if (!url || !["http:", "https:"].includes(url.protocol)) return <span>{label ? `${label}: ${target}` : target}</span>;
  return (
    <a href={url.href} target="_blank" rel="noopener noreferrer">
      <Icon shape="link" />
      {String(label ?? url.host + url.pathname.replace(/\/$/, ""))}
    </a>
  );
}
