// The field for an asset, which takes its name as well as its id.

import { useId, useMemo } from "preact/hooks";
import type { Shown } from "../center/types";
import type { Optional } from "../forms/binding";
import { Field, useTyped } from "../forms/fields";
import { t } from "../texts/translate";
import { folded } from "./search";

const MOST_SUGGESTED = 100;

interface Props {
  label?: string;
  bind: Optional<string>;
  assets: Shown<"AssetName">[];
  required?: boolean;
}

export function AssetInput({ label = t("Asset"), bind, assets, required }: Props) {
  const list = useId();
  const known = useMemo(
    () => assets.map((each) => ({ ...each, words: [each.id, each.name ?? ""].map(folded) })),
    [assets],
  );
  function idOf(text: string) {
    const meant = known.filter(({ words }) => words.includes(folded(text)));
    return meant.length === 1 && meant[0] ? meant[0].id : text;
  }
  const typed = useTyped(bind, String, idOf);
  const chosen = known.find(({ id }) => id === bind.value);
  const suggested = known
    .filter(({ words }) => words.some((each) => each.includes(folded(typed.value))))
    .slice(0, MOST_SUGGESTED);
  const unknown = bind.value && known.length > 0 && !suggested.length && (
    <b class="caution">{t("The site lists no such asset.")}</b>
  );
  return (
    <>
      <Field label={label} hint={chosen ? chosen.name !== typed.value && chosen.name : unknown}>
        <input type="text" autocomplete="off" list={list} required={required} {...typed} />
      </Field>
      <datalist id={list}>
        {suggested.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </datalist>
    </>
  );
}
