// Each kernel and the whole pipeline, SIMD beside scalar, on synthetic 48 kHz 16-bit stereo in memory.
import { readFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { Bench } from "tinybench";
import { table } from "../src/common/text.js";
import { instantiate, type Kernels } from "../src/decoder/kernels.js";
import { createPipeline } from "../src/decoder/pipeline.js";
import type { Build } from "../src/decoder/wasm.js";
import { driveBytes, SCALE_A } from "./signal.js";

const RATE_HZ = 48_000;
const DURATION_S = 60;
const BUILDS: Build[] = ["simd", "scalar"];
const STAGES = {
  input: "unpacking and first decimation",
  secondDecimation: "second decimation and sum",
  carrier: "75 Hz level and phase, sum path, notches",
  testTones: "test tones and skew",
  beacons: "ATBVv tones",
  rails: "both rails, following code 120",
};

const [, ...blocks] = Array.from(driveBytes(DURATION_S, RATE_HZ, "s16le"), (block) => block.slice());
const frames = Buffer.concat(blocks);
const options = {
  sampleRateHz: RATE_HZ,
  scaleA: SCALE_A,
  input: { encoding: "s16le", channelCount: 2, left: 0, right: 1 },
} as const;

async function withStages(build: Build): Promise<Kernels> {
  const outFile = `build/bench/${build}.wasm`;
  const { error, stderr } = await asc.main(["bench/stages.as.ts", "--target", build, "--outFile", outFile]);
  if (error) throw new Error(stderr.toString());
  return instantiate(new WebAssembly.Module(readFileSync(outFile)), []);
}

/** The median, in milliseconds for an hour of signal. */
function time(signalS: number, work: () => unknown): number {
  const [{ result }] = new Bench({ time: 300, iterations: 10, warmupIterations: 3, throws: true })
    .add("", work)
    .runSync();
  if (result.state !== "completed") throw new Error(result.state);
  return (result.latency.p50 * 3600) / signalS;
}

const times = new Map<string, number[]>();
const note = (name: string, ms: number): unknown => times.set(name, [...(times.get(name) ?? []), ms]);
for (const build of BUILDS) {
  const kernels = await withStages(build);
  for (const [stage, name] of Object.entries(STAGES)) {
    createPipeline(options, kernels).pushBytes(frames);
    note(name, time(1, Reflect.get(kernels.exports, stage)));
  }
  const decode = (): unknown => {
    const pipeline = createPipeline({ ...options, build });
    return [pipeline.pushBytes(frames), pipeline.end()];
  };
  note("the whole pipeline", time(DURATION_S, decode));
}
const rows = [...times].map(([name, [simd, scalar]]) => [
  name,
  simd.toFixed(0),
  scalar.toFixed(0),
  (scalar / simd).toFixed(1),
]);
console.log(table([["ms for an hour", "SIMD", "scalar", "ratio"], ...rows], [1, 2, 3]));
