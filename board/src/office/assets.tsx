// Each asset's availability this month, against its contract.

import { link } from "../center/address";
import type { Shown } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { percent, workingTime } from "../texts/formats";
import { t } from "../texts/translate";
import { Badge, Empty, Meter, Noted, PageHeading, Row, Table } from "../ui/marks";
import { Answered } from "../ui/refusals";
import { useOffice } from "./context";

const NEARLY_USED = 0.75;
const HEADINGS = [
  t("Asset"),
  t("Now"),
  t("Allowed downtime used"),
  t("Availability"),
  t("Contract"),
  t("Downtime"),
  t("Labour"),
];

type Asset = Shown<"AssetView">;

export function Assets() {
  const office = useOffice();
  const worstFirst = (a: Asset, b: Asset) => Number(b.down) - Number(a.down) || shareUsed(b) - shareUsed(a);
  return (
    <div class="page">
      <PageHeading
        title={t("Assets")}
        about={t("This calendar month. Availability is what the month comes to if nothing else stops.")}
      >
        {office.mayManage && (
          <a class="button" href={link({ view: "setup", part: "assets" })}>
            {t("Edit the assets")}
          </a>
        )}
      </PageHeading>
      <section class="card">
        <Answered asked={useAnswer("/sites/{site}/assets", {}, office)}>
          {({ assets }) =>
            assets.length ? (
              <Table kind="assets" headings={HEADINGS}>
                {assets.toSorted(worstFirst).map(row)}
              </Table>
            ) : (
              <Empty>{t("The site lists no assets, and no task names one.")}</Empty>
            )
          }
        </Answered>
      </section>
    </div>
  );
}

/** Below 0 with no contract. */
function shareUsed({ downtime, allowance_left: left }: Asset) {
  return left === null ? -1 : downtime && downtime / Math.max(downtime + left, Number.EPSILON);
}

function row(asset: Asset) {
  const cells = [
    asset.down ? (
      <Badge kind="breakdown" shape="breakdown">
        {t("Down")}
      </Badge>
    ) : (
      <Badge kind="good" shape="done">
        {t("Running")}
      </Badge>
    ),
    <Allowance asset={asset} />,
    <b>{percent(asset.availability, 2)}</b>,
    asset.contract === null ? "–" : percent(asset.contract, 1),
    workingTime(asset.downtime),
    workingTime(asset.labour),
  ];
  return (
    <Row key={asset.id} heading={<Noted note={asset.name && asset.id}>{asset.name ?? asset.id}</Noted>} cells={cells} />
  );
}

function Allowance({ asset }: { asset: Asset }) {
  if (asset.contract === null) return <small>{t("No contract")}</small>;
  if (asset.availability < asset.contract)
    return (
      <div class="gauge">
        <Meter parts={{ late: 1 }} />
        <Badge kind="late" shape="late">
          {t("Contract missed")}
        </Badge>
      </div>
    );
  const [used, words] = [shareUsed(asset), t("{time} left", { time: workingTime(asset.allowance_left ?? 0) })];
  if (used < NEARLY_USED)
    return (
      <div class="gauge">
        <Meter parts={{ work: used }} />
        {words}
      </div>
    );
  return (
    <div class="gauge">
      <Meter parts={{ "at-risk": used }} />
      <Badge kind="at-risk" shape="at-risk">
        {words}
      </Badge>
    </div>
  );
}
