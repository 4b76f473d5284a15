import { sourceOf } from "../../src/recording/source.js";
import { wavBytes } from "../../src/recording/wav-writer.js";
import { parseClock } from "../../src/replay/clock.js";
import { replayAll, replayOf } from "../../src/replay/replay.js";
import { openRun } from "../../src/replay/run.js";
import { render } from "../../src/synth/render.js";

export const RATE = 1000;
/** A minute of code 120, of which the last 15 s have a weak right rail. */
export const [LEFT, RIGHT] = render({
  sampleRateHz: RATE,
  noiseA: 0.05,
  sections: [{ code: 120, durationS: 60, highA: 12 }],
}).channelData;
for (let at = 45 * RATE; at < RIGHT.length; at++) RIGHT[at] *= 0.2;

/** A part of that minute as a WAV. */
export function part(name, fromS, toS, clock = undefined, format = {}) {
  const [left, right] = [LEFT, RIGHT].map((coil) => coil.subarray(fromS * RATE, toS * RATE));
  const start = clock && parseClock(clock);
  const wav = { sampleRateHz: RATE, encoding: "s16le", scaleA: 50, clock: start, ...format };
  return sourceOf(Buffer.concat([...wavBytes(wav, left.length, [{ left, right }])].map((it) => Buffer.from(it))), name);
}

export const text = (name, content) => sourceOf(Buffer.from(content), name);

/** A log with a row for each second, from `fromS` to `toS`. */
export function logOf(headings, row, fromS = -30, toS = 70) {
  const rows = Array.from({ length: toS - fromS + 1 }, (_, at) => row(fromS + at).join(","));
  return text("log.csv", [headings, ...rows, ""].join("\n"));
}

export const stamp = (start, timeS) => new Date(Date.parse(`${start}Z`) + timeS * 1000).toISOString().slice(0, 19);

export const decodeRun = async (sources, options = {}) => replayAll(await replayOf(await openRun(sources, options)));
