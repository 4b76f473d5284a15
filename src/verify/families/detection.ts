import type { Code, Side } from "../../common/track.js";
import type { Scenario } from "../../synth/scenario.js";
import { between, oneOf } from "../axes.js";
import { code, type Family, family, side, TEST_SIGNALS } from "../family.js";

const { toneA, slowToneA, dcA } = TEST_SIGNALS;
const onsetS = between(4, 4, 5);
const change = oneOf(["lost", "too weak", "too strong"]);
/** How far beyond the 40 % that is a fault. */
const excess = between(0.1, 0.01, 0.5);

function gainOf(how: (typeof change.grid)[number], beyond: number): number {
  return +{ lost: 0, "too weak": 0.6 - beyond, "too strong": 1.4 + beyond }[how].toFixed(4);
}

const SKEW = {
  requirement: "STMA-9003",
  durationS: 9,
  monitors: ["testTone", "slowTone"],
  detects: { kind: "skew", withinS: 3 },
  timed: (): string => "skew",
  scenario: ({ delayS, side, code, onsetS }: { delayS: number; side: Side; code: Code; onsetS: number }): Scenario => ({
    sections: [{ durationS: 9, code }],
    testSignals: { toneA, slowToneA },
    faults: [{ kind: "delayed", channel: side, startS: onsetS, delayS }],
  }),
} as const;

/** The time to detect each fault that a test signal can show. A running code is the background. */
export const DETECTION: readonly Family[] = [
  family({
    name: "test-tone",
    requirement: "STMA-27399",
    about: "the 2133.3 Hz tone is lost or more than 40 % off: a fault, and no code, within 0.8 s",
    weight: 2,
    durationS: 7,
    monitors: ["testTone"],
    detects: { kind: "test-tone", withinS: 0.8 },
    axes: { change, channel: oneOf(["left", "right", "both"]), excess, code, onsetS },
    timed: ({ change }) => `2133.3 Hz tone ${change}`,
    scenario: ({ change, channel, excess, code, onsetS }) => ({
      sections: [{ durationS: 7, code }],
      testSignals: { toneA },
      faults: [{ kind: "tone-scaled", channel, startS: onsetS, gain: gainOf(change, excess) }],
    }),
  }),
  family({
    name: "slow-tone",
    requirement: "STMA-25931",
    about: "an input's gain takes the 145 Hz tone more than 50 % off: reported in about 1 s (ours: 1.5 s)",
    weight: 1,
    durationS: 7,
    monitors: ["slowTone"],
    detects: { kind: "slow-tone", withinS: 1.5 },
    axes: { change, side, excess: between(0.1, 0.1, 0.5), code, onsetS },
    timed: ({ change }) => `145 Hz tone ${change}`,
    scenario: ({ change, side, excess, code, onsetS }) => ({
      sections: [{ durationS: 7, code }],
      testSignals: { slowToneA },
      faults: [{ kind: "scaled", channel: side, startS: onsetS, gain: gainOf(change, excess) }],
    }),
  }),
  family({
    name: "missing-coil",
    requirement: "STMA-25931",
    about: "a coil is disconnected: a fault in about 60 s (ours: 66 s), with the DC check switched on",
    weight: 0.3,
    durationS: 72,
    settings: ({ diagnostics }) => (diagnostics.dcLevelA === "off" ? { "diagnostics.dcLevelA": dcA } : {}),
    detects: { kind: "missing-coil", withinS: 66 },
    axes: { side, code, onsetS },
    timed: () => "missing coil",
    scenario: ({ side, code, onsetS }) => ({
      sections: [{ durationS: 72, code }],
      faults: [{ kind: "disconnected", channel: side, startS: onsetS }],
    }),
  }),
  family({
    ...SKEW,
    name: "skew",
    about: "one input is from 0.6 ms to half a carrier period late, or 7.5 or 8 ms: reported (ours: within 3 s)",
    weight: 1,
    axes: { delayS: between(0.0067, 0.0006, 0.00675, 0.0075, 0.008), side, code, onsetS },
  }),
  family({
    ...SKEW,
    name: "unseen-skew",
    about: "one input is from 6.8 to 7.3 ms late",
    weight: 0.6,
    residual:
      "Wholly unseen at 7.03 ms, which is 15 periods of the 2133.3 Hz tone and close to one period " +
      "of the 145 Hz tone, so both tones read as they do for a legal skew.",
    axes: { delayS: between(0.00703, 0.0068, 0.0073), side, code, onsetS },
  }),
];
