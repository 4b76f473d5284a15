import { SIDES, type Side, type Span } from "../common/track.js";
import { type Block, indexAt, type Stage, timeAt } from "./block.js";
import { eachLevel } from "./keying.js";
import { CARRIER_HZ, DEFAULTS, spanOf } from "./layout.js";
import { subSeed } from "./random.js";
import type { InputFault, Scenario } from "./scenario.js";
import { noise, wave } from "./sources.js";

function sidesOf({ channel }: InputFault): readonly Side[] {
  return channel === "both" ? SIDES : [channel];
}

/** Lays a scenario's faults over blocks that come from elsewhere, such as a recording. */
export function overlay({ faults = [], seed = DEFAULTS.seed }: Scenario): Stage {
  const stages = faults.flatMap((fault, index) => faultStages(fault, subSeed(seed, index)));
  return (block) => {
    for (const stage of stages) stage(block);
  };
}

/** What a fault does to the samples. */
export function faultStages(fault: InputFault, seed: number): Stage[] {
  const span = spanOf(fault);
  const sides = sidesOf(fault);
  const parts = (block: Block, { startS, endS }: Span = span): Float32Array[] =>
    sides.map((side) => block[side].subarray(indexAt(block, startS), indexAt(block, endS)));
  const each =
    (change: (samples: Float32Array) => void): Stage =>
    (block) =>
      parts(block).forEach(change);

  switch (fault.kind) {
    case "added":
    case "replaced": {
      // Signed as the track's own current is, so that a phase of 0 is the best forgery.
      const gains = { left: sides.includes("left") ? 1 : 0, right: sides.includes("right") ? -1 : 0 };
      const { levelA = 0, frequencyHz = CARRIER_HZ, noiseA } = fault;
      return [
        ...(fault.kind === "replaced" ? [each((samples) => samples.fill(0))] : []),
        wave({ ...fault, ...span, frequencyHz, highA: levelA, gains, seed }),
        ...(noiseA ? [noise(span, noiseA, gains, seed)] : []),
      ];
    }
    case "chopped": {
      const keying = { ...fault, ...span, seed };
      return [
        (block) =>
          eachLevel(keying, timeAt(block, 0), timeAt(block), (startS, endS, passes) => {
            if (!passes) for (const samples of parts(block, { startS, endS })) scale(samples, fault.gain ?? 0);
          }),
      ];
    }
    case "scaled":
      return [each((samples) => scale(samples, fault.gain))];
    case "inverted":
      return [each((samples) => scale(samples, -1))];
    case "mirrored":
      return [
        (block) => {
          const source = block[fault.channel === "left" ? "right" : "left"];
          const end = indexAt(block, span.endS);
          for (let at = indexAt(block, span.startS); at < end; at++) block[fault.channel][at] = -source[at];
        },
      ];
    case "delayed":
      return sides.map((side) => delay(side, span, fault.delayS));
    case "stuck":
      return [each((samples) => samples.fill(fault.valueA ?? 0))];
    case "saturated":
      return [each((samples) => clip(samples, fault.limitA))];
    case "missing":
      return [each((samples) => samples.fill(Number.NaN))];
    case "disconnected":
      return [each((samples) => samples.fill(0))];
    case "tone-scaled":
      return []; // The renderer, which knows the tone, changes it.
  }
}

function scale(samples: Float32Array, gain: number): void {
  for (let at = 0; at < samples.length; at++) samples[at] *= gain;
}

function clip(samples: Float32Array, limitA: number): void {
  for (let at = 0; at < samples.length; at++) samples[at] = Math.max(-limitA, Math.min(limitA, samples[at]));
}

/** By a whole number of samples. The line always runs, so it is full when the fault begins. */
function delay(side: Side, span: Span, delayS: number): Stage {
  let line: Float32Array | undefined;
  let head = 0;
  return (block) => {
    line ??= new Float32Array(Math.round(delayS * block.sampleRateHz));
    if (line.length === 0) return;
    const samples = block[side];
    const from = indexAt(block, span.startS);
    const to = indexAt(block, span.endS);
    for (let at = 0; at < samples.length; at++) {
      const late = line[head];
      line[head] = samples[at];
      if (++head === line.length) head = 0;
      if (at >= from && at < to) samples[at] = late;
    }
  };
}
