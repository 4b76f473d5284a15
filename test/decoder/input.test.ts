import fc from "fast-check";
import { expect, it } from "vitest";
import { SAMPLE_BYTES } from "../../src/common/samples.js";
import { SIDES } from "../../src/common/track.js";
import { createPipeline } from "../../src/decoder/pipeline.js";
import { collect } from "../../src/decoder/result.js";
import { encode } from "../recording/forms.js";
import { between, codesOf, eventsOf, firstCoded, near, onEachBuild, signalsOf } from "./run.js";

// The rails differ in level, so that a swap shows.
const SECTION = { code: 180, durationS: 2.5, highA: 12, rightGain: 0.75 };
const DECODED = {
  code: 180,
  startS: between(0.8, 2),
  measured: {
    ratePerMin: near(180, 1),
    carrierHz: near(75, 0.2),
    left: { highA: near(12, 1) },
    right: { highA: near(9, 0.8) },
  },
};

/** A drive that gives every type of event. */
const EVENTFUL = {
  durationS: 7,
  sections: [{ code: 220, durationS: 5 }],
  testSignals: { toneA: 2, slowToneA: 1 },
  noiseA: 0.2,
  beacons: [{ startS: 1, durationS: 0.05, frequencyHz: 1445 }],
  faults: [{ kind: "tone-scaled", channel: "left", gain: 0, startS: 2, endS: 2.6 }],
};

const scaled = (samples, scaleA) => samples.map((value) => value / scaleA);

onEachBuild(({ build, decodeSignals }) => {
  it.each([500, 501.7, 799, 1601, 2000, 4800, 7199, 11025, 14400, 22050, 25600.25, 44100, 48000, 192000, 1e6])(
    "decodes under 250 A of mains at a sample rate of %d Hz",
    (sampleRateHz) => {
      const traction = [{ frequencyHz: 50, levelA: 250, rails: "left" }];
      const result = decodeSignals(signalsOf({ sampleRateHz, sections: [SECTION], traction }));
      expect(result).toMatchObject({ durationS: near(2.5, 0.002), faults: [], segments: [{ code: null }, DECODED] });
    },
  );

  it.each(Object.keys(SAMPLE_BYTES))("takes frames of %s in any layout of channels", (encoding) => {
    for (const sampleRateHz of [1000, 16000]) {
      const [left, right] = signalsOf({ sampleRateHz, sections: [SECTION] }).channelData.map((it) => scaled(it, 20));
      const other = left.map((_, at) => 0.9 * Math.sin(at));
      const layouts = [
        [left, right],
        [right, left],
        [right, other, left],
      ];
      if (sampleRateHz === 1000) layouts.push([...Array(62).fill(other), left, right]);
      for (const channels of layouts) {
        const input = {
          encoding,
          channelCount: channels.length,
          left: channels.indexOf(left),
          right: channels.indexOf(right),
        };
        const pipeline = createPipeline({ sampleRateHz, scaleA: 20, build, input });
        const result = collect([...pipeline.pushBytes(encode(channels, encoding)), ...pipeline.end()], sampleRateHz);
        expect(result.segments, JSON.stringify(input)).toMatchObject([{ code: null }, DECODED]);
      }
    }
  });

  it.each(SIDES)("inverts the %s coil", (invert) => {
    const inPhase = signalsOf({ sections: [{ ...SECTION, rightGain: -0.75 }] });
    expect(codesOf(decodeSignals(inPhase))).toEqual([]);
    expect(firstCoded(decodeSignals(inPhase, { invert }))).toMatchObject(DECODED);
    expect(codesOf(decodeSignals(signalsOf({ sections: [SECTION] }), { invert }))).toEqual([]);
  });

  it.each([-100, 0.5, 1_700_000_000])("adds a startS of %d to every time", (startS) => {
    const signals = signalsOf(EVENTFUL);
    const isTime = (key) => ["timeS", "startS", "endS"].includes(key);
    const later = (key, value) => (isTime(key) ? near(value + startS, 0.0011) : value);
    const expected = JSON.parse(JSON.stringify(eventsOf(signals, { build })), later);
    expect(eventsOf(signals, { build, startS })).toEqual(expected);
  });

  it.each([
    [8000, "f32le"],
    [44100, "s16le"],
    [22050.5, "s24le"],
  ])("gives identical events however the input is cut, at %d Hz in %s", (sampleRateHz, encoding) => {
    const channelData = signalsOf({ ...EVENTFUL, sampleRateHz }).channelData.map((it) => scaled(it, 50));
    const bytes = encode(channelData, encoding);
    const size = 2 * SAMPLE_BYTES[encoding];
    const ways = [
      [undefined, (pipeline, from, to) => pipeline.push(...channelData.map((it) => it.subarray(from, to)))],
      [
        { encoding, channelCount: 2, left: 0, right: 1 },
        (pipeline, from, to) => pipeline.pushBytes(bytes.subarray(from * size, to * size)),
      ],
    ];
    for (const [input, push] of ways) {
      /** The lengths of the pieces repeat until the signal ends. */
      const cut = (lengths) => {
        const pipeline = createPipeline({ sampleRateHz, scaleA: 50, build, input });
        const events = [];
        for (let from = 0, at = 0; from < channelData[0].length; from += lengths[at++ % lengths.length]) {
          events.push(...push(pipeline, from, from + lengths[at % lengths.length]));
        }
        return [...events, ...pipeline.end()];
      };
      const whole = cut([channelData[0].length]);
      expect(new Set(whole.map(({ type }) => type))).toEqual(
        new Set(["code", "segment", "rail-code", "rail", "fault-start", "fault", "beacon"]),
      );
      if (sampleRateHz === 8000) expect(cut([1])).toEqual(whole);
      const lengths = fc.array(fc.oneof(fc.nat(9), fc.nat(500), fc.nat(40_000)), { maxLength: 12 });
      const property = fc.property(lengths, (some) => void expect(cut([...some, 37])).toEqual(whole));
      fc.assert(property, { seed: 96, numRuns: 12 });
    }
  });

  it("keeps decoders apart, whether they run in turn or side by side", () => {
    const [first, second] = [EVENTFUL, { sections: [SECTION] }].map(signalsOf);
    const alone = eventsOf(first, { build });
    const pipeline = createPipeline({ sampleRateHz: first.sampleRate, build });
    const events = pipeline.push(...first.channelData.map((it) => it.subarray(0, 9000)));
    expect(firstCoded(decodeSignals(second))).toMatchObject(DECODED);
    events.push(...pipeline.push(...first.channelData.map((it) => it.subarray(9000))), ...pipeline.end());
    expect(events).toEqual(alone);
  });
});
