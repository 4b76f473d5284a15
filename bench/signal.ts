// The synthetic signal of the benchmarks: a drive with every monitor at work.
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { type WavFormat, wavBytes } from "../src/recording/wav-writer.js";
import { frameCountOf } from "../src/synth/layout.js";
import { renderBlocks } from "../src/synth/render.js";
import type { Scenario } from "../src/synth/scenario.js";

export const SCALE_A = 500;
const SECTION_S = 30;
const CODES = [96, 120, 180, 220, 147, 120] as const;

export function drive(durationS: number, sampleRateHz: number): Scenario {
  const sections = Array.from({ length: durationS / SECTION_S }, (_, index) => index);
  return {
    sampleRateHz,
    sections: sections.map((index) => ({
      code: CODES[index % CODES.length],
      durationS: SECTION_S - 0.5,
      gapS: 0.5,
      turnDeg: 180,
      highA: [8, 20],
      jitterS: 0.003,
    })),
    traction: [
      { frequencyHz: 50, levelA: 100 },
      { frequencyHz: 300, levelA: 5 },
    ],
    noiseA: 0.3,
    testSignals: { toneA: 2, slowToneA: 1 },
    beacons: sections
      .filter((index) => index % 4 === 0)
      .map((index) => ({ startS: index * SECTION_S + 20, durationS: 0.1, frequencyHz: 1445 })),
  };
}

export function driveBytes(
  durationS: number,
  sampleRateHz: number,
  encoding: WavFormat["encoding"],
): Iterable<Uint8Array> {
  const scenario = drive(durationS, sampleRateHz);
  const format = { sampleRateHz, encoding, scaleA: SCALE_A };
  return wavBytes(format, frameCountOf(scenario), renderBlocks(scenario), () => {});
}

export async function writeDrive(path: string, ...drive: Parameters<typeof driveBytes>): Promise<void> {
  await pipeline(driveBytes(...drive), createWriteStream(path));
}
