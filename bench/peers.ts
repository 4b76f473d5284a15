// `atbeg decode` beside native DSP libraries, on one hour of synthetic 48 kHz 16-bit stereo.
// A peer takes WAV OFFSET TAPS_FOLDER OUT. It runs atbeg's own filters, and writes four f32 for every 10 ms:
// the left and right 75 Hz envelope, and the left and right test-tone level.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "../src/common/text.js";
import { openReplay } from "../src/node/recording.js";
import { designFilter } from "../src/profile/filter-design.js";
import { DEFAULT_PROFILE } from "../src/profile/profile.js";
import { replayAll } from "../src/replay/replay.js";
import { DECODE, FLOOR, folder, median, succeeds, timeInTurn } from "./processes.js";
import { SCALE_A, writeDrive } from "./signal.js";

const RATE_HZ = 48_000;
const DURATION_S = 3600;
const TARGET = 4;
/** RMS, as a share of the signal. */
const MAX_DIFFERENCE = 0.02;

/** A moving average, `order` times over. */
function spline(factor: number, order: number): number[] {
  if (order === 0) return [1];
  const taps = spline(factor, order - 1);
  const sumUpTo = (end: number): number => taps.slice(Math.max(0, end - factor), end).reduce((a, b) => a + b, 0);
  return Array.from({ length: taps.length + factor - 1 }, (_, at) => sumUpTo(at + 1) / factor);
}

function gainAt(taps: readonly number[], turns: number): number {
  return taps.reduce((sum, tap, at) => sum + tap * Math.cos(2 * Math.PI * turns * (at - (taps.length - 1) / 2)), 0);
}

function writeTaps(): void {
  const { filter, testTone } = DEFAULT_PROFILE;
  const { firstFactor, secondFactor, lowRateHz, window } = designFilter(filter, RATE_HZ);
  const middleHz = RATE_HZ / firstFactor;
  const write = (name: string, taps: number[]): void =>
    writeFileSync(join(folder, `${name}.f32`), Float32Array.from(taps));
  const writeProbe = (name: string, shape: readonly number[], turns: number, pathGain: number): void => {
    const scale = (Math.SQRT2 * SCALE_A) / 32768 / gainAt(shape, 0) / pathGain;
    const taps = (wave: (angle: number) => number): number[] =>
      shape.map((tap, at) => scale * tap * wave(2 * Math.PI * turns * at));
    write(`${name}-re`, taps(Math.cos));
    write(`${name}-im`, taps(Math.sin));
  };
  const [first, second] = [spline(firstFactor, 4), spline(secondFactor, 3)];
  const toneWindow = Array.from({ length: 160 }, (_, at) => Math.sin((Math.PI * (at + 0.5)) / 160) ** 3);
  write("first", first);
  write("second", second);
  writeProbe("carrier", window, filter.carrierHz / lowRateHz, gainAt(second, filter.carrierHz / middleHz));
  writeProbe("tone", toneWindow, testTone.frequencyHz / middleHz, gainAt(first, testTone.frequencyHz / RATE_HZ));
}

async function ownLevels(wav: string): Promise<number[]> {
  const levels: number[] = [];
  await replayAll(await openReplay(wav, {}), {
    onCycle: (c) =>
      levels.push(Math.hypot(c.leftRe, c.leftIm), Math.hypot(c.rightRe, c.rightIm), c.leftToneA, c.rightToneA),
  });
  return levels;
}

/** The worst of the four columns. A peer's first row is for time 0, and atbeg's for 10 ms. */
function difference(own: number[], path: string): number {
  const peer = new Float32Array(new Uint8Array(readFileSync(path)).buffer).subarray(4);
  const columns = [0, 1, 2, 3].map((column) => {
    let [errors, squares] = [0, 0];
    for (let at = 400 + column; at < own.length - 400; at += 4) {
      errors += (peer[at] - own[at]) ** 2;
      squares += own[at] ** 2;
    }
    return Math.sqrt(errors / squares);
  });
  return Math.max(...columns);
}

/** Debian's packages are for its own Python, which need not be the first on the PATH. */
function python(module: string, script: string): string[] | undefined {
  const found = ["/usr/bin/python3", "python3"].find((program) => succeeds([program, "-c", `import ${module}`]));
  return found ? [found, `bench/peers/${script}`] : undefined;
}

const liquid = join(folder, "liquid");
const compile = ["cc", "-O3", "-march=native", "bench/peers/liquid.c", "-o", liquid, "-lliquid", "-lm"];
const peers = [
  { name: "liquid-dsp", debian: "libliquid-dev", command: succeeds(compile) ? [liquid] : undefined },
  { name: "GNU Radio", debian: "gnuradio", command: python("gnuradio.gr", "with_gnuradio.py") },
  { name: "SciPy", debian: "python3-scipy", command: python("scipy.signal", "with_scipy.py") },
].flatMap(({ name, debian, command }) => {
  if (!command) console.log(`${name} is skipped: it is not installed (Debian: ${debian})`);
  return command ? [{ name, command, out: join(folder, `${debian}.f32`) }] : [];
});

const wav = join(folder, "hour.wav");
await writeDrive(wav, DURATION_S, RATE_HZ, "s16le");
writeTaps();
const offset = String(statSync(wav).size - 4 * RATE_HZ * DURATION_S);
const timings = timeInTurn([
  [...DECODE, wav],
  [...FLOOR, wav],
  ...peers.map(({ command, out }) => [...command, wav, offset, folder, out]),
]);
const own = await ownLevels(wav);
const differences = peers.map(({ out }) => difference(own, out));
const ratios = timings.map(({ seconds }) => median(seconds.map((time, round) => time / timings[0].seconds[round])));
const rows = ["atbeg decode", "floor: only reading", ...peers.map(({ name }) => name)].map((name, at) => [
  name,
  median(timings[at].seconds).toFixed(2),
  ratios[at].toFixed(2),
  timings[at].peakMiB.toFixed(0),
  at < 2 ? "" : `${(100 * differences[at - 2]).toFixed(2)} %`,
]);
console.log(table([["", "median s", "× atbeg", "peak MiB", "levels differ"], ...rows], [1, 2, 3, 4]));
if (peers.length > 0) {
  const lead = Math.min(...ratios.slice(2));
  console.log(
    `\n${lead.toFixed(1)} times as fast as the fastest peer: the target of ${TARGET} is ${lead >= TARGET ? "met" : "MISSED"}.`,
  );
}
if (!differences.every((share) => share <= MAX_DIFFERENCE))
  throw new Error("a peer's levels do not agree with atbeg's");
