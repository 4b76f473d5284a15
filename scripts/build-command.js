// Builds dist/cli.cjs, and the one script that it starts. One script loads sooner than many modules.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { notices } from "./licences.js";

/** What every decode needs. The other packages are loaded when they are used. */
const BUNDLED = ["commander", "fft.js"];
const FOR_NODE = { bundle: true, platform: "node", target: "node20", format: "cjs", logLevel: "warning" };

export async function buildCommand() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ["src/cli/main.ts"],
    external: ["./page.generated.js", ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
    minifyWhitespace: true,
    define: { "import.meta.url": "commandUrl" },
    write: false,
  });
  const source = outputFiles[0].text
    .replaceAll(/\bimport\(/g, "importModule(")
    // Commander loads this to run subcommands that are programs of their own, which atbeg has not.
    .replace('childProcess=require("node:child_process")', "childProcess");
  // The launcher reads one byte as one character, which is quickest.
  const ascii = source.replace(/[^\0-\x7f]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const head = '(function(require,importModule,path){const commandUrl=require("node:url").pathToFileURL(path);';
  rmSync("dist/command.bytecode", { force: true });
  writeFileSync("dist/command.cjs", `"use strict";${head}${ascii}})\n/*\n${notices(BUNDLED)}\n*/\n`);
  await build({ ...FOR_NODE, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli.cjs" });
  chmodSync("dist/cli.cjs", 0o755);
  execFileSync(process.execPath, ["scripts/keep-bytecode.cjs", "decode", "signals/demo.wav"]);
}
