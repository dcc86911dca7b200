// Every task of the site as a list, with the search, and a panel for the one that is chosen.

import { useState } from "preact/hooks";
import { asTask, type Status, type Task } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { useOffice } from "../office/context";
import { minuteOf } from "../site/clock";
import { assetOf, dueOf, holdInWords, titleOf } from "../site/tasks";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { Button, Segments } from "../ui/controls";
import { classes, Empty, KindBadge, Noted, RiskBadge, Row, StatusBadge, Table } from "../ui/marks";
import { Answered } from "../ui/refusals";
import { SearchBox } from "./search";
import { TaskPanel } from "./task-panel";

const PAGE = 50;
const SHELVES: { label: string; status?: Status[] }[] = [
  { label: t("All") },
  { label: t("Not planned"), status: ["open"] },
  { label: t("On hold"), status: ["held"] },
  { label: t("Planned"), status: ["planned", "sent", "started", "paused"] },
  { label: t("Closed"), status: ["done", "cancelled"] },
];

export function TaskList() {
  const { picture } = useOffice();
  const [{ words, shelf, skip }, setQuestion] = useState({ words: "", shelf: 0, skip: 0 });
  const [chosen, setChosen] = useState<string>();
  const asked = useAnswer(
    "/sites/{site}/search",
    { words, status: SHELVES[shelf]?.status, skip, limit: PAGE },
    picture,
  );
  const turnTo = (skip: number) => () => setQuestion({ words, shelf, skip });
  return (
    <div class={classes("task-list", chosen && "with-panel")}>
      <section class="card" aria-label={t("Tasks")}>
        <div class="toolbar">
          <SearchBox value={words} onSearch={(words) => setQuestion({ words, shelf, skip: 0 })} />
          <Segments
            label={t("Show")}
            choices={SHELVES.map(({ label }, index) => [index, label])}
            chosen={shelf}
            choose={(shelf) => setQuestion({ words, shelf, skip: 0 })}
          />
        </div>
        <Answered asked={asked}>
          {({ tasks, total }) =>
            total === 0 ? (
              <Empty>{t("There is no such task.")}</Empty>
            ) : (
              <>
                <Table kind="tasks" headings={[t("Task"), t("Status"), t("Asset"), t("Crew"), t("When"), t("Due")]}>
                  {tasks.map(asTask).map((task) => (
                    <TaskRow key={task.id} task={task} onChoose={() => setChosen(task.id)} />
                  ))}
                </Table>
                <footer class="actions">
                  <small role="status">
                    {t("{first} to {last} of {total}", { first: skip + 1, last: skip + tasks.length, total })}
                  </small>
                  {skip > 0 && <Button onClick={turnTo(skip - PAGE)}>{t("Previous")}</Button>}
                  {skip + PAGE < total && <Button onClick={turnTo(skip + PAGE)}>{t("Next")}</Button>}
                </footer>
              </>
            )
          }
        </Answered>
      </section>
      {chosen && (
        <aside class="side card raised">
          <TaskPanel key={chosen} id={chosen} onSelect={setChosen} onClose={() => setChosen(undefined)} />
        </aside>
      )}
    </div>
  );
}

function TaskRow({ task, onChoose }: { task: Task; onChoose(): void }) {
  const { picture } = useOffice();
  const [when, due] = [task.closed_at ?? task.planned_start, dueOf(task)];
  const state = (
    <span class="badges">
      <StatusBadge task={task} />
      <KindBadge task={task} />
      <RiskBadge booking={picture.bookingOf.get(task.id)} />
    </span>
  );
  return (
    <Row
      heading={
        <Noted note={dotted(task.title && task.id, task.work_order)}>
          <Button class="text" onClick={onChoose}>
            {titleOf(task)}
          </Button>
        </Noted>
      }
      cells={[
        <Noted note={task.hold && holdInWords(task.hold)}>{state}</Noted>,
        assetOf(task),
        picture.namesOf(task.technicians),
        when && picture.clock.moment(minuteOf(when)),
        due !== null && picture.clock.moment(due),
      ]}
    />
  );
}
