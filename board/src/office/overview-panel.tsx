// Beside the timeline: work that has no place in the plan, work in danger, and what has just happened.

import type { ComponentChildren } from "preact";
import type { HistoryLine, Shown } from "../center/types";
import { minuteOf } from "../site/clock";
import type { Booking, Picture } from "../site/picture";
import { pinTrouble } from "../site/pins";
import { aboutTask, plainly } from "../site/sentences";
import { holdInWords, titleOf } from "../site/tasks";
import { answerInWords, TIME_OFF } from "../site/time-off";
import { dotted, duration } from "../texts/formats";
import { t } from "../texts/translate";
import type { Shape } from "../ui/icons";
import { riskInWords } from "../ui/marks";
import { Entry, Listing } from "../ui/panel";
import { useOffice } from "./context";

const MOST_NEWS = 12;

export function OverviewPanel({ onSelect }: { onSelect(task: string): void }) {
  const { picture, now } = useOffice();
  const { schedule, clock, tasks } = picture;
  const entry = (task: string, shape: Shape, note: string) => (
    <Entry key={task} shape={shape} title={picture.titled(task)} note={note} onClick={() => onSelect(task)} />
  );

  const { held = [], stuck = [] } = Object.groupBy(
    schedule.unplanned.filter(({ task }) => tasks.has(task)),
    (each) => (each.held ? "held" : "stuck"),
  );
  const waiting = schedule.proposal ? t("Waits for a plan to be approved") : t("Is being planned");
  const unplanned = [
    ...stuck,
    ...schedule.awaiting_approval.filter((task) => tasks.has(task)).map((task) => ({ task, reason: null })),
  ];
  const endangered = picture.bookings
    .filter(({ risk }) => risk)
    .sort((a, b) => b.lateBy - a.lateBy || a.chance - b.chance);
  const whyHeld = ({ task, reason }: Shown<"Unplanned">) =>
    holdInWords(tasks.get(task)?.hold ?? plainly(reason, picture));
  return (
    <div class="panel">
      <Listing
        title={t("Pinned to somebody who is away")}
        items={[...tasks.values()].filter((task) => pinTrouble(task, picture, now))}
      >
        {(task) => entry(task.id, "late", pinTrouble(task, picture, now) ?? "")}
      </Listing>
      <Listing title={t("Not planned")} items={unplanned} otherwise={t("Every task has its place.")}>
        {({ task, reason }) => entry(task, reason ? "unplanned" : "time", reason ? plainly(reason, picture) : waiting)}
      </Listing>
      <Listing title={t("Late or at risk")} items={endangered} otherwise={t("All work is on course.")}>
        {(each) => entry(each.task.id, each.risk ?? "late", dotted(riskInWords(each), picture.namesOf(each.crew)))}
      </Listing>
      <Listing title={t("On hold")} items={held}>
        {(each) => entry(each.task, "held", whyHeld(each))}
      </Listing>
      <Listing title={t("Projects")} items={schedule.projects}>
        {(each) => <Project key={each.id} project={each} />}
      </Listing>
      <Listing title={t("Time off")} items={schedule.time_off}>
        {(each) => (
          <Entry
            shape={each.granted ? "done" : "unplanned"}
            title={dotted(picture.nameOf(each.technician), TIME_OFF[each.kind], each.id)}
            note={answerInWords(each, clock)}
          />
        )}
      </Listing>
      <Listing title={t("Warnings")} items={schedule.warnings}>
        {(text) => <li class="entry">{plainly(text, picture)}</li>}
      </Listing>
      <section>
        <h2>{t("Latest")}</h2>
        <ol class="history">
          {latest(picture).map(({ at, words }) => (
            <li>
              <time>{clock.moment(at)}</time>
              <span>{words}</span>
            </li>
          ))}
        </ol>
      </section>
    </div>
  );
}

function Project({
  project: { id, planned_finish, finish, late_by, on_time, unplanned },
}: {
  project: Shown<"ProjectOutcome">;
}) {
  const { clock, origin } = useOffice().picture;
  const note = dotted(
    t("likely done {time}", { time: clock.moment(minuteOf(planned_finish)) }),
    finish[3] > finish[0] && t("at worst {time}", { time: clock.moment(origin + finish[3]) }),
    late_by > 0 && t("{time} late", { time: duration(late_by) }),
    unplanned > 0 && t("without {count} task|without {count} tasks", { count: unplanned }),
  );
  return (
    <Entry shape={late_by > 0 ? "late" : on_time < 1 || unplanned > 0 ? "at-risk" : "time"} title={id} note={note} />
  );
}

interface News {
  at: number;
  words: ComponentChildren;
}

/** The site's history has plans and absences. Starts and finishes come from the work itself. */
function latest(picture: Picture): News[] {
  const work = (at: number, { task }: Booking, what: string) => ({
    at,
    words: (
      <>
        <b>{titleOf(task)}</b> {what}
      </>
    ),
  });
  const who = ({ crew }: Booking) => ({ names: picture.namesOf(crew) });
  const lastStretches = new Map(
    picture.finished.toSorted((a, b) => a.finish - b.finish).map((each) => [each.task.id, each]),
  );
  const underWay = picture.bookings.filter(({ status, crew }) => status === "started" && crew.length);
  const news = [
    ...picture.history.flatMap((line) => fromHistory(line, picture)),
    ...underWay.map((each) => work(each.start, each, t("started by {names}", who(each)))),
    ...[...lastStretches.values()]
      .slice(-MOST_NEWS)
      .map((each) => work(each.finish, each, t("finished by {names}", who(each)))),
  ];
  return news.sort((a, b) => b.at - a.at).slice(0, MOST_NEWS);
}

function fromHistory({ time, type, text, changes: [change, ...others] }: HistoryLine, picture: Picture): News[] {
  const at = minuteOf(time);
  if (type === "proposal.waiting" || text.endsWith("changed nothing")) return [];
  if (type !== "plan.approved") return [{ at, words: plainly(text, picture) }];
  if (!change) return [];
  const { title, rest } = aboutTask(change, picture);
  return [
    {
      at,
      words: (
        <>
          <b>{title}</b> {rest}
          {others.length > 0 && (
            <small>{t("{count} more change|{count} more changes", { count: others.length })}</small>
          )}
        </>
      ),
    },
  ];
}
