import { round } from "../common/text.js";
import { CODES, type Code, SIDES, type Side, type Span } from "../common/track.js";
import { pulses } from "./keying.js";
import { CARRIER_HZ, durationOf, gainsOf, spanOf, trackWaves } from "./layout.js";
import type { InputFault, Scenario } from "./scenario.js";
import type { Gains, Level, Wave } from "./sources.js";
import { type Cover, coverOf, overlapping, sweep, without } from "./spans.js";
import type { ExpectedFault, Truth, Window } from "./truth.js";

// The rules of docs/signal.md. They are stated here again, and not read from a profile, so that no profile can
// move the mark that it is measured against.
export const MIN_DECODE_S = 0.8; // STMA-19959
const DETECTION_S = 0.8; // STMA-27399
const MIN_HOLD_S = 1.3; // RIS
const MAX_GAP_S = 1.4; // RIS
const STRAY_A = 3.5; // RIS
/** A border may not drop a code, but a code must go after 2.4 s. Near that figure the second rule wins. */
const MAX_BRIDGED_SILENCE_S = 2.2;
const SHORTEST_PULSE_S = 0.05;
/** Added to the deadline where other currents flow. */
const DISTURBED_SLACK_S = 0.5;
/** Where a stray code and traction current combine, a rail may wait this long from the start for evidence. */
const COMBINED_WAIT_S = 5;
const FAULT_RECOVERY_S = 2;
const BEACONS_HZ = [1145, 1445, 1744.5, 2353, 2670.5]; // RIS

/** The limits in which the law and this project differ. */
export interface Limits {
  maxHoldS: number;
  /** Where both channels carry pulses that are no code. */
  maxHoldWithPulsesS: number;
  /** How far from opposite the carriers may be for a code to be due, and from how far on it is refused. */
  dueWithinDeg: number;
  refusedFromDeg: number;
  dueCodes: readonly Code[];
  /** Without one, a code is due when its section ends. */
  hasDeadline: boolean;
}

const OURS: Limits = {
  maxHoldS: 2.4,
  maxHoldWithPulsesS: 3.5,
  dueWithinDeg: 30,
  refusedFromDeg: 90,
  dueCodes: CODES,
  hasDeadline: true,
};

/**
 * What is left without this project's choices. RIS wants the brake within 4.8 s of a code's end, so no hold is longer.
 * It gives code 270 no speed, and the phase no tolerance: opposite is due, and what is plainly in phase is refused.
 */
export const LAW: Limits = {
  maxHoldS: 4.8,
  maxHoldWithPulsesS: 4.8,
  dueWithinDeg: 0,
  refusedFromDeg: 150,
  dueCodes: CODES.filter((code) => code !== 270),
  hasDeadline: false,
};

/** A stretch in which a code may show, or must. */
export interface Claim extends Span {
  code: Code;
}

/** The time from the start of a code to its output. */
export function deadlineS(code: Code): number {
  return Math.max(240 / code, MIN_DECODE_S + 60 / code) + 0.3;
}

/** Which of the rules a truth holds a decoder to. */
export interface Rules {
  /** Whether a legal code must show, or only may. Default true. */
  demands?: boolean;
  /** Default: this project's. */
  limits?: Limits;
}

/** What a decoder must make of a scenario. It follows from the scenario and the rules alone. */
export function truthOf(scenario: Scenario, { demands = true, limits = OURS }: Rules = {}): Truth {
  const durationS = durationOf(scenario);
  const faults = scenario.faults ?? [];
  const sections = trackWaves(scenario).filter((section) => largest(section.highA) > 0);
  const toneFaults = scenario.testSignals?.toneA ? faults.flatMap(toneFault) : [];
  const may = permitted(scenario, sections, limits);
  const must = demands ? required(scenario, sections, limits) : [];
  const excused = faults.map((fault) => ({ ...spanOf(fault), endS: spanOf(fault).endS + FAULT_RECOVERY_S }));
  const blocked = coverOf(toneFaults.map(({ latestS, endS }) => ({ startS: latestS, endS })));

  // After a fault the decoder starts afresh, at any phase of the keying.
  const afresh = CODES.map((code) => coverOf(excused.map((span) => ({ ...span, endS: span.endS + deadlineS(code) }))));
  const due = must.flatMap((claim) => without(claim, afresh[CODES.indexOf(claim.code)]));
  return {
    formatVersion: 1,
    durationS: round(durationS, 6),
    windows: windowsOf(
      may.flatMap((claim) => without(claim, blocked)),
      due,
      durationS,
    ),
    faults: toneFaults.filter(({ latestS }) => latestS < durationS).map(({ endS: _, ...fault }) => fault),
    beacons: (scenario.beacons ?? [])
      .filter(({ coil, startS }) => coil !== "left" && startS < durationS)
      .flatMap(({ startS, frequencyHz: given }) =>
        BEACONS_HZ.filter((listed) => Math.abs(given / listed - 1) < 0.00201).map((frequencyHz) => ({
          startS,
          frequencyHz,
        })),
      ),
  };
}

