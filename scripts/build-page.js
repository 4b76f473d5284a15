// Bundles src/report/page/ into one HTML text, with its style, uPlot and the decoding worker inside.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { notices } from "./licences.js";

const BUNDLED = ["uplot", "yaml", "fft.js"];

async function bundle(name, define = {}) {
  const { outputFiles } = await build({
    entryPoints: [`src/report/page/${name}`],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    write: false,
    define,
    logLevel: "warning",
  });
  return outputFiles[0].text;
}

export async function buildPage() {
  const script = await bundle("main.ts", { WORKER_SOURCE: JSON.stringify(await bundle("worker.ts")) });
  const style = await bundle("style.css");
  const html = readFileSync("src/report/page/index.html", "utf8")
    .replace("<!-- style -->", () => `<style>${style}</style>`)
    .replace("<!-- script -->", () => `<script>${script}</script>\n<!--\n${notices(BUNDLED)}\n-->`);
  const source = `// Written by scripts/build-page.js from src/report/page/.\nexport const PAGE: string = ${JSON.stringify(html)};\n`;
  writeFileSync("src/report/page.generated.ts", source);
}
