// The manager's page: keeps a picture of the site up to date, and shows the view that the address names.

import { type Signal, signal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { address } from "../center/address";
import { mayManage } from "../center/session";
import type { Caller } from "../center/types";
import { Updates } from "../center/updates";
import { SiteClock } from "../forms/times";
import { FirstSteps } from "../setup/first-steps";
import { loadAnswers } from "../site/loading";
import { Picture } from "../site/picture";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import { LostBanner } from "../ui/connection";
import { Dialogs } from "../ui/dialogs";
import { Empty } from "../ui/marks";
import { KnownNames } from "../ui/refusals";
import { Toasts } from "../ui/toasts";
import { useNow } from "../ui/use-now";
import { OfficeContext } from "./context";
import { Header } from "./header";
import { viewOnShow } from "./views";

export function openOffice(caller: Caller, site: string, titles: Map<string, string>) {
  const latest = signal<Picture | null>(null);
  const updates = new Updates(async () => {
    latest.value = new Picture(await loadAnswers(latest.peek()?.answers));
  });
  updates.start();
  return <OfficePage caller={caller} site={site} titles={titles} latest={latest} updates={updates} />;
}

interface Props {
  caller: Caller;
  site: string;
  titles: Map<string, string>;
  latest: Signal<Picture | null>;
  updates: Updates;
}

function OfficePage({ caller, site, titles, latest, updates }: Props) {
  const [picture, lostAt, now] = [latest.value, updates.lostAt.value, useNow()];
  const title = titles.get(site) ?? site;
  const office = useMemo(
    () => picture && { caller, mayManage: mayManage(caller), site, title, picture, now },
    [picture, now],
  );
  useEffect(() => {
    document.title = dotted(picture?.proposal && t("Decision waiting"), title, "Wrenchtime");
  }, [picture]);

  if (!office) {
    return (
      <div class="office">
        <LostBanner lostAt={lostAt} advice={t("The board keeps trying.")} />
        <main>
          <Empty>{t("Loading the plan…")}</Empty>
        </main>
      </div>
    );
  }
  const { View } = viewOnShow(office.mayManage);
  return (
    <OfficeContext value={office}>
      <KnownNames value={office.picture}>
        <SiteClock value={office.picture.clock}>
          {address.value.view === "start" && office.mayManage ? (
            <FirstSteps />
          ) : (
            <div class="office">
              <Header titles={titles} lostAt={lostAt} />
              <LostBanner
                lostAt={lostAt}
                clock={office.picture.clock}
                advice={t("This is the plan as it was then. The board reconnects by itself.")}
              />
              <main>
                <View />
              </main>
            </div>
          )}
          <Dialogs />
          <Toasts />
        </SiteClock>
      </KnownNames>
    </OfficeContext>
  );
}
