import { wavBytes } from "../recording/wav-writer.js";
import { DEFAULTS, frameCountOf, sampleRateOf } from "./layout.js";
import { renderBlocks } from "./render.js";
import type { Scenario } from "./scenario.js";
import { clockOf } from "./scenario-log.js";

/** A scenario as the bytes of a WAV file. `onClipped` is told how many samples of a block did not fit. */
export function scenarioWav(scenario: Scenario, onClipped?: (samples: number) => void): Generator<Uint8Array> {
  const { encoding = DEFAULTS.encoding, scaleA = DEFAULTS.scaleA } = scenario;
  const format = { sampleRateHz: sampleRateOf(scenario), encoding, scaleA, clock: clockOf(scenario) };
  return wavBytes(format, frameCountOf(scenario), renderBlocks(scenario), onClipped);
}
