import fc from "fast-check";
import { expect, test } from "vitest";
import { sourceOf } from "../../src/recording/source.js";
import { replayAll, replayOf } from "../../src/replay/replay.js";
import { openRun } from "../../src/replay/run.js";
import { render } from "../../src/synth/render.js";
import { chunk, lines, pipeOf, wav } from "./forms.js";

const [RATE, SCALE_A] = [600, 25];
const { channelData } = render({ sampleRateHz: RATE, noiseA: 0.05, sections: [{ code: 220, durationS: 2.5 }] });
const SIGNAL = channelData.map((channel) => channel.map((amperes) => amperes / SCALE_A));
const NOTE = chunk("LIST", Buffer.from("INFOabc"));
const text = (head, row, encoding) => Buffer.from(`${lines(head, SIGNAL, row, RATE).join("\r\n")}\r\n`, encoding);

const FILES = {
  "a plain WAV": wav(SIGNAL, { rate: RATE }),
  "an RF64 of floats": wav(SIGNAL, {
    rate: RATE,
    magic: "RF64",
    encoding: "f32le",
    extensible: true,
    before: [NOTE],
    after: [NOTE],
  }),
  "a CSV": text(["Run 1", "time (s),left (V),right (V)"]),
  "a UTF-16 table without times": text(
    ["\ufeffSample rate\t600", "a\tb"],
    ({ l, r }) => `${l}\t${r}`.replaceAll(".", ","),
    "utf16le",
  ),
};

/** The decode, or null for a refusal. Anything else that is thrown fails the test. */
async function decoded(bytes, piped = false) {
  try {
    const source = piped ? pipeOf(bytes, 1000) : sourceOf(bytes, "sample");
    return await replayAll(await replayOf(await openRun({ parts: [source] }, { scaleA: SCALE_A })));
  } catch (error) {
    if (error.name !== "InputError") throw error;
    expect(error.message).toMatch(/^(sample|pipe): \P{Cc}+; \P{Cc}+$/u);
    return null;
  }
}

const codesOf = ({ segments }) => segments.map(({ code }) => code).filter(Boolean);
/** Any byte, with the header as likely as all the rest. */
const places = (bytes) => fc.oneof(fc.nat(130), fc.nat(bytes.length - 1));
const RUNS = { seed: 75, numRuns: 40 };

test.each(Object.entries(FILES))("%s decodes while it is whole", async (_, bytes) => {
  expect(codesOf(await decoded(bytes))).toEqual([220]);
});

test.each(Object.entries(FILES))("%s, cut at any byte, is refused or keeps what it has", async (name, bytes) => {
  const whole = await decoded(bytes);
  const property = fc.asyncProperty(places(bytes), fc.boolean(), async (length, piped) => {
    const result = await decoded(bytes.subarray(0, length), piped);
    if (!result) return void expect(length).toBeLessThan(400);
    expect(codesOf(result).filter((code) => code !== 220)).toEqual([]);
    expect(Math.abs(result.durationS - (2.5 * length) / bytes.length)).toBeLessThan(0.04);
    // Text that is cut at the end of a line bears no trace of it.
    if (/WAV|RF64/.test(name) && result.durationS < whole.durationS)
      expect(result.warnings.join()).toMatch(/cut short/);
  });
  await fc.assert(property, RUNS);
});

test.each(Object.entries(FILES))("%s, corrupted at any bytes, is refused or decodes", async (_, bytes) => {
  const values = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...Buffer.from('9e-,.\n"')));
  const changes = fc.array(fc.tuple(places(bytes), values, fc.constantFrom(1, 1, 4)), { minLength: 1, maxLength: 3 });
  let decodes = 0;
  const property = fc.asyncProperty(changes, fc.boolean(), async (list, piped) => {
    const copy = Buffer.from(bytes);
    for (const [at, value, count] of list) copy.fill(value, at, Math.min(copy.length, at + count));
    const result = await decoded(copy, piped);
    if (result?.sampleRateHz !== RATE) return;
    expect(codesOf(result).filter((code) => code !== 220)).toEqual([]);
    decodes += codesOf(result).length;
  });
  await fc.assert(property, RUNS);
  expect(decodes).toBeGreaterThan(RUNS.numRuns / 10);
});

test("a chunk that claims 4 GiB is passed over, not allocated", async () => {
  const bytes = wav(SIGNAL, { rate: RATE, before: [Buffer.from("LIST\xf0\xff\xff\xff", "latin1")] });
  for (const piped of [false, true]) expect(await decoded(bytes, piped)).toBeNull();
});
