// node bundle.js FOLDER: writes the page's files there.

import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const folder = process.argv[2];
if (!folder) throw new Error("Name the folder to write to: node bundle.js FOLDER");

const { metafile } = await build({
  entryPoints: { board: "src/main.tsx", index: "src/index.html", icon: "src/icon.svg" },
  loader: { ".html": "copy", ".svg": "copy" },
  outdir: folder,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
});

// The libraries' licences ask that their notices travel with the code.
const packages = Object.keys(metafile.inputs).map((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
const notices = new Set(packages.filter(Boolean).map((path) => readFileSync(join(path, "LICENSE"), "utf8")));
appendFileSync(join(folder, "board.js"), `/*\n${[...notices].join("\n").replaceAll("*/", "* /")}*/\n`);
