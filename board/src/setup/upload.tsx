// Uploads a file: first as a preview, in which the user settles what the file leaves open.

import { useRef, useState } from "preact/hooks";
import { type Refusal, refusalOf } from "../center/refusal";
import { download, open, post } from "../center/requests";
import type { Shown } from "../center/types";
import { Form } from "../forms/form";
import { t } from "../texts/translate";
import { Button } from "../ui/controls";
import { Icon } from "../ui/icons";
import { Empty } from "../ui/marks";
import { Refused } from "../ui/refusals";
import { announce, toast } from "../ui/toasts";
import type { Options } from "./import-options";
import { type Doubt, Doubts, ImportPreview, TABLES, type TableName } from "./import-preview";
import { useSetup } from "./saving";

export const undoImport = (id: string) => post("/sites/{site}/imports/{id}/undo", { id });

export function Uploader({ templates, onImported }: { templates: TableName[]; onImported?(): void }) {
  const { reload } = useSetup();
  const [upload, setUpload] = useState<{ file: File; options: Options }>();
  const [reading, setReading] = useState<{ preview?: Shown<"Imported">; refusal?: Refusal; doubts: Doubt[] }>();
  const latest = useRef(upload);

  const send = (file: File, options: Options, preview: boolean) =>
    post("/sites/{site}/import", { preview, name: file.name, options: JSON.stringify(options) }, file);

  /** A question that has been answered stays on the form, so that the answer can be changed. */
  async function read(file: File, options: Options, earlier: Doubt[] = []) {
    const asked = { file, options };
    latest.current = asked;
    setUpload(asked);
    const outcome = await send(file, options, true).then(
      (preview) => ({ preview, doubts: preview.report.doubts }),
      (error) => ({
        preview: reading?.preview,
        refusal: refusalOf(error),
        doubts: (refusalOf(error).problem.doubts ?? []) as Doubt[],
      }),
    );
    const doubts = [
      ...earlier,
      ...outcome.doubts.filter(({ option }) => !earlier.some((each) => each.option === option)),
    ];
    if (latest.current === asked) setReading({ ...outcome, doubts });
  }
  function putAway() {
    latest.current = undefined;
    setUpload(undefined);
    setReading(undefined);
  }
  function changed() {
    reload();
    onImported?.();
  }

  if (!upload) return <FileChoice templates={templates} onChoice={(file) => read(file, {})} />;
  const { file, options } = upload;
  if (!reading) return <Empty>{t("Reading {file}…", { file: file.name })}</Empty>;
  const { preview, refusal, doubts } = reading;

  async function submit() {
    const { id, warnings, report } = await send(file, options, false);
    const undo = id ? () => undoImport(id).then(changed) : undefined;
    for (const warning of warnings.slice(0, 2)) toast(warning, { shape: "at-risk" });
    toast(
      t("{count} row imported from {file}|{count} rows imported from {file}", {
        count: report.imported,
        file: file.name,
      }),
      { undo },
    );
    putAway();
    changed();
  }
  const answers = { options, revise: (revised: Options) => read(file, revised, doubts) };
  return (
    <Form
      action={
        preview && !refusal
          ? t("Import {count} row|Import {count} rows", { count: preview.report.imported })
          : t("Import")
      }
      submit={submit}
      cancel={putAway}
    >
      {!refusal?.problem.doubts?.length && <Refused refusal={refusal} />}
      {preview ? (
        <ImportPreview name={file.name} preview={preview} doubts={doubts} {...answers} />
      ) : (
        <Doubts doubts={doubts} {...answers} />
      )}
    </Form>
  );
}

function FileChoice({ templates, onChoice }: { templates: TableName[]; onChoice(file: File): void }) {
  const take = (files?: FileList | null) => files?.[0] && onChoice(files[0]);
  function onDrop(event: DragEvent) {
    event.preventDefault();
    take(event.dataTransfer?.files);
  }
  const save = (table: TableName) => () =>
    announce(download(open("get", "/templates/{table}.csv", { table }), `${table}.csv`));
  return (
    <>
      <label class="drop file-choice" onDrop={onDrop} onDragOver={(event) => event.preventDefault()}>
        <Icon shape="upload" />
        <b>{t("Choose a file")}</b>
        <small>{t("or drop it here: CSV or Excel")}</small>
        <input
          type="file"
          accept=".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"
          onChange={(event) => take(event.currentTarget.files)}
        />
      </label>
      <p class="actions templates">
        {t("Sheets to fill in:")}
        {templates.map((table) => (
          <Button key={table} class="text" onClick={save(table)}>
            {TABLES[table]}
          </Button>
        ))}
      </p>
    </>
  );
}
