// `atbeg decode` as a whole process: other rates and encodings, a tenth of the length, and a batch on one core and all.
import { linkSync, mkdirSync, rmSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { table } from "../src/common/text.js";
import { DECODE, FLOOR, folder, median, timeInTurn } from "./processes.js";
import { writeDrive } from "./signal.js";

const BATCH_FILES = 8;
const INPUTS = [
  [360, 48_000, "s16le"],
  [3600, 48_000, "s24le"],
  [3600, 48_000, "f32le"],
  [3600, 44_100, "s16le"],
  [3600, 8000, "s16le"],
  [3600, 48_000, "s16le"],
] as const;

const wav = join(folder, "drive.wav");
const rows = [["input", "MB", "decode s", "only reading s", "peak MiB"]];
for (const [durationS, rateHz, encoding] of INPUTS) {
  rmSync(wav, { force: true });
  await writeDrive(wav, durationS, rateHz, encoding);
  const [decode, floor] = timeInTurn([DECODE, FLOOR].map((command) => [...command, wav]));
  rows.push([
    `${durationS / 60} min, ${rateHz / 1000} kHz, ${encoding}`,
    (statSync(wav).size / 1e6).toFixed(0),
    median(decode.seconds).toFixed(2),
    median(floor.seconds).toFixed(2),
    decode.peakMiB.toFixed(0),
  ]);
}
console.log(table(rows, [1, 2, 3, 4]));

const batch = join(folder, "batch");
mkdirSync(batch);
for (let copy = 0; copy < BATCH_FILES; copy++) linkSync(wav, join(batch, `${copy}.wav`));
const threads = availableParallelism();
const [one, all] = timeInTurn([1, threads].map((jobs) => [...DECODE, batch, "--jobs", String(jobs)]));
const [oneS, allS] = [one, all].map(({ seconds }) => median(seconds).toFixed(2));
console.log(`\n${BATCH_FILES} of the last: ${oneS} s on one thread, ${allS} s on ${threads}`);
