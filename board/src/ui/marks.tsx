// Small pieces that many views share.

import { type ComponentChildren, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { BriefTask } from "../center/types";
import type { Booking } from "../site/picture";
import { isEmergency, STATUS } from "../site/tasks";
import { duration, percent } from "../texts/formats";
import { t } from "../texts/translate";
import { Icon, type Shape } from "./icons";

export interface Parent {
  children?: ComponentChildren;
}

/** The names that are there, for a `class`. */
export const classes = (...names: unknown[]) => names.filter(Boolean).join(" ");

export const cssPercent = (share: number) => `${(100 * Math.max(0, Math.min(1, share))).toFixed(2)}%`;

export function Badge({ kind, shape, children }: Parent & { kind: string; shape?: Shape }) {
  return (
    <span class={`badge ${kind}`}>
      {shape && <Icon shape={shape} />}
      {children}
    </span>
  );
}

export function riskInWords({ risk, lateBy, chance }: Booking) {
  if (risk === "late") return t("{time} late", { time: duration(lateBy) });
  return risk && t("{share} risk of being late", { share: percent(1 - chance) });
}

export function RiskBadge({ booking }: { booking?: Booking }) {
  return booking?.risk ? (
    <Badge kind={booking.risk} shape={booking.risk}>
      {riskInWords(booking)}
    </Badge>
  ) : null;
}

export function KindBadge({ task }: { task: BriefTask }) {
  if (isEmergency(task))
    return (
      <Badge kind="breakdown" shape="breakdown">
        {t("Breakdown")}
      </Badge>
    );
  return task.kind === "corrective" ? <Badge kind="breakdown">{t("Planned repair")}</Badge> : null;
}

export function StatusBadge({ task: { status = "open", unconfirmed } }: { task: BriefTask }) {
  const shape = (["started", "paused", "done", "held"] as const).find((each) => each === status);
  return (
    <Badge kind={status} shape={shape}>
      {unconfirmed ? t("{status}, unconfirmed", { status: STATUS[status] }) : STATUS[status]}
    </Badge>
  );
}

export type Fact = [term: string, value: ComponentChildren];

/** A term with no value is left out. */
export function Facts({ facts }: { facts: Fact[] }) {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value)
        .map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** On a narrow screen a row is stacked, and each cell shows its heading. */
const Headings = createContext<ComponentChildren[]>([]);

/** A table in a frame that scrolls sideways. Its children are `Row`s. */
export function Table({ kind, headings, children }: Parent & { kind: string; headings: ComponentChildren[] }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a frame that scrolls has to be reachable by keyboard.
    <div class="scrolls" tabIndex={0}>
      <table class={kind}>
        <thead>
          <tr>{headings.map((heading) => (heading ? <th scope="col">{heading}</th> : <td />))}</tr>
        </thead>
        <tbody>
          <Headings value={headings}>{children}</Headings>
        </tbody>
      </table>
    </div>
  );
}

export function Row({ heading, cells }: { heading: ComponentChildren; cells: ComponentChildren[] }) {
  const labels = useContext(Headings).map((each) => (each && typeof each === "string" ? each : undefined));
  return (
    <tr>
      <th scope="row">{heading}</th>
      {cells.map((cell, index) => (
        <td data-label={labels[index + 1]}>{cell}</td>
      ))}
    </tr>
  );
}

/** A line, with a smaller one below it. */
export function Noted({ note, children }: Parent & { note?: ComponentChildren }) {
  return (
    <>
      {children}
      {note ? <small>{note}</small> : null}
    </>
  );
}

/** A track that is filled by `parts`, which give a share of it for each class. */
export function Meter({ parts }: { parts: Record<string, number> }) {
  return (
    <span class="meter" aria-hidden="true">
      {Object.entries(parts).map(([kind, share]) => (
        <i key={kind} class={kind} style={{ width: cssPercent(share) }} />
      ))}
    </span>
  );
}

export const Empty = ({ children }: Parent) => <p class="empty">{children}</p>;

export const Brand = () => (
  <span class="brand">
    <img src="board/icon.svg" alt="" />
    <span>Wrenchtime</span>
  </span>
);

export function PageHeading({ title, about, children }: Parent & { title: string; about: string }) {
  return (
    <header class="page-heading">
      <div>
        <h2>{title}</h2>
        <p class="subtitle">{about}</p>
      </div>
      <div class="actions">{children}</div>
    </header>
  );
}

export function Card({ title, about, children }: Parent & { title: string; about?: string }) {
  return (
    <section class="card padded stack" aria-label={title}>
      <header>
        <h3>{title}</h3>
        {about && <p class="subtitle">{about}</p>}
      </header>
      {children}
    </section>
  );
}
