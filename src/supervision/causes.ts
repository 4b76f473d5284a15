// The story of an emergency brake.
import { type Cause as CodeCause, isLoss } from "../causes/cause.js";
import { round } from "../common/text.js";
import { codeName } from "../common/track.js";
import type { Segment } from "../decoder/types.js";
import type { Profile } from "../profile/profile.js";
import { marginsOf } from "./cab.js";
import { cycles, type Since, seconds } from "./cycles.js";
import type { Demand } from "./demand.js";
import type { Step } from "./system.js";
import type { Decoded } from "./track.js";
import type { Cause, Unit } from "./unit.js";

export interface Story {
  cause: Cause;
  /** Why there was no code, where that led to the brake. */
  codeCause?: CodeCause;
  /** The log lacks the column that would show whether the driver prevented it. */
  conditional?: true;
  text: string;
}

export function isBrakeKnown({ logged }: Step): boolean {
  return logged.readings.some((reading) => reading !== "unknown");
}

const at = (cycle: Since): string => `${seconds(cycle ?? 0).toFixed(2)} s`;
const kmh = (speedKmh: number | null): string =>
  speedKmh === null ? "an unknown speed" : `${round(speedKmh, 1)} km/h`;

/** `unit` is the unit as it was when it decided. What was wrong with the signal comes first. */
export function storyOf(cause: Cause, unit: Unit, now: Step, { segments }: Decoded, profile: Profile): Story {
  const { inputs, logged } = now;
  const isDrivers = cause === "overspeed" || cause === "no-braking";
  const conditional = isDrivers ? !isBrakeKnown(now) : cause === "no-attention" && !logged.attentionKnown;
  const cycle = cause === "no-braking" && unit.demand ? unit.demand.cycle : inputs.cycle;
  const index = Math.max(
    0,
    segments.findLastIndex(({ startS }) => cycles(startS) <= cycle),
  );
  const segment = segments[index];
  const explains = (isDrivers || cause === "no-code") && isLoss(segment) && segment.cause?.name !== "unknown";
  const codeCause = explains ? segment.cause : undefined;
  const details = lossDetails(segments[index - 1], codeCause ? undefined : segment);
  const lead = codeCause ? `No code (${codeCause.name}): ${codeCause.text}. ` : "";
  return {
    cause,
    ...(codeCause && { codeCause }),
    ...(conditional && { conditional }),
    text: lead + sentence(cause, unit, now, { conditional, details }, profile),
  };
}

function sentence(
  cause: Cause,
  { cab, timers, demand, target }: Unit,
  { inputs }: Step,
  { conditional, details }: { conditional: boolean; details: string },
  profile: Profile,
): string {
  const speed = kmh(inputs.speedKmh);
  const wouldCome = `the brake would come at ${at(inputs.cycle)} unless the driver`;
  const ignored = conditional
    ? `the bell would begin at ${at(timers.bell)}. The log has no brake input, so ${wouldCome} braked`
    : `the driver did not brake after the bell began at ${at(timers.bell)}`;
  const { switchOnS } = profile.supervision;
  if (cause === "no-braking" && demand) {
    return `${change(demand, details)}, the train ran at ${speed} against a limit of ${kmh(cab.limitKmh)}, and ${ignored}.`;
  }
  if (cause === "braking-curve" && target) {
    const { frequencyHz, cycle, distanceM } = target.beacon;
    return (
      `The ${frequencyHz} Hz beacon at ${at(cycle)} announced a signal at danger in ${distanceM} m, and with ` +
      `${round(target.distanceM, 1)} m to go the train, at ${speed}, exceeded the curve's ${kmh(Math.floor(target.allowedKmh * 10) / 10)}.`
    );
  }
  switch (cause) {
    case "no-speed":
      return `There was no speed for ${profile.trainInputs.staleS} s, so the limit could not be supervised. If the log's rows are that far apart, raise trainInputs.staleS.`;
    case "no-attention": {
      const began = `A code began at ${at(inputs.cycle - cycles(inputs.unbrokenS))} while out of service`;
      return conditional
        ? `${began}, at ${speed}. The log has no attention button, so ${wouldCome} pressed it.`
        : `${began}, and at ${speed} the attention button was not pressed within ${switchOnS} s.`;
    }
    case "no-code":
      return `The attention button was pressed at ${at(timers.attentionSeen)} while out of service, and at ${speed} no code was found within ${switchOnS} s.`;
    case "switched-on-moving":
      return `The unit was switched on at ${speed}, and may only be switched on at standstill.`;
    default:
      return `The train ran at ${speed} against a limit of ${kmh(cab.limitKmh)} (${whyLimit(cab, profile)}) and a margin of ${kmh(marginsOf(profile).marginKmh)}, and ${ignored}.`;
  }
}

function whyLimit({ reversing, limitKmh, lost, code }: Unit["cab"], { train }: Profile): string {
  if (reversing) return "reversing";
  if (lost) return `code ${lost.code} was lost at ${at(lost.cycle)}`;
  return limitKmh === train.maxSpeedKmh ? "its own maximum" : codeName(code);
}

function change({ cycle, from, to }: Demand, details: string): string {
  if (from.code === to.code) return `The train ${to.reversing ? "began" : "ceased"} to reverse at ${at(cycle)}`;
  if (from.code === null) return `Code ${to.code} was found at ${at(cycle)}`;
  if (to.code === null) return `Code ${from.code} was lost at ${at(cycle)}${details && ` (${details})`}`;
  return `Code ${from.code} was ${to.limitKmh < from.limitKmh ? "lowered" : "raised"} to code ${to.code} at ${at(cycle)}`;
}

function lossDetails(before: Segment | undefined, unexplained: Segment | undefined): string {
  const lastPulse = before?.evidence && `last pulse at ${before.evidence.endS.toFixed(2)} s`;
  return [lastPulse, unexplained?.reasons[0]?.text].filter(Boolean).join("; ");
}
