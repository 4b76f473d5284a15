import { round } from "../common/text.js";
import type { Code } from "../common/track.js";
import type { Profile } from "../profile/profile.js";
import { marginsOf } from "./cab.js";
import { type Since, seconds } from "./clock.js";
import type { Inputs } from "./inputs.js";
import type { Decoded } from "./track.js";
import type { Cause, Demand, Unit } from "./unit.js";

export function codeName(code: Code | null): string {
  return code === null ? "no code" : `code ${code}`;
}

const at = (cycle: Since): string => `${seconds(cycle ?? 0).toFixed(2)} s`;
const kmh = (speedKmh: number | null): string =>
  speedKmh === null ? "an unknown speed" : `${round(speedKmh, 1)} km/h`;

/** Why the train was braked, in one sentence. `unit` is the unit as it was when it decided. */
export function causeSentence(cause: Cause, unit: Unit, inputs: Inputs, decoded: Decoded, profile: Profile): string {
  const { cab, timers, demand, target } = unit;
  const speed = kmh(inputs.speedKmh);
  const ignored = `the driver did not brake after the bell began at ${at(timers.bell)}`;
  const { switchOnS } = profile.supervision;
  if (cause === "no-braking" && demand) {
    return `${change(demand, decoded)}, the train ran at ${speed} against a limit of ${kmh(cab.limitKmh)}, and ${ignored}.`;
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
      return `The train log gave no speed for ${profile.trainInputs.staleS} s, so the limit could not be supervised.`;
    case "no-attention":
      return `A code was found at ${at(timers.codeSeen)} while out of service, and at ${speed} the attention button was not pressed within ${switchOnS} s.`;
    case "no-code":
      return `The attention button was pressed at ${at(timers.attentionSeen)} while out of service, and at ${speed} no code was found within ${switchOnS} s.`;
    case "switched-on-moving":
      return `The unit was switched on at ${speed}, and may only be switched on at standstill.`;
    default: {
      const why = cab.reversing
        ? "reversing"
        : cab.lost
          ? `code ${cab.lost.code} was lost at ${at(cab.lost.cycle)}`
          : codeName(cab.code);
      return `The train ran at ${speed} against a limit of ${kmh(cab.limitKmh)} (${why}) and a margin of ${kmh(marginsOf(profile).marginKmh)}, and ${ignored}.`;
    }
  }
}

function change({ cycle, from, to }: Demand, { segments }: Decoded): string {
  if (from.code === to.code) return `The train ${to.reversing ? "began" : "ceased"} to reverse at ${at(cycle)}`;
  if (from.code === null) return `Code ${to.code} was found at ${at(cycle)}`;
  if (to.code !== null) {
    return `Code ${from.code} was ${to.limitKmh < from.limitKmh ? "lowered" : "raised"} to code ${to.code} at ${at(cycle)}`;
  }
  const index = segments.findLastIndex((segment) => round(segment.startS, 2) <= seconds(cycle));
  const lastEdgeS = segments[index - 1]?.evidence?.endS;
  const details = [
    lastEdgeS === undefined ? "" : `last pulse at ${lastEdgeS.toFixed(2)} s`,
    segments[index].reasons[0]?.text,
  ];
  const known = details.filter(Boolean).join("; ");
  return `Code ${from.code} was lost at ${at(cycle)}${known && ` (${known})`}`;
}
