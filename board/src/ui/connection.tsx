// Says whether what the page shows is live.

import type { Clock } from "../site/clock";
import { t } from "../texts/translate";
import { Icon } from "./icons";

export function LiveMark({ lostAt }: { lostAt: number | null }) {
  return lostAt === null ? <span class="live">{t("Live")}</span> : <span class="live lost">{t("Offline")}</span>;
}

export function LostBanner({ lostAt, clock, advice }: { lostAt: number | null; clock?: Clock; advice: string }) {
  if (lostAt === null) return null;
  return (
    <p class="lost-banner" role="alert">
      <Icon shape="offline" />
      <span>
        <b>{clock ? t("Connection lost at {time}.", { time: clock.moment(lostAt) }) : t("Connection lost.")}</b>{" "}
        {advice}
      </span>
    </p>
  );
}
