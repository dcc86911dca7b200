// The bar along the top: the site, its views, and the things that a manager can report.

import { goTo, link } from "../center/address";
import { AbsenceForm } from "../tasks/absence-form";
import { BreakdownForm, NewTaskForm } from "../tasks/task-forms";
import { t } from "../texts/translate";
import { LiveMark } from "../ui/connection";
import { Button } from "../ui/controls";
import { openDialog } from "../ui/dialogs";
import { Brand } from "../ui/marks";
import { PreferencesButton } from "../ui/preferences";
import { useOffice } from "./context";
import { viewOnShow, viewsFor } from "./views";
import { WhatIfForm } from "./what-if";

export function Header({ titles, lostAt }: { titles: Map<string, string>; lostAt: number | null }) {
  const { site, title, picture, mayManage } = useOffice();
  const current = viewOnShow(mayManage).name;
  return (
    <header class="top">
      <div class="whereabouts">
        <Brand />
        <h1 class={titles.size > 1 ? "unseen" : undefined}>{title}</h1>
        {titles.size > 1 && (
          <select aria-label={t("Site")} value={site} onChange={(event) => goTo({ site: event.currentTarget.value })}>
            {[...titles].map(([name, text]) => (
              <option key={name} value={name}>
                {text}
              </option>
            ))}
          </select>
        )}
      </div>
      <nav aria-label={t("Views")}>
        {viewsFor(mayManage).map(({ name, label }) => (
          <a key={name} href={link({ view: name, part: null })} aria-current={name === current ? "page" : undefined}>
            {label}
            {name === "timeline" && picture.proposal && <i class="dot" role="img" aria-label={t("Decision waiting")} />}
          </a>
        ))}
      </nav>
      {mayManage && (
        <div class="reports">
          <Button onClick={() => openDialog(<WhatIfForm />)}>{t("What if…")}</Button>
          <Button onClick={() => openDialog(<AbsenceForm />)}>{t("Absence")}</Button>
          <Button onClick={() => openDialog(<NewTaskForm />)}>{t("New task")}</Button>
          <Button class="primary" shape="breakdown" onClick={() => openDialog(<BreakdownForm />)}>
            {t("Breakdown")}
          </Button>
        </div>
      )}
      <div class="standing">
        <LiveMark lostAt={lostAt} />
        <PreferencesButton />
      </div>
    </header>
  );
}
