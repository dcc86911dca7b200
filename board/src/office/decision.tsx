// Options to choose between: those of a waiting proposal, or the answer to a what-if.

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Refusal, refusalOf } from "../center/refusal";
import { post } from "../center/requests";
import type { Option, Proposal } from "../center/types";
import { minuteOf } from "../site/clock";
import { Picture } from "../site/picture";
import { isEmergency, titleOf } from "../site/tasks";
import { dotted, listed } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Icon } from "../ui/icons";
import { Refused } from "../ui/refusals";
import { announce, toast } from "../ui/toasts";
import { useOffice } from "./context";
import { meritOf, OptionCard } from "./option-cards";
import { TradeOff } from "./trade-off";
import { type Trial, trial, tryOut } from "./what-if";

const MOST_NAMED = 2;

/** What is on offer and what has been picked. `onPick` is called when other changes come into the preview. */
export function useDecision(onPick: () => void) {
  const { picture: real } = useOffice();
  const whatIf = trial.value;
  const element = useRef<HTMLElement>(null);
  const [choice, setChoice] = useState<{ among: Trial | string; option: string }>();
  const [folded, setFolded] = useState(false);
  const [decided, setDecided] = useState<string>();

  // Options are not swapped under a manager who is weighing them. Until it is decided, older ones can be approved.
  const newest = real.proposal?.id === decided ? null : real.proposal;
  const held = useRef(newest);
  const beingRead =
    !whatIf && (choice?.among === held.current?.id || element.current?.matches(":hover, :focus-within"));
  if (!beingRead || newest?.id === held.current?.id || newest?.since !== held.current?.since) held.current = newest;
  const proposal = held.current;

  const among = whatIf ?? proposal?.id;
  const options = (whatIf ?? proposal)?.options;
  const picked = options?.find(({ id }) => choice?.among === among && id === choice?.option) ?? options?.[0];
  const picture = useMemo(() => (whatIf?.imagined ? new Picture(real.answers, whatIf.imagined) : real), [real, whatIf]);
  const bookings = useMemo(
    () => (picked && !folded ? previewOf(picked, picture) : undefined),
    [picked, folded, picture],
  );
  useEffect(() => setFolded(false), [whatIf, Boolean(newest)]);
  useEffect(() => void (whatIf && onPick()), [whatIf]);

  return {
    ...{ element, picture, whatIf, proposal, newest, options, picked, bookings, folded, setFolded },
    pick(option: string) {
      if (among) setChoice({ among, option });
      onPick();
    },
    showNewest() {
      held.current = newest;
      setChoice(newest ? { among: newest.id, option: "" } : undefined);
    },
    onDecided: () => setDecided(newest?.id),
  };
}

/** Work that has come since the option was made is real, so it shows as it is. */
function previewOf({ assignments, unplanned }: Option, picture: Picture) {
  const known = new Set([...assignments, ...unplanned].map(({ task }) => task));
  return [...picture.bookingsOf(assignments), ...picture.bookings.filter(({ task }) => !known.has(task.id))];
}

type Props = ReturnType<typeof useDecision>;