const largest = (level: Level = 0): number => (typeof level === "number" ? level : Math.max(...level));
const smallest = (level: Level): number => (typeof level === "number" ? level : Math.min(...level));
const within = (value: number, min: number, max: number): boolean => value > min - 1e-9 && value < max + 1e-9;

function degreesFromOpposite({ gains, rightTurnDeg = 0 }: Wave): number {
  const turnDeg = Math.abs(rightTurnDeg + (gains.left * gains.right > 0 ? 180 : 0)) % 360;
  return Math.min(turnDeg, 360 - turnDeg);
}

/**
 * Doubt is no code. Code 147 with the least legal step, of which a stray code cancels every second pulse or pause, is
 * sample for sample a code 75. The limits reach a little further than that, as far as a decoder must measure.
 */
function isAlso147(wave: Wave, gain: number): boolean {
  const stepA = gain * (smallest(wave.highA) - largest(wave.lowA));
  return (
    within(wave.ratePerMin ?? 0, 72, 75.3) && stepA < STRAY_A + 0.1 && Math.abs((wave.dutyCycle ?? 0.5) - 0.5) > 0.08
  );
}

/** The code of a current within the legal limits. */
function legalCode(wave: Wave, limits: Limits): Code | undefined {
  const gains = [Math.abs(wave.gains.left), Math.abs(wave.gains.right)];
  const legal =
    gains.every((gain) => within(gain * smallest(wave.highA), 6.5, 25) && within(gain * largest(wave.highA), 0, 25)) &&
    gains.every((gain) => within(gain * largest(wave.lowA), 0, 3)) &&
    within((gains[0] - gains[1]) * largest(wave.highA), -3.5, 3.5) &&
    within(wave.dutyCycle ?? 0.5, 0.2, 0.8) &&
    within(wave.frequencyHz, 72, 78) &&
    within(degreesFromOpposite(wave), 0, limits.dueWithinDeg) &&
    !gains.some((gain) => isAlso147(wave, gain));
  return limits.dueCodes.find((code) => legal && within(wave.ratePerMin ?? 0, code - 3, code + 3));
}

/** The code of a current that is legal, or so little beyond the limits that a decoder may take it either way. */
function toleratedCode(wave: Wave, healthy: readonly Side[], limits: Limits): Code | undefined {
  const tolerated =
    healthy.every((side) => Math.abs(wave.gains[side]) * largest(wave.highA) > STRAY_A) &&
    Math.abs((wave.dutyCycle ?? 0.5) - 0.5) < 0.4 - 1e-9 &&
    Math.abs(wave.frequencyHz - CARRIER_HZ) < 10 &&
    degreesFromOpposite(wave) < limits.refusedFromDeg;
  return CODES.find((code) => tolerated && Math.abs((wave.ratePerMin ?? 0) / code - 1) < 0.08);
}

function permitted(scenario: Scenario, sections: readonly Wave[], limits: Limits): Claim[] {
  const faults = scenario.faults ?? [];
  // A faulty channel can make up for what its own rail lacks, but never for what the healthy rail lacks.
  const healthy = SIDES.filter((side) => !faults.some(({ channel }) => channel === side));
  const claims: Claim[] = [];
  for (const section of sections) {
    const code = toleratedCode(section, healthy, limits);
    const last = claims.at(-1);
    if (code && last?.code === code && within(section.startS - last.endS, 0, MAX_GAP_S)) last.endS = section.endS;
    else if (code) claims.push({ code, startS: section.startS, endS: section.endS });
  }
  const pulsing = SIDES.map((side) => pulsesIn(side, scenario, sections));
  const keyed = sections.filter(({ ratePerMin }) => ratePerMin);
  const lateS = faults.reduce((sumS, it) => sumS + (it.kind === "delayed" && it.channel === "both" ? it.delayS : 0), 0);
  return claims
    .filter(({ startS, endS }) => endS - startS >= MIN_DECODE_S)
    .map(({ code, startS, endS }) => {
      const pulsed = pulsing.every((cover) => cover({ startS: endS, endS: endS + limits.maxHoldS }).length > 0);
      // A border can cut the last pulse before it to just the length of this code's, which then seems to start there.
      const periodS = 60 / code;
      const follows = overlapping(keyed, { startS: startS - periodS, endS: startS }).length > 0;
      const waitS = Math.max(0, MIN_DECODE_S - (follows ? 1.5 * periodS : 0));
      return {
        code,
        startS: startS + waitS,
        endS: endS + lateS + (pulsed ? limits.maxHoldWithPulsesS : limits.maxHoldS),
      };
    });
}

/** When a channel carries pulses of any origin. */
function pulsesIn(side: Side, scenario: Scenario, sections: readonly Wave[]): Cover {
  const faults = (scenario.faults ?? []).filter(({ channel }) => channel === side || channel === "both");
  const mirrors = faults.some(({ kind }) => kind === "mirrored");
  const reaches = (gains: Gains): boolean => gains[side] !== 0 || mirrors;
  return coverOf([
    ...sections.filter(({ gains, ratePerMin }) => ratePerMin && reaches(gains)),
    ...[...(scenario.strays ?? []).filter((it) => reaches(gainsOf(it))), ...faults]
      .filter((it) => "ratePerMin" in it)
      .map(spanOf),
  ]);
}

