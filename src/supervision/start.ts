// A recording begins in the middle of a run, so the unit is already in some state.
import { InputError } from "../common/errors.js";
import { quoted } from "../common/text.js";
import { CODES, type Code } from "../common/track.js";
import { type Profile, speedOf } from "../profile/profile.js";
import { CAB_SIGNAL_BD } from "../replay/train-log.js";
import { marginsOf } from "./cab.js";
import { cycles } from "./cycles.js";
import { DARK } from "./display.js";
import type { Shared } from "./signals.js";
import type { Signals } from "./system.js";
import type { Decoded } from "./track.js";
import type { State } from "./unit.js";

/** What the user can state. The log's `cab` and `power` tell the others. */
export const START_STATES = ["constant", "out-of-service"] as const;
export type StartState = (typeof START_STATES)[number];

export interface Start {
  state: State;
  /** Neither the user nor the log stated it. */
  assumed: boolean;
  text: string;
}

/** How much of the run is looked at: time for a brake after 5 s of overspeed, and for the train to slow (ours). */
const FIRST_S = 12;
/** An emergency brake takes more than this off the speed in the rest of that time (ours). */
const SLOWED_KMH = 5;

const WORDS: Partial<Record<State, string>> = {
  constant: "in service",
  "out-of-service": "out of service",
  "stand-by": "in stand-by",
  "switched-off": "switched off",
};

export function startOf(decoded: Decoded, shared: Shared, stated: StartState | undefined, profile: Profile): Start {
  if (stated !== undefined && !START_STATES.includes(stated)) {
    throw new InputError(`the state at the start must be ${START_STATES.join(" or ")}, not ${quoted(String(stated))}`);
  }
  const opening: Signals[] = [];
  for (const signals of shared.play()) if (opening.push(signals) > cycles(FIRST_S)) break;
  const known = (state: State, why: string): Start => ({
    state,
    assumed: false,
    text: `The unit begins ${WORDS[state]}, ${why}.`,
  });
  const { controls, cabSignal } = opening[0].logged;
  if (!controls.powered) return known("switched-off", "as the log says");
  if (!controls.cabManned) return known("stand-by", "as the log says");
  if (stated) return known(stated, "as stated");
  if (cabSignal === CAB_SIGNAL_BD) return known("out-of-service", "as the recorder says");
  if (cabSignal > DARK) return known("constant", "as the recorder says");

  const sign = signOfOutOfService(decoded, opening, profile);
  const [state, other] = sign ? START_STATES.toReversed() : START_STATES;
  const text = `The unit is assumed to begin ${WORDS[state]}${sign ? `, because ${sign}` : ""}. If it did not, give --state ${other}.`;
  return { state, assumed: true, text };
}

function signOfOutOfService({ segments }: Decoded, opening: readonly Signals[], profile: Profile): string | undefined {
  const [{ cycle: first, track }] = opening;
  if (track.code === 75) return "the track has code 75";
  if (track.code !== null) return undefined;
  const earlier = segments.findLast(({ code, startS }) => code !== null && cycles(startS) <= first);
  if (earlier) return earlier.code === 75 ? "the last code was 75" : undefined;

  const speeds = (signals: readonly Signals[]): number[] =>
    signals.flatMap(({ logged }) => (logged.speedKmh === undefined ? [] : Math.abs(logged.speedKmh)));
  const pressed = opening.findIndex(({ logged }) => logged.controls.attentionButton);
  const speedThenKmh = speeds(opening.slice(0, pressed + 1)).at(-1) ?? 0;
  if (speedThenKmh > profile.train.standstillKmh)
    return "there is no code, and the driver then presses the attention button";

  // A code that is in the track but is not decoded would be a fault to explain, and no sign of a line without ATB.
  const cause = segments.findLast(({ startS }) => cycles(startS) <= first)?.cause?.name ?? "unknown";
  const isBare = ["no-current", "unknown"].includes(cause) && opening.every((it) => it.track.code === null);
  const whenDue = speeds(opening.slice(cycles(profile.supervision.overspeedS)));
  const runsOn =
    opening.length > cycles(FIRST_S) &&
    speeds(opening).every((kmh) => kmh > profile.speedsKmh.noCode + marginsOf(profile).marginKmh) &&
    whenDue.every((kmh) => kmh > whenDue[0] - SLOWED_KMH) &&
    !opening.some(({ logged }) => logged.readings.includes("braking"));
  return isBare && runsOn ? `the train keeps its speed for ${FIRST_S} s with no code` : undefined;
}

/** For a start under code 75, the code before it: the one that the recorder shows, else the fastest. */
export function codeBeforeStart({ logged }: Signals, profile: Profile): Code {
  return CODES.find((code) => speedOf(profile, code) === logged.cabSignal) ?? 96;
}
