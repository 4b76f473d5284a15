import type { Span } from "../common/track.js";
import { type Block, type Stage, timeAt } from "./block.js";
import { faultStages } from "./faults.js";
import {
  CARRIER_HZ,
  DEFAULTS,
  frameCountOf,
  gainsOf,
  SLOW_TONE_HZ,
  sampleRateOf,
  spanOf,
  TEST_TONE_HZ,
  trackWaves,
} from "./layout.js";
import { subSeed, uniformAt } from "./random.js";
import type { Scenario } from "./scenario.js";
import { GAINS, type Gains, impulses, noise, offset, sway, type Wave, wave } from "./sources.js";

const BLOCK_FRAMES = 4096;
const ALWAYS: Span = spanOf({});

/** A scenario's signal, block by block. Each block is overwritten by the next: copy what you keep. */
export function* renderBlocks(scenario: Scenario): Generator<Block> {
  const stages = stagesOf(scenario);
  const sampleRateHz = sampleRateOf(scenario);
  const frames = frameCountOf(scenario);
  const memory = new Float32Array(2 * BLOCK_FRAMES);
  for (let firstFrame = 0; firstFrame < frames; firstFrame += BLOCK_FRAMES) {
    const length = Math.min(BLOCK_FRAMES, frames - firstFrame);
    memory.fill(0);
    const block = {
      left: memory.subarray(0, length),
      right: memory.subarray(length, 2 * length),
      sampleRateHz,
      firstFrame,
    };
    for (const stage of stages) stage(block);
    yield block;
  }
}

/** The whole signal in memory, in amperes, in the form that `decode` takes. */
export function render(scenario: Scenario): { sampleRate: number; channelData: [Float32Array, Float32Array] } {
  const left = new Float32Array(frameCountOf(scenario));
  const right = new Float32Array(left.length);
  for (const block of renderBlocks(scenario)) {
    left.set(block.left, block.firstFrame);
    right.set(block.right, block.firstFrame);
  }
  return { sampleRate: sampleRateOf(scenario), channelData: [left, right] };
}

/** In the order of the way that a signal goes: rails, coils, test signals, input circuits. */
function stagesOf(scenario: Scenario): Stage[] {
  const { testSignals: { toneA, slowToneA, dcA } = {}, faults = [] } = scenario;
  const stages = [track(trackWaves(scenario))];
  const nextSeed = (): number => subSeed(scenario.seed ?? DEFAULTS.seed, stages.length);
  const tone = (span: Span, frequencyHz: number, highA: number, gains: Gains): Stage =>
    wave({ ...span, frequencyHz, highA, gains, seed: 0 });

  for (const current of scenario.traction ?? []) {
    const seed = nextSeed();
    const { levelA, phaseDeg = 360 * uniformAt(seed, 0) } = current;
    const spec = { ...current, ...spanOf(current), highA: levelA, gains: gainsOf(current), phaseDeg, seed };
    stages.push(current.frequencyHz === 0 ? offset(spec, levelA, spec.gains) : wave(spec));
  }
  for (const stray of scenario.strays ?? []) {
    const { levelA: highA, carrierHz: frequencyHz = CARRIER_HZ } = stray;
    stages.push(wave({ ...stray, ...spanOf(stray), frequencyHz, highA, gains: gainsOf(stray), seed: nextSeed() }));
  }
  for (const { startS, durationS, frequencyHz, levelA = 1, coil = "right" } of scenario.beacons ?? []) {
    stages.push(tone({ startS, endS: startS + durationS }, frequencyHz, levelA, GAINS[coil]));
  }
  if (scenario.impulses) {
    const { perMinute, peakA, widthS = 0.01 } = scenario.impulses;
    stages.push(impulses(perMinute, peakA, widthS, nextSeed()));
  }
  if (scenario.sway) stages.push(sway(scenario.sway.depth, scenario.sway.frequencyHz));

  // The DC test current runs through the coil, so it goes with it. The tones are added behind the coil.
  if (dcA) stages.push(offset(ALWAYS, dcA, GAINS.both));
  for (const fault of faults) if (fault.kind === "disconnected") stages.push(...faultStages(fault, 0));
  if (scenario.noiseA) stages.push(noise(ALWAYS, scenario.noiseA, GAINS.both, nextSeed()));
  if (slowToneA) stages.push(tone(ALWAYS, SLOW_TONE_HZ, slowToneA, GAINS.both));
  if (toneA) stages.push(tone(ALWAYS, TEST_TONE_HZ, toneA, GAINS.both));
  for (const fault of faults) {
    if (fault.kind !== "tone-scaled" || !toneA) continue;
    stages.push(tone(spanOf(fault), TEST_TONE_HZ, (fault.gain - 1) * toneA, GAINS[fault.channel]));
  }
  for (const fault of faults) if (fault.kind !== "disconnected") stages.push(...faultStages(fault, nextSeed()));
  return stages;
}

/** Sections follow each other, so a block costs the same however long the line is. */
function track(sections: Wave[]): Stage {
  const stages = sections.map(wave);
  let first = 0;
  return (block) => {
    while (first < sections.length && sections[first].endS <= timeAt(block, 0)) first++;
    for (let at = first; at < sections.length && sections[at].startS < timeAt(block); at++) stages[at](block);
  };
}
