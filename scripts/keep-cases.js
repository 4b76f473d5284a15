// Adds violations that `atbeg verify` saved to the hard cases, which every campaign replays first.
// Usage: node scripts/keep-cases.js violations/*.yaml
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "yaml";

const STORE = new URL("../src/verify/families/hard-cases.ts", import.meta.url);
const lines = readFileSync(STORE, "utf8").trimEnd().split("\n");
const before = lines.length;
for (const path of process.argv.slice(2)) {
  // The campaign chooses the sample rate, by the test tones that its profile demands.
  const { formatVersion, description, encoding, scaleA, sampleRateHz, ...scenario } = parse(readFileSync(path, "utf8"));
  const signal = JSON.stringify(scenario).slice(1);
  if (lines.some((line) => line.endsWith(`${signal},`))) continue;
  const shown = /code \d+/.exec(description)?.[0] ?? "a violation";
  const origin = `${basename(path).replace(/(-\d+)?\.yaml$/, "")} once gave ${shown}`;
  lines.splice(-1, 0, `  {"description":${JSON.stringify(origin)},${signal},`);
}
writeFileSync(STORE, `${lines.join("\n")}\n`);
console.log(`Added ${lines.length - before} cases. Run npm run build to use them.`);
