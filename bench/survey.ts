// `atbeg survey` as a whole process: 20 and 200 runs, decoded on one core and on all, and then from their summaries.
import { linkSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { table } from "../src/common/text.js";
import { logLines } from "../src/synth/scenario-log.js";
import { scenarioWav } from "../src/synth/scenario-wav.js";
import { folder, median, succeeds, timeInTurn } from "./processes.js";
import { drive } from "./signal.js";

const [DURATION_S, RATE_HZ, SPEED_KMH] = [150, 8000, 120];
const COUNTS = [20, 200];
const TRAINS = 10;

const scenario = { ...drive(DURATION_S, RATE_HZ), log: { startKm: 0, speedKmh: SPEED_KMH, stepS: 1 } };
writeFileSync(join(folder, "run.wav"), Buffer.concat([...scenarioWav(scenario)]));
writeFileSync(join(folder, "run.csv"), [...logLines(scenario)].join(""));
const runs = Array.from({ length: Math.max(...COUNTS) }, (_, at) => {
  linkSync(join(folder, "run.wav"), join(folder, `${at}.wav`));
  return `${at}.wav,run.csv,train ${at % TRAINS}\n`;
});

const threads = availableParallelism();
const ways = {
  "decoded on one thread": ["--no-summaries", "--jobs", "1"],
  [`decoded on ${threads}`]: ["--no-summaries", "--jobs", String(threads)],
  "from their summaries": [],
};
const rows = [["runs", "", "seconds", "peak MiB"]];
for (const count of COUNTS) {
  const path = join(folder, `runs-${count}.csv`);
  writeFileSync(path, `recording,log,train\n${runs.slice(0, count).join("")}`);
  const survey = [process.execPath, "dist/cli.cjs", "survey", path, "--format", "json"];
  if (!succeeds(survey)) throw new Error("the survey that makes the summaries failed");
  for (const [way, flags] of Object.entries(ways)) {
    const [{ seconds, peakMiB }] = timeInTurn([[...survey, ...flags]]);
    rows.push([String(count), way, median(seconds).toFixed(2), peakMiB.toFixed(0)]);
  }
}
console.log(
  `Survey of runs of ${DURATION_S / 60} min and ${(DURATION_S * SPEED_KMH) / 3600} km at ${RATE_HZ / 1000} kHz`,
);
console.log(table(rows, [0, 2, 3]));
