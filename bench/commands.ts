// The commands that people wait for, beside `decode`: whole processes on an hour of 48 kHz stereo.
import { join } from "node:path";
import { table } from "../src/common/text.js";
import { DECODE, folder, median, timeInTurn } from "./processes.js";
import { writeDrive } from "./signal.js";

const atbeg = (...words: string[]): string[] => [process.execPath, "dist/cli.cjs", ...words];
const COMMANDS = {
  decode: DECODE,
  inspect: atbeg("inspect"),
  report: atbeg("report", "-o", join(folder, "run.html")),
};

const wav = join(folder, "drive.wav");
await writeDrive(wav, 3600, 48_000, "s16le");
const timings = timeInTurn(Object.values(COMMANDS).map((command) => [...command, wav]));
const rows = Object.keys(COMMANDS).map((name, at) => {
  const { seconds, peakMiB } = timings[at];
  return [
    name,
    median(seconds).toFixed(2),
    (median(seconds) / median(timings[0].seconds)).toFixed(1),
    peakMiB.toFixed(0),
  ];
});
console.log(table([["command", "s", "against decode", "peak MiB"], ...rows], [1, 2, 3]));
