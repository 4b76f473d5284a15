import { round } from "../common/text.js";
import { createPipeline } from "../decoder/pipeline.js";
import { collect } from "../decoder/result.js";
import type { Profile } from "../profile/profile.js";
import { truthOf } from "../synth/expect.js";
import { durationOf, trackWaves } from "../synth/layout.js";
import { createRandom, subSeed } from "../synth/random.js";
import { render } from "../synth/render.js";
import type { Scenario, Section } from "../synth/scenario.js";
import { compareWithTruth } from "../synth/truth.js";
import { type Axes, anyAngleDeg, between, oneOf, type Point, phaseShare, randomPoint } from "../verify/axes.js";
import { FAMILIES } from "../verify/catalogue.js";
import { FALSE_SIGNALS } from "../verify/families/false-signals.js";
import { carrierHz, code, dutyCycle, LEGAL, legalSection, side } from "../verify/family.js";
import { synthetic } from "../verify/trial.js";
import { type Decoded, type Tally, tallyOf } from "./score.js";

/** The kinds of case take turns, so that a suite of any size has the same mix. */
const KINDS = ["section", "border", "false signal", "section", "border"] as const;

/** RIS: the strongest current of each kind, and its band. Inverters come twice: they lie in the carrier's own band. */
const TRACTION = [
  [4000, 0, 0],
  [250, 49.9, 50.1],
  [5, 66.667, 66.667],
  [5, 100, 100],
  [5, 300, 450],
  [2, 68, 82],
  [2, 68, 82],
] as const;

const rails = oneOf(["both", "left", "right"]);
const share = between(0, 0, 1);
const SECTION = { ...LEGAL, rightTurnDeg: between(0, -30, 30), weakerA: between(0, 0, 3.5), side, phaseShare, share };
const FALSE_SIGNAL = oneOf([...FALSE_SIGNALS, ...FAMILIES.filter((it) => it.singleChannel)]);

type Draw = <A extends Axes>(axes: A) => Point<A>;

/** Case number `index` of the suite that `seed` names. It has the test signals that `profile` demands. */
export function suiteCase(seed: number, index: number, profile: Profile): Scenario {
  const random = createRandom(subSeed(seed, -1 - index));
  const draw: Draw = (axes) => randomPoint(axes, random) as Point<typeof axes>;
  const kind = KINDS[index % KINDS.length];
  const family = FALSE_SIGNAL.draw(random);
  const scenario =
    kind === "false signal"
      ? { durationS: family.durationS, ...family.scenario(draw(family.axes)) }
      : coded(draw, kind);
  return synthetic(profile, durationOf(scenario)).prepare({ seed: subSeed(seed, index), ...scenario });
}

/** Every legal limit at once, under one traction line and a stray code. */
function coded(draw: Draw, kind: "section" | "border"): Scenario {
  const track = draw({
    code,
    carrierHz,
    gapS: between(0, 0, 1.4),
    turnDeg: oneOf([0, 180]),
    same: oneOf([true, false]),
  });
  const sections = [{ ...section(draw, track), gapS: 1 }];
  if (kind === "border") {
    const next = section(draw, { ...track, ...(!track.same && draw({ code })) });
    sections.push({ ...next, gapS: track.gapS, turnDeg: track.turnDeg });
  }
  const line = draw({ current: oneOf(TRACTION), size: between(1, 0.3, 1), share, rails });
  const [maxA, lowHz, highHz] = line.current;
  const frequencyHz = round(lowHz + line.share * (highHz - lowHz), 3);
  const stray = { levelA: between(0, 0, 3.5), ratePerMin: code, dutyCycle, keyingPhase: phaseShare, rails };
  return {
    // Long enough to see the last code go.
    durationS: round(durationOf({ sections }) + 4, 3),
    sections,
    traction: [{ frequencyHz, levelA: round(line.size * maxA, 3), rails: line.rails }],
    strays: [{ ...draw({ ...stray, phaseDeg: anyAngleDeg }), carrierHz: track.carrierHz }],
    ...draw({ noiseA: between(0, 0, 0.5) }),
  };
}

/** The sections of a case have one supply, and so one carrier frequency. */
function section(draw: Draw, { code, carrierHz }: Pick<Point<typeof LEGAL>, "code" | "carrierHz">): Section {
  const point = { ...draw(SECTION), code, carrierHz };
  const { highA, weakerA, rightTurnDeg } = point;
  return {
    ...legalSection(point, round(6 + 2 * point.share, 3)),
    [`${point.side}Gain`]: Math.max(6.5, highA - weakerA) / highA,
    rightTurnDeg,
    keyingPhase: point.phaseShare,
  };
}

/** Renders a case once, and scores each profile on it. */
export function tallyCase(scenario: Scenario, profiles: readonly Profile[]): Tally[] {
  const { sampleRate: sampleRateHz, channelData } = render(scenario);
  const truth = truthOf(scenario);
  // A code that is still held legally when the next one is due is a loss of that one, and no false code.
  const permitted = truthOf(scenario, { demands: false });
  const judge: Decoded["judge"] = (segments) => compareWithTruth({ segments }, truth);
  const startsS = trackWaves(scenario).map(({ startS }) => startS);
  return profiles.map((profile) => {
    const { push, end } = createPipeline({ sampleRateHz, profile, skipCauses: true });
    const { segments } = collect([...push(channelData[0], channelData[1]), ...end()], sampleRateHz);
    const falseCodes = compareWithTruth({ segments }, permitted).filter(({ kind }) => kind === "unsafe").length;
    return { ...tallyOf({ segments, judge, startsS }), falseCodes };
  });
}
