// Who can do what, where the team leans on one person, and the changes of level that await a manager.

import { post } from "../center/requests";
import type { Shown } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { minuteOf } from "../site/clock";
import { LEVELS, skillsOf } from "../site/tasks";
import { dotted, fixed } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Badge, Card, classes, Empty, Noted, PageHeading, Row, Table } from "../ui/marks";
import { Answered } from "../ui/refusals";
import { announce } from "../ui/toasts";
import { useOffice } from "./context";

const AUTONOMOUS = 2;
const NOTICEABLE = 0.005;

export function Skills() {
  const { picture } = useOffice();
  return (
    <div class="page">
      <PageHeading title={t("Skills")} about={t("Most work needs level 2, at which a technician works alone.")} />
      <Answered asked={useAnswer("/sites/{site}/skills", {}, picture)}>
        {(answer) => (
          <>
            <Suggestions {...answer} />
            {answer.warnings.length > 0 && (
              <Card title={t("Held by one person")}>
                <ul class="stack">
                  {answer.warnings.map(({ skill, technician }) => (
                    <li key={skill}>
                      <Badge kind="at-risk" shape="at-risk">
                        {skill}
                      </Badge>{" "}
                      {t("Only {name} can do this work alone.", { name: picture.nameOf(technician) })}
                    </li>
                  ))}
                </ul>
              </Card>
            )}
            <section class="card">
              <Matrix {...answer} />
            </section>
          </>
        )}
      </Answered>
    </div>
  );
}

function Suggestions({ suggestions, dismissed }: Shown<"Skills">) {
  if (!suggestions.length && !dismissed.length) return null;
  const list = (some: Shown<"Suggested">[]) => (
    <ul class="suggestions">
      {some.map((each) => (
        <Suggestion key={each.id} suggestion={each} waiting={some === suggestions} />
      ))}
    </ul>
  );
  return (
    <Card title={t("Suggested levels")}>
      {suggestions.length ? list(suggestions) : <Empty>{t("None is waiting.")}</Empty>}
      {dismissed.length > 0 && (
        <details>
          <summary>
            {t("{count} dismissed suggestion|{count} dismissed suggestions", { count: dismissed.length })}
          </summary>
          {list(dismissed)}
        </details>
      )}
    </Card>
  );
}

function Suggestion({ suggestion, waiting }: { suggestion: Shown<"Suggested">; waiting: boolean }) {
  const { picture, mayManage } = useOffice();
  const { id, technician, skill, level, confirmed, estimated, since } = suggestion;
  const about = { name: picture.nameOf(technician), skill, level };
  const decide = (verb: "confirm" | "dismiss", success: string) => () =>
    announce(post(`/sites/{site}/skills/suggestions/{suggestion}/${verb}`, { suggestion: id }), success);
  const note = t("Since {time}, and now at {estimated}. Plans go by {confirmed} until it is confirmed.", {
    time: picture.clock.moment(minuteOf(since)),
    estimated: fixed(estimated, 2),
    confirmed,
  });
  return (
    <li>
      <p>
        <Noted note={note}>
          {level > confirmed
            ? t("{name} has practised up to level {level} in {skill}", about)
            : t("{name} has faded to level {level} in {skill}", about)}
        </Noted>
      </p>
      {mayManage && (
        <div class="actions">
          <Button
            class="primary"
            aria-label={t("Confirm {skill} for {name}", about)}
            onClick={decide("confirm", t("{name} now has level {level} in {skill}", about))}
          >
            {t("Confirm")}
          </Button>
          {waiting && (
            <Button
              aria-label={t("Dismiss {skill} for {name}", about)}
              onClick={decide("dismiss", t("{name} keeps their level in {skill}", about))}
            >
              {t("Dismiss")}
            </Button>
          )}
        </div>
      )}
    </li>
  );
}

function Matrix({ skills: held, technicians }: Shown<"Skills">) {
  const needed = [...useOffice().picture.tasks.values()].flatMap(skillsOf);
  const skills = [...new Set([...held, ...needed])].sort();
  if (!skills.length) return <Empty>{t("Nobody has a skill yet, and no task asks for one.")}</Empty>;
  const levelOf = (technician: Shown<"Row">, skill: string) =>
    (Object.hasOwn(technician.skills, skill) && technician.skills[skill]) || {
      confirmed: 0,
      estimated: 0,
      until: null,
    };
  const able = (skill: string) => technicians.filter((each) => levelOf(each, skill).confirmed >= AUTONOMOUS).length;
  return (
    <Table kind="matrix" headings={[t("Technician"), ...skills]}>
      <Row heading={t("Can work alone")} cells={skills.map((skill) => cover(able(skill)))} />
      <Row heading={t("Open tasks")} cells={skills.map((skill) => needed.filter((each) => each === skill).length)} />
      {technicians.map((each) => (
        <Row
          key={each.id}
          heading={each.name || each.id}
          cells={skills.map((skill) => <Level {...levelOf(each, skill)} />)}
        />
      ))}
    </Table>
  );
}

function cover(people: number) {
  if (people > 1) return people;
  return people ? (
    <Badge kind="at-risk" shape="at-risk">
      {t("Only one")}
    </Badge>
  ) : (
    <Badge kind="late" shape="late">
      {t("Nobody")}
    </Badge>
  );
}

function Level({ confirmed, estimated, until }: Shown<"Level">) {
  const { clock } = useOffice().picture;
  const [drift, level] = [estimated - confirmed, fixed(estimated, 2)];
  const trend =
    Math.abs(drift) >= NOTICEABLE &&
    (drift > 0 ? t("practised to {level}", { level }) : t("faded to {level}", { level }));
  if (!confirmed && !trend) return <small>–</small>;
  return (
    <Noted note={dotted(trend, until && t("until {time}", { time: clock.date(minuteOf(until) - 1) }))}>
      <span class="level" title={t("Level {level}", { level: confirmed })}>
        <span class="pips">
          {[1, 2, 3].map((step) => (
            <i key={step} class={classes(confirmed >= step && "full")} />
          ))}
        </span>
        {LEVELS[Math.floor(confirmed)]}
      </span>
    </Noted>
  );
}
