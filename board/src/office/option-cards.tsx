// One option in plain words: what changes, what that comes to, and for those who ask, its numbers.

import type { Option, Scores } from "../center/types";
import { minuteOf } from "../site/clock";
import { mean } from "../site/estimates";
import type { Picture } from "../site/picture";
import { aboutTask, plainly } from "../site/sentences";
import { fixed, hours, number, percent, workingTime } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Badge, classes, Empty, Facts } from "../ui/marks";

const CHANGES_IN_SIGHT = 3;
const MOST_NAMED = 3;

/** In each, less is better. */
const MERITS: [string, (option: Option) => number][] = [
  [t("Has the fewest late tasks"), ({ scores }) => scores.late_tasks],
  [t("Disturbs the fewest people"), ({ disturbed }) => disturbed.length],
  [t("Reassigns the fewest tasks"), ({ scores }) => scores.reassigned],
  [t("Stops the machines least"), ({ scores }) => scores.downtime],
  [t("Holds up best if work runs long"), ({ scores }) => -scores.robustness],
  [t("Shares the work most evenly"), ({ scores }) => scores.load_deviation],
  [t("Costs least in wages"), ({ scores }) => scores.labour_cost],
  [t("Trains the most"), ({ scores }) => -scores.training_time],
  [t("Grants the most time off"), ({ scores }) => -scores.time_off],
  [t("Has the most level load"), ({ scores }) => scores.levelling_index ?? 0],
  [t("Finishes soonest"), ({ scores }) => mean(scores.makespan)],
];

/** All but the first four are shown only where they are in use. */
const OUTCOMES: [string, (option: Option) => string | false][] = [
  [t("late"), ({ scores }) => number(scores.late_tasks)],
  [t("reassigned"), ({ scores }) => number(scores.reassigned)],
  [t("disturbed"), ({ disturbed }) => number(disturbed.length)],
  [t("robust"), ({ scores }) => percent(scores.robustness)],
  [t("downtime"), ({ scores }) => scores.downtime > 0 && hours(scores.downtime)],
  [t("overtime"), ({ scores }) => scores.overtime > 0 && hours(scores.overtime)],
  [t("in wages"), ({ scores }) => scores.labour_cost > 0 && number(scores.labour_cost)],
  [t("training"), ({ scores }) => scores.training_time > 0 && hours(scores.training_time)],
  [t("of time off"), ({ scores, time_off }) => time_off.length > 0 && percent(scores.time_off)],
  [t("levelling index"), ({ scores }) => scores.levelling_index !== null && fixed(scores.levelling_index, 2)],
  [t("desirable"), ({ scores }) => scores.desirability !== null && percent(scores.desirability)],
];

interface Props {
  /** That of a what-if also says when each new task would be done. */
  option: Option & { promises?: { task: string; p50: string; p90: string }[] };
  picture: Picture;
  merit?: string;
  picked: boolean;
  numbers: boolean;
  onPick(option: string): void;
  onApprove?(option: string): void;
}

