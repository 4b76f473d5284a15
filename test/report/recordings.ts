import { sourceOf } from "../../src/recording/source.js";
import { wavBytes } from "../../src/recording/wav-writer.js";
import { openRun } from "../../src/replay/run.js";
import { captureRun } from "../../src/report/capture.js";
import { renderBlocks } from "../../src/synth/render.js";

/** A scenario as a logger's WAV files, which begin at `startsS`. With `clockS` they state their times. */
export function partsOf(scenario, startsS = [0], clockS = undefined) {
  const { sampleRateHz = 8000 } = scenario;
  const blocks = Array.from(renderBlocks(scenario), ({ left, right }) => [Array.from(left), Array.from(right)]);
  const [left, right] = [0, 1].map((side) => blocks.flatMap((block) => block[side]));
  return startsS.map((startS, at) => {
    const cut = (samples) => samples.slice(startS * sampleRateHz, (startsS[at + 1] ?? Infinity) * sampleRateHz);
    const part = { left: cut(left), right: cut(right) };
    const clock = clockS === undefined ? undefined : { timeS: clockS + startS };
    const bytes = wavBytes({ sampleRateHz, encoding: "s16le", scaleA: 100, clock }, part.left.length, [part], () => {});
    return Buffer.concat(Array.from(bytes, (piece) => Buffer.from(piece)));
  });
}

export async function captureOf(content, { log = undefined, ...options } = {}) {
  const sources = { parts: [sourceOf(content, "a.wav")], log: log && sourceOf(Buffer.from(log), "log.csv") };
  return captureRun(await openRun(sources, options));
}
