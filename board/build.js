// Builds the files that the center serves. They are committed, so that nobody needs Node to install Wrenchtime.
// With --check it writes nothing, and fails if they are not what the sources make.

import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

const SERVED = "../services/wrenchtime/intake/board";
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const { outputFiles } = await build({
  entryPoints: [
    { in: "src/main.tsx", out: "board" },
    { in: "src/styles/index.css", out: "board" },
    { in: "src/worker/worker.ts", out: "worker" },
    ...["index.html", "icon.svg", "manifest.json"]
      .map((name) => `src/${name}`)
      .map((path) => ({
        in: path,
        out: basename(path).split(".")[0],
      })),
  ],
  loader: { ".html": "copy", ".svg": "copy", ".json": "copy" },
  outdir: SERVED,
  bundle: true,
  minify: true,
  charset: "utf8",
  target: "es2023",
  write: false,
});

const licence = (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`;
const files = [
  ...outputFiles,
  { path: `${SERVED}/licences.txt`, text: Object.keys(dependencies).map(licence).join("\n") },
];

for (const { path, text } of files) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text) {
    console.error(`${basename(path)} is out of date: run "make board", and commit what it changes.`);
    process.exitCode = 1;
  }
}