function required(scenario: Scenario, sections: readonly Wave[], limits: Limits): Claim[] {
  const disturbed = scenario.traction?.length || scenario.strays?.length || scenario.impulses;
  const combined = scenario.traction?.length && scenario.strays?.some(({ ratePerMin }) => ratePerMin);
  const claims: Claim[] = [];
  let before: { code: Code; lastPulseS: number } | undefined;
  sections.forEach((section, index) => {
    const code = legalCode(section, limits);
    const burst = code && burstOf(section);
    if (!code || !burst) {
      before = undefined;
      return;
    }
    const gapS = section.startS - (sections[index - 1]?.endS ?? Number.NEGATIVE_INFINITY);
    const next = sections[index + 1];
    // At a change of code, none may show from the border on.
    const endS = section.endS + (next?.ratePerMin && next.startS < section.endS + MIN_HOLD_S ? 0 : MIN_HOLD_S);
    if (
      before?.code === code &&
      within(gapS, 0, MAX_GAP_S) &&
      burst.startS - before.lastPulseS < MAX_BRIDGED_SILENCE_S
    ) {
      claims[claims.length - 1].endS = endS;
    } else {
      // A first period that is cut short, or that follows another current, is no evidence.
      const spoiltS = section.keyingPhase || gapS < limits.maxHoldS ? 60 / code : 0;
      const waitS = deadlineS(code) + spoiltS + (disturbed ? DISTURBED_SLACK_S : 0);
      const dueS = section.startS + Math.max(waitS, combined ? COMBINED_WAIT_S : 0);
      claims.push({ code, startS: limits.hasDeadline ? dueS : Math.max(dueS, section.endS), endS });
    }
    before = { code, lastPulseS: burst.endS };
  });
  return claims;
}

/** From a section's first pulse to its last, if it gives four periods and clearly outlasts the minimum decoding time. */
function burstOf(section: Wave): Span | undefined {
  const periodS = 60 / (section.ratePerMin ?? 0);
  if (section.endS - section.startS < 4 * periodS - 1e-6) return undefined;
  const ideal = { ...section, jitterS: 0, bounceS: 0 };
  const visible = ({ startS, endS }: Span): boolean => endS - startS >= Math.min(SHORTEST_PULSE_S, 0.19 * periodS);
  const first = pulses(ideal, section.startS, section.startS + 2 * periodS).find(visible);
  const last = pulses(ideal, section.endS - 2 * periodS).findLast(visible);
  if (!first || !last || last.endS - first.startS < MIN_DECODE_S + SHORTEST_PULSE_S) return undefined;
  return { startS: first.startS, endS: last.endS };
}

/** A fault that takes the 2133.3 Hz tone more than 40 % from its level, after a decoder has had 1 s to learn it. */
function toneFault(fault: InputFault): (ExpectedFault & { endS: number })[] {
  const { startS, endS } = spanOf(fault);
  const gone = fault.kind === "stuck" || (fault.kind === "replaced" && !fault.noiseA);
  const gain = gone ? 0 : fault.kind === "chopped" ? (fault.gain ?? 0) : "gain" in fault ? (fault.gain ?? 1) : 1;
  let latestS = startS + DETECTION_S;
  if (fault.kind === "chopped") {
    if (!within(fault.ratePerMin, 72, 273) || !within(fault.dutyCycle ?? 0.5, 0.2, 0.8)) return [];
    // One interruption can be track noise, so the time counts from the second.
    latestS += 120 / fault.ratePerMin;
  }
  if (within(Math.abs(gain), 0.6, 1.4) || startS < 1 || latestS > endS) return [];
  return [{ kind: "test-tone", channel: fault.channel, earliestS: startS, latestS: round(latestS, 6), endS }];
}

/** Windows from 0 to `durationS`. Where a code must show nothing else is allowed; elsewhere no code always is. */
export function windowsOf(may: readonly Claim[], must: readonly Claim[], durationS: number): Window[] {
  const edges = [...may, ...must]
    .flatMap(({ startS, endS }) => [startS, endS])
    .filter((timeS) => timeS > 0 && timeS < durationS);
  const times = [...new Set([0, ...edges, durationS].map((timeS) => round(timeS, 6)))].sort((a, b) => a - b);
  const windows: Window[] = [];
  const [mayAt, mustAt] = [sweep(may), sweep(must)];
  for (let at = 1; at < times.length; at++) {
    const middleS = (times[at - 1] + times[at]) / 2;
    const [due] = mustAt(middleS);
    const allowed = due ? [due.code] : [null, ...new Set(mayAt(middleS).map(({ code }) => code))];
    const last = windows.at(-1);
    if (last && String(last.allowed) === String(allowed)) last.endS = times[at];
    else windows.push({ startS: times[at - 1], endS: times[at], allowed });
  }
  return windows;
}
