import { bandOf } from "../causes/band.js";
import { InputError } from "../common/errors.js";
import { frameBytes } from "../common/samples.js";
import { round } from "../common/text.js";
import { changedRetired, DEFAULT_PROFILE } from "../profile/profile.js";
import { retiredWarnings } from "../profile/retired.js";
import { WiringWatch } from "../wiring/watch.js";
import { explainer } from "./explain.js";
import { acquireKernels, type Kernels } from "./kernels.js";
import { createListener } from "./listener.js";
import { checkOptions, makePlan } from "./plan.js";
import { Timeline } from "./timeline.js";
import { KernelTrace } from "./trace.js";
import type { DecoderEvent, Pipeline, PipelineOptions } from "./types.js";
import { defaultBuild } from "./wasm.js";

/** The one pipeline that every command and the page run. A test may hand it `kernels` in order to corrupt them. */
export function createPipeline(
  options: PipelineOptions,
  kernels: Kernels = acquireKernels(options.build ?? defaultBuild()),
): Pipeline {
  checkOptions(options);
  const { profile = DEFAULT_PROFILE, sampleRateHz, startS = 0, input } = options;
  const { process, finish, blockBytes, blockFrames } = kernels.exports;
  const events: DecoderEvent[] = [];
  const wiring = new WiringWatch(sampleRateHz, startS, input);
  const { design, lookUp } = makePlan(options, profile, blockBytes.value);
  const trace = new KernelTrace(kernels.exports, startS, design.delayS);
  const keep = (event: DecoderEvent): void => {
    // The advice to invert would turn one coil into two.
    if (!(event.type === "warning" && event.kind === "in-phase" && wiring.isOneCoil)) events.push(event);
  };
  const causes = options.skipCauses
    ? undefined
    : explainer(trace, bandOf(design, profile.filter.carrierHz), startS, wiring, keep);
  const emit = causes?.emit ?? keep;
  for (const text of retiredWarnings(changedRetired(profile))) keep({ type: "warning", kind: "profile", text });
  const timeline = new Timeline(profile, round(startS, 6), emit);
  const block = kernels.start(lookUp, createListener(options, design.delayS, kernels, trace, timeline, emit));
  const floats = new Float32Array(block.buffer, block.byteOffset, block.length / 4);
  const bytesPerFrame = input ? frameBytes(input) : 8;
  const maxFrames = Math.min(blockFrames.value, Math.floor(block.length / bytesPerFrame));
  let frames = 0;
  let hasEnded = false;

  /** `copy` puts frames `from` to `to` into the block. */
  function feed(count: number, copy: (from: number, to: number) => void): DecoderEvent[] {
    if (hasEnded) throw new InputError("this decoder has ended; create another for more samples");
    for (let from = 0; from < count; from += maxFrames) {
      const to = Math.min(from + maxFrames, count);
      copy(from, to);
      process(to - from);
      causes?.catchUp();
    }
    frames += count;
    return events.splice(0);
  }

  return {
    push(left, right) {
      if (input) throw new Error("a pipeline with an input layout takes bytes");
      if (![left, right].every((coil) => typeof coil === "object" && Number.isInteger(coil?.length))) {
        throw new InputError("each coil's samples must be an array of their own, such as a Float32Array");
      }
      if (left.length !== right.length) {
        throw new InputError(`the coils differ in length: ${left.length} samples left, ${right.length} right`);
      }
      wiring.push(left, right);
      return feed(left.length, (from, to) => {
        floats.set(part(left, from, to));
        floats.set(part(right, from, to), floats.length / 2);
      });
    },
    pushBytes(bytes) {
      if (!input || bytes.length % bytesPerFrame !== 0) throw new Error("pushBytes takes whole frames of `input`");
      return feed(bytes.length / bytesPerFrame, (from, to) => {
        block.set(bytes.subarray(from * bytesPerFrame, to * bytesPerFrame));
        // The copy has just brought these samples into the cache.
        wiring.pushBytes(block, to - from);
      });
    },
    end() {
      if (hasEnded) return [];
      hasEnded = true;
      finish();
      wiring.end().forEach(emit);
      timeline.end(round(startS + frames / sampleRateHz, 6));
      causes?.end();
      kernels.release();
      return events.splice(0);
    },
  };
}

function part(samples: ArrayLike<number>, from: number, to: number): ArrayLike<number> {
  if (ArrayBuffer.isView(samples)) return (samples as Float32Array).subarray(from, to);
  return Array.prototype.slice.call(samples, from, to);
}
