import { InputError } from "../common/errors.js";
import { round, significant } from "../common/text.js";
import { REJECTIONS } from "../decoder/rejections.js";
import type { Reason } from "../decoder/types.js";
import { settingValue, withValues } from "../profile/profile.js";
import { coilsOf } from "../replay/coils.js";
import { prepareReplay, type RecordingResult, type Replay, type ReplayOptions, replayAll } from "../replay/replay.js";
import type { ChannelFacts } from "./channels.js";
import type { SpectralLine } from "./lines.js";

export interface Suggestion {
  /** To add to the command. */
  flags: string;
  why: string;
  /** The seconds of code that it adds, found by trying it. Null for a pipe, which cannot be read again. */
  gainS: number | null;
}

interface Idea extends Omit<Suggestion, "gainS"> {
  options?: ReplayOptions;
  values?: Record<string, unknown>;
}

/** Less is chance. */
const MIN_GAIN_S = 0.5;
const MAX_IDEAS = 5;
/** A reason's value is a mean, so a new limit has to lie some way beyond it. */
const HEADROOM = 0.15;

/** Flags that would bring a code back. Each is tried on the recording, and kept only if it does. */
export async function suggest(
  replay: Replay,
  options: ReplayOptions,
  result: RecordingResult,
  channels: readonly ChannelFacts[],
  lines: readonly SpectralLine[],
): Promise<Suggestion[]> {
  const reasons = result.segments
    .flatMap(({ reasons }) => reasons.slice(0, 2))
    .filter(({ name, durationS }) => durationS > MIN_GAIN_S && !/^too-/.test(name))
    .sort((a, b) => b.durationS - a.durationS)
    .filter((reason, at, all) => all.findIndex(({ name }) => name === reason.name) === at);
  if (reasons.length === 0) return [];
  const ideas = [
    ...otherChannels(result, channels),
    ...notches(result, lines),
    ...reasons.flatMap((reason) => against(reason, result)),
  ];
  const suggestions: Suggestion[] = [];
  for (const { flags, why, ...change } of ideas.slice(0, MAX_IDEAS)) {
    try {
      const profile = withValues(result.settings.profile, change.values ?? {});
      const changed = { ...options, ...change.options, profile };
      const { left, right } = replay.coils.taps;
      // The copies keep a trial's warnings out of the result.
      const copies = [left, right].map(({ recording }) => ({ ...recording, warnings: new Set<string>() }));
      const coils = coilsOf(copies[0], copies[left.recording === right.recording ? 0 : 1], changed, true);
      const trial = replay.coils.repeatable && (await replayAll(await prepareReplay(coils, changed)));
      const gainS = trial ? round(codedS(trial) - codedS(result), 1) : null;
      if (gainS === null || gainS >= MIN_GAIN_S) suggestions.push({ flags, why, gainS });
    } catch (error) {
      // An idea that the settings do not allow is no suggestion.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return suggestions;
}

function codedS({ segments }: RecordingResult): number {
  return segments.reduce((sum, { code, startS, endS }) => sum + (code === null ? 0 : endS - startS), 0);
}

function setting(key: string, value: number | number[], why: string): Idea {
  return { flags: `--set ${key}=${value}`, why, values: { [key]: value } };
}

function otherChannels({ settings, input }: RecordingResult, channels: readonly ChannelFacts[]): Idea[] {
  const strongest = channels.toSorted((a, b) => (b.carrierLevel ?? 0) - (a.carrierLevel ?? 0)).slice(0, 2);
  const [left, right] = strongest.map(({ number }) => number).sort((a, b) => a - b);
  if (input.rightFile || [left, right].every((number) => settings.channels.includes(number))) return [];
  const why = "these channels have the most 75 Hz; swap them if the first is the right coil";
  return [{ flags: `--channels ${left},${right}`, why, options: { channels: [left, right] } }];
}

function notches({ settings }: RecordingResult, lines: readonly SpectralLine[]): Idea[] {
  const { carrierHz, bandwidthHz, notchesHz } = settings.profile.filter;
  const line = lines.find(
    ({ frequencyHz, name }) =>
      name !== "carrier" &&
      Math.abs(frequencyHz - carrierHz) < bandwidthHz &&
      notchesHz.every((hertz) => Math.abs(hertz - frequencyHz) > 0.3),
  );
  if (!line) return [];
  return [
    setting(
      "filter.notchesHz",
      [...notchesHz, line.frequencyHz],
      `a steady ${line.frequencyHz} Hz line lies near the carrier`,
    ),
  ];
}

function against({ name, value, limit, text }: Reason, { settings }: RecordingResult): Idea[] {
  if (name === "phase" && value > 90) {
    if (settings.invert) return [];
    const why =
      "the coils are in phase; use it only if one is wired the other way, since traction current is in phase too";
    return [{ flags: "--invert right", why, options: { invert: "right" } }];
  }
  if (name === "test-tone") {
    const why = `shows the code behind the fault (${text}); the inputs are then unchecked`;
    return [{ flags: "--test-tone off", why, values: { "testTone.levelA": "off" } }];
  }
  const key = name === "duty-cycle" ? `rail.${value < limit ? "min" : "max"}DutyCycle` : REJECTIONS[name].setting;
  if (!key || name === "no-signal" || name === "steady-carrier") return [];
  const current = Number(settingValue(settings.profile, key));
  // A tolerance is a distance from a centre, and grows by what was lacking. Other settings are the limit itself.
  const loosened =
    name === "rate" || name === "carrier"
      ? (current + Math.abs(value - limit)) * (1 + HEADROOM)
      : value *
        (1 + Math.sign(value - limit) * HEADROOM * (name === "duty-cycle" ? Math.min(1, (1 - value) / value) : 1));
  return [
    setting(
      key,
      significant(loosened, 2),
      `accepts what was refused (${text}); for diagnosis only, since it weakens a check`,
    ),
  ];
}
