// The search over all tasks: open or closed, planned or not.

import { useEffect, useRef } from "preact/hooks";
import { asTask, type Task } from "../center/types";
import { useAnswer } from "../center/use-answer";
import { useOffice } from "../office/context";
import { assetOf, isClosed, STATUS, titleOf } from "../site/tasks";
import { dotted } from "../texts/formats";
import { t } from "../texts/translate";
import type { Shape } from "../ui/icons";
import { Entry, Listing } from "../ui/panel";
import { Answered } from "../ui/refusals";

/** Without capitals and accents, as the center compares words. */
export const folded = (text: string) =>
  text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ß", "ss");

/** The key `/` leads to it. */
export function SearchBox({ value, onSearch }: { value: string; onSearch(words: string): void }) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function pressed(event: KeyboardEvent) {
      if (event.key !== "/" || (event.target as Element).closest("input, textarea, dialog")) return;
      event.preventDefault();
      input.current?.focus();
    }
    addEventListener("keydown", pressed);
    return () => removeEventListener("keydown", pressed);
  }, []);
  return (
    <input
      ref={input}
      type="search"
      aria-label={t("Search")}
      placeholder={t("Search tasks, assets, people")}
      value={value}
      onInput={(event) => onSearch(event.currentTarget.value)}
    />
  );
}

function shapeOf(task: Task): Shape {
  if (isClosed(task)) return task.status === "done" ? "done" : "close";
  return task.status === "held" ? "held" : task.unplanned ? "unplanned" : "time";
}

export function SearchResults({ words, onSelect }: { words: string; onSelect(task: string): void }) {
  const asked = useAnswer("/sites/{site}/search", { words, limit: 25 }, useOffice().picture);
  return (
    <div class="panel">
      <Answered asked={asked}>
        {({ tasks, total }) => (
          <Listing
            title={t("Found")}
            items={tasks.map(asTask)}
            total={total}
            otherwise={t("No task, open or closed, has these words.")}
          >
            {(task) => (
              <Entry
                key={task.id}
                shape={shapeOf(task)}
                title={titleOf(task)}
                note={dotted(STATUS[task.status], assetOf(task), task.title && task.id)}
                onClick={() => onSelect(task.id)}
              />
            )}
          </Listing>
        )}
      </Answered>
    </div>
  );
}