export function Decision(decision: Props) {
  const { element, picture, whatIf, proposal, newest, options, picked, pick, folded, setFolded } = decision;
  const mayDecide = useOffice().mayManage && !whatIf;
  const [numbers, setNumbers] = useState(false);
  const [refusal, setRefusal] = useState<Refusal>();
  const deciding = useRef(false);
  useEffect(() => setRefusal(undefined), [proposal?.id, whatIf]);
  if (!options) return null;

  async function decide(route: "approve" | "decline", body: object, success: string) {
    if (deciding.current || !proposal) return;
    deciding.current = true;
    try {
      await post(`/sites/{site}/proposals/{proposal}/${route}`, { proposal: proposal.id }, body);
      decision.onDecided();
      toast(success);
    } catch (error) {
      setRefusal(refusalOf(error));
    }
    deciding.current = false;
  }
  const approve = (option: string) =>
    decide("approve", { option }, t("Option {option} is approved. The orders are on their way.", { option }));

  return (
    <section ref={element} class="decision card" aria-label={t("Options")}>
      <header>
        <Icon shape="choice" />
        {whatIf ? (
          <Question title={whatIf.question} note={t("Only a trial: nothing has changed, and nobody has been told.")} />
        ) : (
          proposal && <ProposalQuestion proposal={proposal} />
        )}
        <div class="actions">
          {!whatIf && newest?.id !== proposal?.id && (
            <Button class="primary" onClick={decision.showNewest}>
              {t("Show newer options")}
            </Button>
          )}
          {!folded && (
            <Button class="quiet" aria-pressed={numbers} onClick={() => setNumbers(!numbers)}>
              {t("Numbers")}
            </Button>
          )}
          {mayDecide && (
            <Button class="quiet" onClick={() => decide("decline", {}, t("The proposal is declined."))}>
              {t("Decline")}
            </Button>
          )}
          {whatIf ? (
            <Button onClick={endTrial}>{t("Close")}</Button>
          ) : (
            <Button class="quiet" onClick={() => setFolded(!folded)}>
              {folded ? t("Show options") : t("Hide")}
            </Button>
          )}
        </div>
      </header>
      {whatIf && <Meanwhile whatIf={whatIf} />}
      <Refused refusal={refusal} />
      {!folded && (
        <div class="choices">
          <div class="options">
            {options.map((option) => (
              <OptionCard
                key={option.id}
                option={option}
                picture={picture}
                merit={meritOf(option, options)}
                picked={option === picked}
                numbers={numbers}
                onPick={pick}
                onApprove={mayDecide ? approve : undefined}
              />
            ))}
          </div>
          {options.length > 1 && <TradeOff options={options} picked={picked} onPick={pick} />}
        </div>
      )}
    </section>
  );
}

function endTrial() {
  trial.value = null;
}

/** A trial must not hide what really happens while it is open. */
function Meanwhile({ whatIf }: { whatIf: Trial }) {
  const { picture } = useOffice();
  if (picture.proposal) {
    return (
      <p class="notice" role="alert">
        {cause(picture.proposal, picture)}
        <Button class="primary" onClick={endTrial}>
          {t("Leave the trial")}
        </Button>
      </p>
    );
  }
  if (picture.schedule.version === whatIf.version) return null;
  return (
    <p class="notice" role="status">
      {t("The real plan has changed since this trial.")}
      <Button onClick={() => announce(tryOut(whatIf, picture))}>{t("Try it again")}</Button>
    </p>
  );
}

function Question({ title, note }: { title: string; note: string }) {
  return (
    <div class="question">
      <h2>{title}</h2>
      <small>{note}</small>
    </div>
  );
}

function ProposalQuestion({ proposal }: { proposal: Proposal }) {
  const { picture } = useOffice();
  const at = (time: string) => ({ time: picture.clock.moment(minuteOf(time)) });
  const timeout = proposal.approves_itself_at;
  const note = dotted(
    t("Waiting since {time}", at(proposal.since)),
    timeout && t("the recommended option goes ahead at {time}", at(timeout)),
  );
  return <Question title={cause(proposal, picture)} note={note} />;
}

/** Why there is something to decide. */
function cause({ options }: Proposal, picture: Picture) {
  const added = (options[0]?.assignments ?? []).flatMap(({ task }) =>
    picture.bookingOf.has(task) ? [] : (picture.tasks.get(task) ?? []),
  );
  const subjects = added.some(isEmergency) ? added.filter(isEmergency) : added;
  if (!subjects.length) return t("Decision waiting: there is a better plan");
  const tasks =
    subjects.length > MOST_NAMED
      ? t("{count} task|{count} tasks", { count: subjects.length })
      : listed(subjects.map((task) => `“${titleOf(task)}”`));
  return t("Decision waiting: how to fit in {tasks}", { tasks });
}
