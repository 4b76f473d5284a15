// Builds dist/: the kernels, the bundles and the type declarations. `--quick` builds the bundles alone.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildPage } from "./build-page.js";

const quick = process.argv.includes("--quick");
const require = createRequire(import.meta.url);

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

async function buildBundles() {
  await build({
    entryPoints: {
      cli: "src/cli/main.ts",
      index: "src/index.ts",
      node: "src/node.ts",
      "decode-worker": "src/node/decode-worker.ts",
      "pool-worker": "src/node/pool-worker.ts",
      "tune-worker": "src/node/tune-worker.ts",
      "verify-worker": "src/verify/job.ts",
    },
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    logLevel: "warning",
  });
  chmodSync("dist/cli.js", 0o755);
}

if (!quick) {
  await buildKernels();
  rmSync("dist", { recursive: true, force: true });
}
await buildPage();
await buildBundles();
if (!quick) {
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "--emitDeclarationOnly"], {
    stdio: "inherit",
  });
}
