// Builds dist/cli.cjs. One script loads sooner than many modules, and what a command does not use is still never run.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { notices } from "./licences.js";

const COMMAND = "dist/cli.cjs";
/** What every decode needs. The other packages are loaded when they are used. */
const BUNDLED = ["commander", "fft.js"];

export async function buildCommand() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const { outputFiles } = await build({
    entryPoints: ["src/cli/main.ts"],
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    external: ["./page.generated.js", ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
    minifyWhitespace: true,
    define: { "import.meta.url": "commandUrl" },
    banner: { js: '"use strict";const commandUrl=require("node:url").pathToFileURL(__filename);' },
    footer: { js: `/*\n${notices(BUNDLED)}\n*/` },
    logLevel: "warning",
    write: false,
  });
  // Commander loads this to run subcommands that are programs of their own, which atbeg has not.
  writeFileSync(COMMAND, outputFiles[0].text.replace('childProcess=require("node:child_process")', "childProcess"));
  chmodSync(COMMAND, 0o755);
}
