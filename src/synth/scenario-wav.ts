import { SAMPLE_BYTES } from "../common/samples.js";
import { skipBytes } from "../recording/skip.js";
import { type ByteSource, sourceOf } from "../recording/source.js";
import { wavBytes } from "../recording/wav-writer.js";
import { DEFAULTS, frameCountOf, sampleRateOf } from "./layout.js";
import { renderBlocks } from "./render.js";
import type { Scenario } from "./scenario.js";
import { clockOf, logLines } from "./scenario-log.js";

/** A scenario as the bytes of a WAV file. `onClipped` is told how many samples of a block did not fit. */
export function scenarioWav(scenario: Scenario, onClipped?: (samples: number) => void): Generator<Uint8Array> {
  const { encoding = DEFAULTS.encoding, scaleA = DEFAULTS.scaleA } = scenario;
  const format = { sampleRateHz: sampleRateOf(scenario), encoding, scaleA, clock: clockOf(scenario) };
  return wavBytes(format, frameCountOf(scenario), renderBlocks(scenario), onClipped);
}

/** The WAV and the log that `generate` would write, without writing them. The WAV is rendered as it is read. */
export function scenarioSources(scenario: Scenario, name: string): { parts: ByteSource[]; log?: ByteSource } {
  const [header] = scenarioWav(scenario);
  const wav: ByteSource = {
    name,
    size: header.length + frameCountOf(scenario) * 2 * SAMPLE_BYTES[scenario.encoding ?? DEFAULTS.encoding],
    blocks: (offset) => skipBytes(offset, scenarioWav(scenario)),
  };
  const log = scenario.log && sourceOf(new TextEncoder().encode([...logLines(scenario)].join("")), `${name} (its log)`);
  return { parts: [wav], log };
}
