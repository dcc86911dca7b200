// The technician's page: the job at hand, those that follow, and what has changed. It works with no signal.

import { useEffect, useState } from "preact/hooks";
import { link } from "../center/address";
import { Refusal } from "../center/refusal";
import type { Caller, TimeOff } from "../center/types";
import { Clock } from "../site/clock";
import { answerInWords, TIME_OFF } from "../site/time-off";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { LiveMark, LostBanner } from "../ui/connection";
import { Button } from "../ui/controls";
import { Dialogs, openDialog } from "../ui/dialogs";
import { Icon } from "../ui/icons";
import { Badge, Empty, type Parent } from "../ui/marks";
import { PreferencesButton } from "../ui/preferences";
import { KnownNames, Reason, Refused } from "../ui/refusals";
import { Toasts } from "../ui/toasts";
import { useNow } from "../ui/use-now";
import { Alarm, allowSound } from "./alarm";
import { type Phone, PhoneContext, usePhone } from "./context";
import { CurrentJob, DoneJob, LaterJob } from "./job-cards";
import { BreakdownForm, loadAssets } from "./job-forms";
import { newsIn } from "./news";
import { keepForOffline } from "./offline";
import { Orders } from "./orders";
import { PushOffer } from "./push";

const SLIP_MILLISECONDS = 600;

export function openPhone(caller: Caller, site: string, technician: string) {
  const orders = new Orders(site, technician);
  orders.start();
  allowSound();
  loadAssets(site);
  keepForOffline();
  return <PhonePage caller={caller} site={site} orders={orders} />;
}

function PhonePage({ caller, site, orders }: { caller: Caller; site: string; orders: Orders }) {
  const [answer, taps, lostAt] = [orders.answer.value, orders.outbox.taps.value, orders.updates.lostAt.value];
  const [settling, setSettling] = useState(false);
  const { technician } = orders;
  const { colleagues = {}, timezone = "UTC" } = answer ?? {};
  const people = new Map([
    [technician, answer?.name ?? technician],
    ...Object.entries(colleagues).map(([id, { name }]) => [id, name ?? id] as const),
  ]);
  const titles = new Map([...orders.open, ...orders.done].map(({ id, title }) => [id, title]));
  const heading = t("Jobs of {name}", { name: people.get(technician) ?? technician });
  useNow();
  useEffect(() => {
    document.title = dotted(heading, "Wrenchtime");
  }, [heading]);

  const tap: Orders["tap"] = (...given) => {
    orders.tap(...given);
    setSettling(true);
    setTimeout(() => setSettling(false), SLIP_MILLISECONDS);
  };
  const phone: Phone = {
    site,
    technician,
    colleagues,
    settling,
    clock: Clock.of(timezone),
    nameOf: (id) => people.get(id) ?? id,
    tap: caller.role === "viewer" ? undefined : tap,
  };
  const unsent = taps.filter(({ stored }) => !stored).length;
  return (
    <PhoneContext value={phone}>
      <KnownNames value={{ people, titles }}>
        <div class="phone">
          <header>
            {caller.technician ? (
              <img src="board/icon.svg" alt="" />
            ) : (
              <a class="button quiet square" href={link({ technician: null })} aria-label={t("Back to the board")}>
                <Icon shape="back" />
              </a>
            )}
            <div>
              <h1>{heading}</h1>
              <LiveMark lostAt={lostAt} />
            </div>
            <PreferencesButton obstacle={taps.length ? t("Your taps have to be sent first.") : undefined} />
          </header>
          <LostBanner
            lostAt={lostAt === null ? null : (answer?.loadedAt ?? lostAt)}
            clock={answer ? phone.clock : undefined}
            advice={t("Carry on: your taps are kept, and sent when the signal is back.")}
          />
          <main>
            <Refused refusal={orders.failure.value} />
            <RefusedTaps orders={orders} />
            {answer ? (
              <Jobs orders={orders} own={Boolean(caller.technician)} timeOff={answer.time_off} />
            ) : (
              !orders.failure.value && <Empty>{t("Loading your jobs…")}</Empty>
            )}
          </main>
          <p class="unsent" role="status" hidden={!taps.length}>
            <Icon shape="time" />
            {unsent
              ? t("{count} tap waiting to be sent|{count} taps waiting to be sent", { count: unsent })
              : t("Sent, and waiting for the planner's answer")}
          </p>
        </div>
        <Dialogs />
        <Toasts />
      </KnownNames>
    </PhoneContext>
  );
}