export function OptionCard({ option, picture, merit, picked, numbers, onPick, onApprove }: Props) {
  const { id, recommended } = option;
  const name = t("Option {option}", { option: id });
  const at = (time: string) => picture.clock.moment(minuteOf(time));
  const stuckAlready = new Set(picture.schedule.unplanned.map(({ task }) => task));
  const stranded = option.unplanned
    .filter(({ task, held }) => !held && !stuckAlready.has(task))
    .slice(0, CHANGES_IN_SIGHT);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the button in its header picks it by keyboard.
    <article
      class={classes("option", picked && "picked")}
      aria-label={name}
      onClick={({ target }) => (target as Element).closest("details, .approve") || onPick(id)}
    >
      <header>
        <Button class="title" aria-pressed={picked} title={t("Preview it on the timeline")}>
          {name}
        </Button>
        {recommended && (
          <Badge kind="good" shape="done">
            {t("Recommended")}
          </Badge>
        )}
        {onApprove && (
          <Button
            class={classes("approve", recommended && "primary")}
            aria-label={t("Approve option {option}", { option: id })}
            onClick={() => onApprove(id)}
          >
            {t("Approve")}
          </Button>
        )}
      </header>
      {merit && <p class="merit">{merit}</p>}
      <ul class="outcomes" title={whoIsTold(option.disturbed, picture)}>
        {OUTCOMES.map(
          ([label, of]) =>
            of(option) && (
              <li key={label}>
                <b>{of(option)}</b> {label}
              </li>
            ),
        )}
      </ul>
      {numbers && <ScoresInFull scores={option.scores} picture={picture} />}
      <ChangeList changes={option.changes} picture={picture} />
      {stranded.map(({ task, reason }) => (
        <p key={task} class="refusal">
          {t("{task} cannot be done.", { task: picture.titled(task) })} {plainly(reason, picture)}.
        </p>
      ))}
      {option.promises
        ?.filter(({ task }) => !picture.tasks.has(task))
        .map(({ task, p50, p90 }) => (
          <p key={task} class="promised">
            {t("Done by {even} at even odds, and by {sure} 9 times in 10.", { even: at(p50), sure: at(p90) })}
          </p>
        ))}
    </article>
  );
}

/** Why an option is on offer: the first thing in which it beats the recommended one and no other beats it. */
export function meritOf(option: Option, options: Option[]) {
  const [first = option] = options;
  if (options.length === 1) return undefined;
  if (option.recommended) return whyRecommended(option, options);
  const best = MERITS.find(
    ([, measure]) => measure(option) < measure(first) && options.every((other) => measure(option) <= measure(other)),
  );
  return best?.[0] ?? t("A middle way");
}

function whyRecommended({ scores }: Option, options: Option[]) {
  if (scores.desirability !== null) return t("Comes closest to the site's goals");
  const cheapest = options.every((other) => scores.cost <= other.scores.cost);
  return cheapest ? t("Costs least, given priorities and overruns") : t("Does best on the site's objective");
}

export function ChangeList({ changes, picture }: { changes: string[]; picture: Picture }) {
  if (!changes.length) return <Empty>{t("Nobody's orders change.")}</Empty>;
  const list = (some: string[]) => (
    <ul class="changes">
      {some
        .map((sentence) => aboutTask(sentence, picture))
        .map(({ title, rest }) => (
          <li>
            <b>{title}</b> {rest}
          </li>
        ))}
    </ul>
  );
  const others = changes.slice(CHANGES_IN_SIGHT);
  return (
    <>
      {list(changes.slice(0, CHANGES_IN_SIGHT))}
      {others.length > 0 && (
        <details>
          <summary>{t("{count} more change|{count} more changes", { count: others.length })}</summary>
          {list(others)}
        </details>
      )}
    </>
  );
}

export function whoIsTold(disturbed: string[], picture: Picture) {
  const count = disturbed.length;
  if (!count) return t("Nobody's orders are disturbed.");
  return t("Will be told: {names}.", {
    names: count > MOST_NAMED ? t("{count} technicians", { count }) : picture.namesOf(disturbed),
  });
}

function ScoresInFull({ scores, picture: { clock, origin } }: { scores: Scores; picture: Picture }) {
  const inARow = (...values: (number | null)[]) =>
    values.flatMap((each) => (each === null ? [] : number(each))).join(" / ");
  return (
    <Facts
      facts={[
        [t("Cost, weighted min"), number(scores.cost)],
        [t("Lateness corners"), inARow(...scores.weighted_tardiness)],
        [t("Lateness p50 / p90"), inARow(scores.tardiness_p50, scores.tardiness_p90)],
        [t("Spread of load"), workingTime(scores.load_deviation)],
        [t("All done, at worst"), clock.moment(origin + scores.makespan[3])],
      ]}
    />
  );
}
