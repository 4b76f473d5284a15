import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describe, REJECTIONS } from "../../src/decoder/rejections.js";
import { warning } from "../../src/decoder/warnings.js";
import { DEFAULT_PROFILE, SETTINGS } from "../../src/profile/profile.js";
import { between, near, onEachBuild } from "./run.js";

const { rail, vote, timing } = DEFAULT_PROFILE;
const track = (section, ...faults) => ({ sections: [{ code: 120, durationS: 10, ...section }], faults });
const inRight = (signal, section) =>
  track(section, { kind: "replaced", channel: "right", levelA: 10, ratePerMin: 120, ...signal });
const addedRight = (signal) => track({}, { kind: "added", channel: "right", ...signal });
/** Code 75 with a stray code between its pulses: the same samples as code 147 with every second pulse weakened. */
const UNEVEN = {
  ...track({ ratePerMin: 73.5, dutyCycle: 0.35, highA: 7 }),
  strays: [{ levelA: 3.5, ratePerMin: 73.5, dutyCycle: 0.35, keyingPhase: 0.5, rails: "opposed" }],
};
/** One period of each. */
const CHANGING_RATES = Array.from({ length: 30 }, (_, at) => {
  const ratePerMin = [100, 240, 150][at % 3];
  return { ratePerMin, durationS: 60 / ratePerMin };
});

// The leading reason: its name, channel, value and limit; then the scenario, and changes to the profile.
// Where several conditions fail together, the profile makes this one the first.
const LEADING = [
  ["no-signal", "both", near(2, 0.3), rail.minHighA, track({ code: undefined, highA: 2 })],
  ["steady-carrier", "both", near(0, 0.3), rail.minStepA, track({ code: undefined, highA: 10 })],
  ["high-level", "both", near(3.5, 0.3), rail.minHighA, track({ highA: 3.5 })],
  ["high-level", "left", near(4, 0.3), rail.minHighA, track({ leftGain: 0.4 })],
  ["high-level", "right", near(4, 0.3), rail.minHighA, track({ rightGain: 0.4 })],
  ["high-level", "both", near(5, 0.3), rail.cleanHighA, track({ highA: 5, lowA: 2 })],
  ["low-level", "both", near(4, 0.3), rail.cleanLowA, track({ highA: 7.5, lowA: 4 })],
  ["low-level", "both", near(6, 0.3), rail.maxLowA + rail.strayA / 2, track({ highA: 16, lowA: 6 })],
  ["low-level", "both", near(9, 0.3), rail.maxLowA + rail.strayA, track({ highA: 20, lowA: 9 })],
  ["step", "both", near(3.7, 0.2), between(3.8, 5.5), { ...track({ highA: 6.6, lowA: 2.9 }), noiseA: 1.5 }],
  ["carrier", "both", near(80, 0.3), 75 + rail.carrierToleranceHz, track({ carrierHz: 80 })],
  ["carrier", "both", near(70, 0.3), 75 - rail.carrierToleranceHz, track({ carrierHz: 70 })],
  ["rate", "both", near(130, 0.5), 123 + 120 * rail.rateAllowance, track({ ratePerMin: 130 })],
  ["rate", "both", near(110, 0.5), 117 - 120 * rail.rateAllowance, track({ ratePerMin: 110 })],
  ["duty-cycle", "both", near(0.12, 0.03), rail.minDutyCycle, track({ code: 75, dutyCycle: 0.12 })],
  ["duty-cycle", "both", near(0.88, 0.03), rail.maxDutyCycle, track({ code: 75, dutyCycle: 0.88 })],
  [
    "beat",
    "both",
    near(1, 0.1),
    rail.maxBeat,
    { ...track({ code: undefined, highA: 5 }), traction: [{ frequencyHz: 77, levelA: 2, rails: "opposed" }] },
  ],
  ["irregular-pulses", "both", between(2, 6), 7, { sections: CHANGING_RATES }],
  ["codes-differ", "both", 147, 120, inRight({ ratePerMin: 147 })],
  ["offset", "both", near(0.06, 0.01), vote.maxOffsetS, inRight({ keyingPhase: 0.12 })],
  ["phase", "both", near(100, 2), vote.phaseToleranceDeg, track({ rightTurnDeg: 100 })],
  ["phase", "both", near(180, 2), vote.phaseToleranceDeg, track({ rightGain: -1 })],
];