/** They stay until they are dismissed, also over a reload: a tap must never look counted when it was not. */
function RefusedTaps({ orders: { refused } }: { orders: Orders }) {
  if (!refused.value?.length) return null;
  function dismiss() {
    refused.value = null;
  }
  return (
    <section class="news card refused" role="alert">
      <header>
        <h2>{t("This did not count")}</h2>
        <Button onClick={dismiss}>{t("Got it")}</Button>
      </header>
      <ul>
        {refused.value.map(({ id, title, reason }) => (
          <li key={id}>
            <span>
              <b>{title}</b> <Reason refusal={new Refusal(409, reason)} />
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Part({ title, children }: Parent & { title: string }) {
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** `own` if it is the technician who is looking, and not their manager. */
function Jobs({ orders, own, timeOff }: { orders: Orders; own: boolean; timeOff: TimeOff[] }) {
  const { clock, tap } = usePhone();
  const { open, done } = orders;
  const current = open.find(({ status }) => status === "started") ?? open[0];
  const later = open.filter((job) => job !== current);
  // That a colleague has finished a shared job is no cause for alarm.
  const unfinished = (orders.seen.value ?? []).filter(({ id }) => !done.some((job) => job.id === id));
  const news = newsIn(open, unfinished, clock);
  const urgent = own ? news.filter((each) => each.urgent) : [];
  return (
    <>
      {urgent.length > 0 && (
        <Alarm changes={urgent} onSeen={() => orders.acknowledge(urgent.map(({ task }) => task))} />
      )}
      {news.length > 0 && (
        <section class="news card" aria-label={t("Changes")} aria-live="polite">
          <header>
            <h2>{t("Since you last looked")}</h2>
            <Button onClick={() => orders.acknowledge()}>{t("Got it")}</Button>
          </header>
          <ul>
            {news.map(({ task, kind, title, words }) => (
              <li key={task}>
                <Badge kind="changed">{kind}</Badge>
                <span>
                  <b>{title}</b> {words}
                </span>
              </li>
            ))}
          </ul>
        </section>
      )}
      {current ? (
        <Part title={current.status === "started" ? t("Now") : t("Up next")}>
          <CurrentJob key={current.id} job={current} />
        </Part>
      ) : (
        <div class="all-done card">
          <Icon shape="done" />
          <h2>{t("Nothing to do for now")}</h2>
          <p>{t("New jobs show here by themselves.")}</p>
        </div>
      )}
      {later.length > 0 && (
        <Part title={t("Later")}>
          {later.map((job) => (
            <LaterJob key={job.id} job={job} />
          ))}
        </Part>
      )}
      {tap && (
        <div class="taps one-column">
          <Button shape="breakdown" onClick={() => openDialog(<BreakdownForm />)}>
            {t("Report a breakdown")}
          </Button>
        </div>
      )}
      {done.length > 0 && (
        <Part title={t("Lately done")}>
          <ul class="plain-rows card">
            {done.map((job) => (
              <DoneJob key={job.id} job={job} />
            ))}
          </ul>
        </Part>
      )}
      {timeOff.length > 0 && (
        <Part title={t("Time off")}>
          <ul class="plain-rows card">
            {timeOff.map((each) => (
              <li key={each.id}>
                <span>
                  <b>{dotted(TIME_OFF[each.kind], each.id)}</b>
                  <small>{answerInWords(each, clock)}</small>
                </span>
              </li>
            ))}
          </ul>
        </Part>
      )}
      {own && <PushOffer />}
    </>
  );
}
