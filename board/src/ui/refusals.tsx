// Shows why the center said no, in names and not in ids.

import { type ComponentChildren, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Refusal } from "../center/refusal";
import type { Asked } from "../center/use-answer";
import { NO_NAMES, refusalInWords } from "../site/sentences";
import { t } from "../texts/translate";
import { Icon } from "./icons";
import { Empty } from "./marks";

export const KnownNames = createContext(NO_NAMES);

export function Reason({ refusal }: { refusal: Refusal }) {
  return <span>{refusalInWords(refusal, useContext(KnownNames))}</span>;
}

export function Refused({ refusal }: { refusal?: Refusal }) {
  return refusal ? (
    <p class="refusal" role="alert">
      <Icon shape="late" />
      <Reason refusal={refusal} />
    </p>
  ) : null;
}

/** Draws an answer once it has come, and says so if it cannot be had. */
export function Answered<T>({ asked, children }: { asked: Asked<T>; children(answer: T): ComponentChildren }) {
  return (
    <>
      <Refused refusal={asked.failure} />
      {asked.answer ? children(asked.answer) : !asked.failure && <Empty>{t("Loading…")}</Empty>}
    </>
  );
}