// These come and go with the signal, so they are among the reasons before the first code, if there is one.
const AMONG = [
  ["too-few-pulses", "both", between(1, 6), 7, track({ code: 75, durationS: 1.5 })],
  [
    "too-short",
    "both",
    between(0, 0.8),
    timing.minDecodeS + timing.edgeErrorS,
    track(
      { code: 220 },
      { kind: "replaced", channel: "right", levelA: 10, ratePerMin: 220, frequencyHz: 75.2, phaseDeg: 180 },
    ),
  ],
  ["line", "right", near(6, 0.5), rail.maxLineA, addedRight({ levelA: 6, frequencyHz: 75.7 })],
  ["stray", "right", near(5, 0.5), rail.maxStrayA, addedRight({ levelA: 5, ratePerMin: 147, frequencyHz: 76.2 })],
  [
    "cancelled",
    "right",
    near(0.49, 0.05),
    rail.maxCancelled,
    addedRight({ levelA: 3.5, frequencyHz: 77, phaseDeg: 90 }),
  ],
  ["ambiguous", "both", between(3, 3.6), between(3.6, 5), UNEVEN],
  ["noise", "right", between(0.3, 0.6), between(0.2, 0.35), addedRight({ noiseA: 11 })],
  ["carrier-gap", "both", near(0.7, 0.1), vote.maxCarrierGapHz, inRight({ frequencyHz: 75.7 })],
  [
    "codes-differ",
    "both",
    220,
    180,
    inRight({ ratePerMin: 205 }, { ratePerMin: 195 }),
    { rail: { rateTolerancePerMin: 15 } },
  ],
];

// Those of the input faults and the guard are provoked beside their other tests.
const ELSEWHERE = ["test-tone", "missing-coil", "sum-path", "missing-samples", "guard"];

const reason = (name, channel, value, limit) =>
  expect.objectContaining({ name, channel, value, limit: typeof limit === "number" ? near(limit, 0.001) : limit });

onEachBuild(({ run }) => {
  it.each(LEADING)("leads with %s (%s), its value and its limit", (name, channel, value, limit, scenario, changes) => {
    const { segments } = run(scenario, changes);
    expect(segments.map(({ reasons }) => reasons[0])).toEqual([reason(name, channel, value, limit)]);
  });

  it.each(AMONG)("names %s (%s), its value and its limit", (name, channel, value, limit, scenario, changes) => {
    expect(run(scenario, changes).segments[0].reasons).toContainEqual(reason(name, channel, value, limit));
  });

  it("explains a loss by what came after the code, not before it", () => {
    const sections = [{ code: 96, highA: 3 }, { code: 96 }, { code: 96, leftGain: 0.4 }].map((it) => ({
      ...it,
      durationS: 10,
    }));
    const [, , lost] = run({ sections }).segments;
    expect(lost.reasons[0]).toMatchObject({
      text: "left rail high level 4 A, needs 4.7 A",
      startS: near(20, 2.5),
      endS: near(30, 0.4),
    });
    expect(lost.reasons.filter(({ startS }) => startS < 19)).toEqual([]);
  });

  it("gives a reason wherever the input ends", () => {
    const sections = [{ gapS: 0.5, code: 220, durationS: 2 }];
    for (let ms = 1; ms < 6000; ms += 37) expect(run({ sections, durationS: ms / 1000 }).durationS).toBe(ms / 1000);
  });
});

it("provokes every rejection", () => {
  const provoked = [...LEADING, ...AMONG].map(([name]) => name);
  expect(new Set([...provoked, ...ELSEWHERE])).toEqual(new Set(Object.keys(REJECTIONS)));
});

it("has words for every name that the kernels use, and no others", () => {
  const files = readdirSync("assembly", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const source = files
    .map((name) => readFileSync(`assembly/${name}`, "utf8").replace(/from ".*"|\/[/*].*|^ *\*.*/gm, ""))
    .join("\n");
  const names = (pattern) => new Set([...source.matchAll(pattern)].map(([, name]) => name));
  const warnings = names(/onWarning\("([^"]+)"/g);
  const conditions = [...names(/"([a-z]+(?:-[a-z]+)*)"/g)].filter((name) => !warnings.has(name));
  expect(new Set([...conditions, "guard"])).toEqual(new Set([...Object.keys(REJECTIONS), "slow-tone", "skew"]));
  for (const name of conditions) expect(describe(name, "left", 1, 2).text).toMatch(/^[^{}]+$/);
  expect(warnings).toContain("dead-channel");
  for (const name of warnings) expect(warning(name, "left").text).toMatch(/^[^{}]+$/);
});

it("points each rejection at a setting that exists", () => {
  const settings = Object.values(REJECTIONS).flatMap(({ setting }) => setting ?? []);
  expect([...SETTINGS.keys()]).toEqual(expect.arrayContaining(settings));
});

it("shows a value apart from its limit where the two would round alike", () => {
  expect(describe("high-level", "right", 4.68, 4.7).text).toBe("right rail high level 4.68 A, needs 4.7 A");
});
