// The times that RIS annex 1, chapter 2.3, counts from the track signal, through the decoder and the unit together.
// The signals are synthetic and seeded, so the figures do not depend on the machine.
import { table } from "../src/common/text.js";
import type { Code } from "../src/common/track.js";
import { decode, supervise } from "../src/index.js";
import { DEFAULT_PROFILE, speedOf } from "../src/profile/profile.js";
import type { SupervisionEventType } from "../src/supervision/timeline.js";
import { createRandom } from "../src/synth/random.js";
import { render } from "../src/synth/render.js";
import type { Section } from "../src/synth/scenario.js";

const TRIALS = 500;
const DURATION_S = 22;
const BORDER_S = 1.4;
const random = createRandom(1);
const between = (min: number, max: number): number => min + (max - min) * random();
const oneOf = <T>(values: readonly T[]): T => values[Math.floor(random() * values.length)];

/** RIS: 99 % of duty cycles lie within 40/60 to 60/40, and all within 20/80 to 80/20. */
const keyed = (durationS: number, more: Partial<Section>, spread = 0.1): Section => ({
  durationS,
  dutyCycle: between(0.5 - spread, 0.5 + spread),
  keyingPhase: random(),
  highA: between(6.5, 25),
  ...more,
});
const before = (code: Code = oneOf([96, 120, 147, 180, 220]), spread?: number): Section =>
  keyed(between(5, 6), { code }, spread);
const lower = (gapS: number): Section[] => [before(96), keyed(14, { code: oneOf([120, 147, 180, 220]), gapS }, 0.3)];
const others = (gapS: number): Section[] => [
  before(),
  keyed(14, { ratePerMin: oneOf([60, 85, 108, 133, 163, 200, 245, 320]), gapS }),
];

const CASES: [name: string, sections: () => Section[], type: SupervisionEventType, latestS: number][] = [
  ["code lost", () => [before()], "emergency-brake", 4.8],
  ["code lost, any duty cycle", () => [before(undefined, 0.3)], "emergency-brake", 4.8],
  ["other pulses follow at once", () => others(0), "emergency-brake", 4.8],
  ["other pulses follow a border", () => others(between(0, BORDER_S)), "emergency-brake", 4.8],
  ["lower code", () => lower(0), "emergency-brake", 8.3],
  ["lower code after a border", () => lower(between(0, BORDER_S)), "emergency-brake", 8.3],
  ["7 s of code 75", () => [before(), keyed(7, { code: 75, gapS: between(0, BORDER_S) }, 0.3)], "out-of-service", 7],
];

/** From the start of the new code, or else from the end of the old one. The train runs at its limit, unbraked. */
function timeOf(type: SupervisionEventType, sections: Section[]): number {
  const [first, second] = sections;
  const timeS = Array.from({ length: DURATION_S + 1 }, (_, at) => at);
  const log = {
    timeS,
    speedKmh: timeS.map(() => speedOf(DEFAULT_PROFILE, first.code ?? null) ?? 0),
    brake: timeS.map(() => 0),
  };
  const { events } = supervise(
    decode(render({ sampleRateHz: 1000, durationS: DURATION_S, noiseA: 0.2, sections })),
    log,
  );
  const changeS = first.durationS + (second?.code ? (second.gapS ?? 0) : 0);
  return (events.find((event) => event.type === type)?.timeS ?? Infinity) - changeS;
}

function share(timesS: readonly number[], holds: (timeS: number) => boolean): string {
  return `${Math.round((100 * timesS.filter(holds).length) / timesS.length)} %`;
}

const rows = CASES.map(([name, sections, type, latestS]) => {
  const timesS = Array.from({ length: TRIALS }, () => timeOf(type, sections()));
  const meanS = timesS.reduce((sum, timeS) => sum + timeS) / TRIALS;
  const within = (apartS: number): string => share(timesS, (timeS) => Math.abs(timeS - meanS) <= apartS);
  return [
    name,
    ...[Math.min(...timesS), meanS, Math.max(...timesS)].map((timeS) => timeS.toFixed(2)),
    within(0.1),
    within(0.15),
    share(timesS, (timeS) => timeS > latestS),
  ];
});
console.log(
  table(
    [["", "least s", "mean s", "most s", "within 0.1 s", "within 0.15 s", "later than RIS"], ...rows],
    [1, 2, 3, 4, 5, 6],
  ),
);
