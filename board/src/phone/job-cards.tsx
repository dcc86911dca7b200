// A job on a technician's phone, with buttons large enough for a gloved thumb.

import { minuteOf } from "../site/clock";
import { estimated } from "../site/estimates";
import { amountsInWords, assetOf, dueOf, needsInWords, titleOf } from "../site/tasks";
import { dotted, duration, listed, workingTime } from "../texts/formats";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { openDialog } from "../ui/dialogs";
import type { Shape } from "../ui/icons";
import { NotesAndLinks } from "../ui/links";
import { Badge, type Fact, Facts, KindBadge, StatusBadge } from "../ui/marks";
import { Photos } from "../ui/photos";
import { type Phone, usePhone } from "./context";
import { ExtendDialog, HoldForm, StartDialog, WorkDoneForm } from "./job-forms";
import type { Job } from "./taps";

export function CurrentJob({ job }: { job: Job }) {
  return (
    <article class={`job current card ${job.kind}`} aria-label={titleOf(job)}>
      <div class="job-heading">
        <Badges job={job} />
        <h3>{titleOf(job)}</h3>
        <p class="subtitle">{dotted(assetOf(job), job.title && job.id)}</p>
      </div>
      <Body job={job} withPhotos />
    </article>
  );
}

export function LaterJob({ job }: { job: Job }) {
  const { clock } = usePhone();
  return (
    <details class={`job card ${job.kind}`}>
      <summary>
        <time>{job.planned_start && clock.moment(minuteOf(job.planned_start))}</time>
        <span>
          <b>{titleOf(job)}</b>
          <small>{dotted(assetOf(job), job.location)}</small>
          <Badges job={job} />
        </span>
      </summary>
      <Body job={job} />
    </details>
  );
}

export function DoneJob({ job }: { job: Job }) {
  const { clock, tap } = usePhone();
  return (
    <li>
      <span>
        <b>{titleOf(job)}</b>
        <small>
          {dotted(
            job.pending ? t("Not confirmed yet") : job.closed_at && clock.moment(minuteOf(job.closed_at)),
            job.work_done,
          )}
        </small>
      </span>
      {tap && (
        <Button
          shape="undo"
          aria-label={t("Undo Done for {task}", { task: titleOf(job) })}
          onClick={() => tap("task.reopened", { task: job.id })}
        >
          {t("Undo")}
        </Button>
      )}
    </li>
  );
}

const learns = (job: Job, { technician }: Phone) => job.trainees.includes(technician);

function Badges({ job }: { job: Job }) {
  return (
    <span class="badges">
      {learns(job, usePhone()) && (
        <Badge kind="good" shape="trainee">
          {t("As a trainee")}
        </Badge>
      )}
      <KindBadge task={job} />
      {(job.status === "started" || job.status === "paused") && <StatusBadge task={job} />}
      {job.pending && (
        <Badge kind="at-risk" shape="time">
          {t("Not confirmed yet")}
        </Badge>
      )}
      {Number(job.late_by) > 0 && (
        <Badge kind="late" shape="late">
          {t("{time} late", { time: duration(Number(job.late_by)) })}
        </Badge>
      )}
    </span>
  );
}

function particulars(job: Job, phone: Phone): Fact[] {
  const { clock, technician, nameOf } = phone;
  const at = (time: string | null) => time && clock.moment(minuteOf(time));
  const [due, started] = [dueOf(job), job.status === "started"];
  const travel = new Map(Object.entries(job.travel)).get(technician);
  return [
    [
      t("When"),
      !started &&
        job.planned_start &&
        job.planned_finish &&
        clock.span(minuteOf(job.planned_start), minuteOf(job.planned_finish)),
    ],
    [t("Started"), started && at(job.started_at ?? job.planned_start)],
    [t("Likely done"), started && at(job.planned_finish)],
    [t("Due"), due !== null && clock.moment(due)],
    [t("Takes"), estimated(job.duration)],
    [t("Where"), dotted(job.location, travel && t("{time} away", { time: workingTime(travel) }))],
    [t("How"), job.mode_name],
    [t("Needs"), job.needs.length > 0 && needsInWords(job)],
    [t("With"), listed(job.technicians.filter((id) => id !== technician).map(nameOf))],
    [t("Trainee"), !learns(job, phone) && listed(job.trainees.map(nameOf))],
    [t("Bring"), dotted(amountsInWords(job.equipment), amountsInWords(job.parts))],
    [t("Work order"), job.work_order],
    [t("Project"), job.project],
  ];
}

function Body({ job, withPhotos }: { job: Job; withPhotos?: boolean }) {
  const phone = usePhone();
  return (
    <div class="job-body">
      <Facts facts={particulars(job, phone)} />
      <NotesAndLinks task={job} />
      {withPhotos && <Photos task={job.id} />}
      {learns(job, phone) ? <small>{t("The crew starts and finishes this job.")}</small> : <Taps job={job} />}
    </div>
  );
}

function Taps({ job }: { job: Job }) {
  const { tap, settling, colleagues, technician } = usePhone();
  if (!tap) return null;
  const { id: task, technicians } = job;
  const large = (shape: Shape, label: string, action: () => void, kind?: string) => (
    <Button key={label} shape={shape} class={kind} aria-disabled={settling} onClick={settling ? undefined : action}>
      {label}
    </Button>
  );
  const hold = large("held", t("Hold"), () => openDialog(<HoldForm job={job} />));
  if (job.status !== "started") {
    const busy = technicians.some((id) => id !== technician && colleagues[id]?.busy_with);
    const start = () =>
      busy
        ? openDialog(<StartDialog job={job} />)
        : tap("task.started", { task, technicians: technicians.length ? technicians : [technician] });
    return (
      <div class="taps">
        {large("started", job.status === "paused" ? t("Resume") : t("Start"), start, "primary wide")}
        {hold}
      </div>
    );
  }
  return (
    <div class="taps">
      {large("paused", t("Pause"), () => tap("task.paused", { task }))}
      {hold}
      {large("time", t("Needs more time"), () => openDialog(<ExtendDialog job={job} />))}
      {large("camera", t("Done, with a note"), () => openDialog(<WorkDoneForm job={job} />))}
      {large("done", t("Done"), () => tap("task.completed", { task }), "finish wide")}
    </div>
  );
}
