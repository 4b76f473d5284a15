// Runs the named benchmarks of bench/, one after the other.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { build } from "esbuild";

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of process.argv.slice(2)) {
  const outfile = `build/bench/${name}.js`;
  await build({
    entryPoints: [`bench/${name}.ts`],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  console.log();
  execFileSync(process.execPath, [outfile], { stdio: "inherit" });
}
