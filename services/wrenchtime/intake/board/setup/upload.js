// Uploads a roster or a work-order export: first as a preview, in which the user settles what the file leaves open.

import { open, route, send } from "../center/requests.js";
import { remembered } from "../center/session.js";
import { count } from "../site/words.js";
import { fill, h } from "../ui/elements.js";
import { form, refusalOf } from "../ui/forms.js";
import { icon } from "../ui/icons.js";
import { button, empty } from "../ui/marks.js";
import { toast } from "../ui/toasts.js";
import { importPreview } from "./import-preview.js";

const NAMES = { roster: "a roster", orders: "a work-order export" };

export function uploader(site, table, onImported) {
  const element = h(".uploader");
  const answersLastTime = remembered("import", site, table);

  function upload(file, options, preview) {
    return send(
      "POST",
      route`sites/${site}/import?preview=${preview}&options=${JSON.stringify({ ...options, table })}`,
      file,
    );
  }

  function askForFile(refusal) {
    const choice = h("input", {
      type: "file",
      accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods",
      onchange: () => take(choice.files[0]),
    });
    const ondrop = (event) => {
      event.preventDefault();
      take(event.dataTransfer.files[0]);
    };
    const words = [h("b", `Choose ${NAMES[table]}`), h("small", "or drop it here: CSV or Excel")];
    fill(
      element,
      h("label.drop", { ondrop, ondragover: (event) => event.preventDefault() }, icon("upload"), words, choice),
      refusal && refusalOf(refusal),
      button("Download a sheet to fill in", () => downloadTemplate(table).catch(askForFile), { class: "text" }),
    );
  }

  async function take(file) {
    if (!file) return;
    fill(element, empty(`Reading ${file.name}…`));
    // Answers about an earlier file may not fit this one.
    await preview(file, answersLastTime.read() ?? {}, [])
      .catch(() => preview(file, {}, []))
      .catch(askForFile);
  }

  async function preview(file, options, earlierDoubts) {
    const { report, sample } = await upload(file, options, true);
    const doubts = [...new Map([...report.doubts, ...earlierDoubts].map((doubt) => [doubt.option, doubt])).values()];
    const revise = (revised) =>
      preview(file, revised, doubts).catch((error) => fill(element.querySelector(".outcome"), refusalOf(error)));
    const things = count(report.imported, "row");
    async function submit() {
      const { warnings } = await upload(file, options, false);
      answersLastTime.write(options);
      toast(`${things} imported from ${file.name}`);
      for (const warning of warnings.slice(0, 2)) toast(warning, "at-risk");
      askForFile();
      onImported();
    }
    const focused = element.contains(document.activeElement) && document.activeElement.name;
    fill(
      element,
      form(
        { action: `Import ${things}`, submit, cancel: () => askForFile() },
        importPreview(file, { ...report, doubts }, sample, options, revise),
      ),
    );
    if (focused) element.querySelector("form").elements[focused]?.focus();
  }

  askForFile();
  return element;
}

/** A plain link could not carry the token. */
async function downloadTemplate(table) {
  const href = URL.createObjectURL(await (await open("GET", `templates/${table}.csv`)).blob());
  h("a", { href, download: `${table}.csv` }).click();
  URL.revokeObjectURL(href);
}
