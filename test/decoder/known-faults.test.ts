// Each test states a rule that the decoder does not keep yet. Once it does, `it.fails` reports that: move the case
// to the other tests of its rule.
import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { createDecoder, decode } from "../../src/decoder/decode.js";
import { codesOf, firstCoded, signalsOf } from "./run.js";

const decoded = (...sections) => decode(signalsOf({ sections }));

it.fails.each([0.7, 0.8])(
  "keeps code 75 at a duty cycle of %d where a border cuts the pulses on both sides",
  (dutyCycle) => {
    const section = { code: 75, dutyCycle, durationS: 5.12 };
    expect(codesOf(decoded(section, { ...section, gapS: 0.7, keyingPhase: 0.1 }))).toEqual([75]);
  },
);

it.fails("outputs code 270 within its deadline where only 11 ms of its first pulse are left", () => {
  const result = decoded({ gapS: 1, code: 270, dutyCycle: 0.2, keyingPhase: 0.15, durationS: 3 });
  expect(firstCoded(result).startS).toBeLessThanOrEqual(1 + 240 / 270 + 0.3);
});

it.fails.each([
  ["no options", () => createDecoder()],
  ["no signals", () => decode()],
  ["interleaved samples in place of channels", () => decode({ sampleRate: 1000, channelData: new Float32Array(8) })],
  ["one coil only", () => createDecoder({ sampleRateHz: 1000 }).push([0])],
])("refuses %s with an InputError", (_, call) => {
  expect(call).toThrow(InputError);
});
