// Importing files: a new upload, the earlier ones with their undo, and the choices that are remembered from them.

import { send } from "../center/requests";
import { useAnswer } from "../center/use-answer";
import { confirmFirst } from "../forms/form";
import { useOffice } from "../office/context";
import { minuteOf } from "../site/clock";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Card, Row, Table } from "../ui/marks";
import { announce, toast } from "../ui/toasts";
import { listOptions, type Options, withOption } from "./import-options";
import { fieldInWords, TABLES, type TableName } from "./import-preview";
import { useSetup } from "./saving";
import { Uploader, undoImport } from "./upload";

export function Imports() {
  const { clock } = useOffice().picture;
  const { reload } = useSetup();
  const [earlier, remembered] = [useAnswer("/sites/{site}/imports", {}), useAnswer("/sites/{site}/import-choices", {})];
  const imports = earlier.answer?.imports ?? [];
  const choices = Object.entries(remembered.answer?.choices ?? {}) as [TableName, Options][];
  function changed() {
    for (const refresh of [earlier.askAgain, remembered.askAgain, reload]) refresh();
  }
  function undo(id: string, name: string) {
    confirmFirst(
      t("Undo the import of {file}?", { file: name }),
      t("Work that has been started or finished since is left as it is."),
      t("Undo"),
      async () => {
        await undoImport(id);
        toast(t("That is undone"));
        changed();
      },
    );
  }
  const forget = (table: TableName, options: Options) => () =>
    announce(send("put", "/sites/{site}/import-choices/{table}", { table }, { body: options }).then(changed));
  const rows = choices.flatMap(([table, options]) =>
    listOptions(options).map(([path, value]) => {
      const what = fieldInWords(path.join(": "));
      const button = (
        <Button
          aria-label={t("Forget {name}", { name: what })}
          onClick={forget(table, withOption(options, path, undefined))}
        >
          {t("Forget")}
        </Button>
      );
      return (
        <Row
          heading={what}
          cells={[String(value) || t("No column"), TABLES[table], <div class="actions">{button}</div>]}
        />
      );
    }),
  );
  return (
    <>
      <Card
        title={t("Import")}
        about={t(
          "Work orders, a roster, assets, routines or parts. A newer file changes only what differs from the one before.",
        )}
      >
        <Uploader templates={Object.keys(TABLES) as TableName[]} onImported={changed} />
      </Card>
      {imports.length > 0 && (
        <Card title={t("Earlier imports")}>
          <Table kind="entries-table" headings={[t("File"), t("When"), t("Kind"), ""]}>
            {imports.map(({ id, at, name, table, undone, can_undo }) => {
              const action = can_undo ? (
                <Button shape="undo" onClick={() => undo(id, name ?? TABLES[table])}>
                  {t("Undo")}
                </Button>
              ) : (
                undone && t("Undone")
              );
              return (
                <Row
                  key={id}
                  heading={name ?? "–"}
                  cells={[clock.moment(minuteOf(at)), TABLES[table], <div class="actions">{action}</div>]}
                />
              );
            })}
          </Table>
        </Card>
      )}
      {rows.length > 0 && (
        <Card
          title={t("Remembered choices")}
          about={t("They hold for the next file of the same kind. Forget one, and you are asked again.")}
        >
          <Table kind="entries-table" headings={[t("Choice"), t("Answer"), t("Kind"), ""]}>
            {rows}
          </Table>
        </Card>
      )}
    </>
  );
}
