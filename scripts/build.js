// Builds dist/: the kernels, the bundles and the type declarations. `--quick` builds the bundles alone.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { buildCommand } from "./build-command.js";
import { buildPage } from "./build-page.js";

async function buildKernels() {
  const { default: asc } = await import("assemblyscript/asc");
  let source = "// Written by scripts/build.js from assembly/.\n";
  for (const target of ["simd", "scalar"]) {
    const { error, stderr } = await asc.main(["--config", "asconfig.json", "--target", target]);
    if (error) throw new Error(stderr.toString());
    const base64 = readFileSync(`build/${target}.wasm`).toString("base64");
    source += `export const ${target}: string = "${base64}";\n`;
  }
  writeFileSync("src/decoder/wasm.generated.ts", source);
}

/** The library, and what the command loads by path. */
async function buildModules() {
  await build({
    entryPoints: {
      index: "src/index.ts",
      node: "src/node.ts",
      "decode-worker": "src/node/decode-worker.ts",
      "pool-worker": "src/node/pool-worker.ts",
      "survey-worker": "src/node/survey-worker.ts",
      "tune-worker": "src/node/tune-worker.ts",
      "verify-worker": "src/verify/job.ts",
      "page.generated": "src/report/page.generated.ts",
    },
    outdir: "dist",
    bundle: true,
    platform: "node",
    target: "node20",
    packages: "external",
    splitting: true,
    format: "esm",
    logLevel: "warning",
  });
}

/** Of all that the build reads. */
function fingerprint() {
  const sources = ["assembly", "scripts", "src"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const path of [...sources.sort(), "asconfig.json", "tsconfig.json", "package.json", "package-lock.json"]) {
    if (path.includes(".generated.") || !statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

async function buildScripts() {
  await buildPage();
  await buildModules();
  await buildCommand();
}

// npm runs `prepare` often, also for `npx atbeg` in a clone, so a build that is current is left alone.
const STAMP = "build/stamp";
const current = fingerprint();
const isCurrent = [STAMP, "dist/cli.cjs"].every(existsSync) && readFileSync(STAMP, "utf8") === current;
if (!isCurrent) {
  rmSync(STAMP, { force: true });
  if (process.argv.includes("--quick")) {
    await buildScripts();
  } else {
    await buildKernels();
    rmSync("dist", { recursive: true, force: true });
    await buildScripts();
    const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
    execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { stdio: "inherit" });
    writeFileSync(STAMP, current);
  }
}
