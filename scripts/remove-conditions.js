// Removes each condition of the rail and the vote in turn, and runs the campaign on what is left.
// Usage: node scripts/remove-conditions.js [--family NAMES] [--hours H] [--jobs N] [CONDITION...]
// Exits with 1 if a removal is not caught, unless docs/conditions.md says what else the condition is for.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { CONDITIONS, readPage, readSources, withSwitches } from "./conditions.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const NAMES = Object.keys(CONDITIONS);
const IMPORTS = "host: { ...host }";

/** Builds the command in `folder`, with kernels that leave out the condition whose number is in ATBEG_REMOVED. */
async function buildWithSwitches(folder) {
  const switched = withSwitches(readSources(join(ROOT, "assembly")));
  const path = (name) => join(folder, name);
  for (const name of ["assembly", "src", "asconfig.json", "package.json"]) {
    cpSync(join(ROOT, name), path(name), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), path("node_modules"), "junction");
  for (const [file, text] of Object.entries(switched)) writeFileSync(path(`assembly/${file}`), text);

  const { error, stderr } = await asc.main(["--baseDir", folder, "--config", "asconfig.json", "--target", "simd"]);
  if (error) throw new Error(stderr.toString());
  const simd = readFileSync(path("build/simd.wasm"), "base64");
  writeFileSync(path("src/decoder/wasm.generated.ts"), `export const simd = "${simd}", scalar = "";`);

  const kernels = readFileSync(path("src/decoder/kernels.ts"), "utf8");
  if (!kernels.includes(IMPORTS)) throw new Error(`src/decoder/kernels.ts no longer has "${IMPORTS}"`);
  const hosted = kernels.replace(IMPORTS, "host: { ...host, removed: () => REMOVED }");
  writeFileSync(path("src/decoder/kernels.ts"), `${hosted}const REMOVED = Number(process.env.ATBEG_REMOVED);`);

  await build({
    absWorkingDir: folder,
    entryPoints: {
      cli: "src/cli/main.ts",
      "pool-worker": "src/node/pool-worker.ts",
      "verify-worker": "src/verify/job.ts",
    },
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    external: ["./page.generated.js"],
    logLevel: "warning",
  });
}

/** The families that fail without the condition; with no name, those that fail with every condition in place. */
function failingFamilies(folder, name, flags) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["dist/cli.js", "verify", "--bail", "--format", "json", ...flags],
    { cwd: folder, env: { ...process.env, ATBEG_REMOVED: NAMES.indexOf(name) }, encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  // A crash is not a catch.
  if (!stdout.startsWith("{")) throw new Error(`verify ended with status ${status} and no report:\n${stderr}`);
  const { passed, families } = JSON.parse(stdout);
  const failing = families.filter((it) => !it.residual && it.unsafe + it.missed > 0).map((it) => it.name);
  if (passed !== (failing.length === 0)) throw new Error("verify's verdict does not follow from its families");
  return failing;
}

async function main(folder) {
  const options = { family: { type: "string" }, hours: { type: "string" }, jobs: { type: "string" } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const unknown = positionals.find((name) => !NAMES.includes(name));
  if (unknown) throw new Error(`there is no condition "${unknown}"; choose from ${NAMES.join(", ")}`);
  const flags = Object.entries(values).flatMap(([flag, value]) => [`--${flag}`, value]);
  const purposes = readPage(join(ROOT, "docs/conditions.md"));
  await buildWithSwitches(folder);

  const intact = failingFamilies(folder, undefined, flags);
  if (intact.length > 0) throw new Error(`with every condition in place, these fail already: ${intact.join(", ")}`);
  const width = Math.max(...NAMES.map((name) => name.length));
  for (const name of positionals.length > 0 ? positionals : NAMES) {
    const failing = failingFamilies(folder, name, flags);
    const missed = purposes[name] ? `not caught. ${purposes[name]}` : "NOT CAUGHT, and no other purpose is listed";
    console.log(`${name.padEnd(width)}  ${failing.length > 0 ? `caught by ${failing.join(", ")}` : missed}`);
    if (failing.length === 0 && !purposes[name]) process.exitCode = 1;
  }
}

const folder = mkdtempSync(join(tmpdir(), "atbeg-conditions-"));
try {
  await main(folder);
} catch (error) {
  console.error(`remove-conditions: ${error.message}`);
  process.exitCode = 2;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
