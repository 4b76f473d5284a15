import { type Cause, isLoss } from "../causes/cause.js";
import { InputError } from "../common/errors.js";
import { round, significant } from "../common/text.js";
import type { Span } from "../common/track.js";
import { REJECTIONS } from "../decoder/rejections.js";
import type { Reason, Segment } from "../decoder/types.js";
import { settingValue, withValues } from "../profile/profile.js";
import { coilsOf } from "../replay/coils.js";
import type { RunOptions } from "../replay/options.js";
import { type RecordingResult, type Replay, replayAll, replayOfCoils } from "../replay/replay.js";
import type { ChannelFacts } from "./channels.js";

export interface Suggestion {
  /** To add to the command. */
  flags: string;
  why: string;
  /** The seconds of code that it adds, found by trying it. Null for a pipe, which cannot be read again. */
  gainS: number | null;
  /** The part that it was tried on, where that is not the whole. */
  triedOn?: Span;
}

interface Idea extends Pick<Suggestion, "flags" | "why"> {
  options?: RunOptions;
  values?: Record<string, unknown>;
}

/** Less is chance. */
const MIN_GAIN_S = 0.5;
const MAX_IDEAS = 5;
/** In a longer recording, an idea is tried on this much around the longest loss that it is meant for. */
const TRIAL_S = 120;
/** A reason's value is a mean, so a new limit has to lie some way beyond it. */
const HEADROOM = 0.15;

/** Flags that would bring a code back. Each is tried on the recording, and kept only if it does. */
export async function suggest(
  replay: Replay,
  result: RecordingResult,
  channels: readonly ChannelFacts[],
): Promise<Suggestion[]> {
  const losses = result.segments.filter(isLoss).sort((a, b) => b.endS - b.startS - (a.endS - a.startS));
  // One idea of each kind, from the longest loss that prompts it.
  const ideas = new Map<string, [Idea, Segment]>();
  for (const loss of losses) {
    for (const idea of [...otherChannels(result, channels), ...ideasFor(loss, result)]) {
      const kind = idea.flags.split("=")[0];
      if (!ideas.has(kind)) ideas.set(kind, [idea, loss]);
    }
  }
  const suggestions: Suggestion[] = [];
  for (const [idea, loss] of [...ideas.values()].slice(0, MAX_IDEAS)) {
    try {
      const trial = await tryOut(idea, loss, replay, result);
      if (trial.gainS === null || trial.gainS >= MIN_GAIN_S)
        suggestions.push({ flags: idea.flags, why: idea.why, ...trial });
    } catch (error) {
      // An idea that the settings do not allow is no suggestion.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return suggestions;
}

async function tryOut(
  idea: Idea,
  loss: Span,
  { run, coils }: Replay,
  result: RecordingResult,
): Promise<Pick<Suggestion, "gainS" | "triedOn">> {
  const { segments, durationS, settings } = result;
  const profile = withValues(settings.profile, idea.values ?? {});
  if (!coils.repeatable) return { gainS: null };
  const firstS = segments[0].startS;
  const startS = Math.max(firstS, Math.min(Math.floor(loss.startS - TRIAL_S / 4), firstS + durationS - TRIAL_S));
  const triedOn = durationS > TRIAL_S ? { startS, endS: startS + TRIAL_S } : undefined;
  const codedWith = async (changes: RunOptions): Promise<number> => {
    const options = { ...run.options, ...(triedOn && { fromS: triedOn.startS, toS: triedOn.endS }), ...changes };
    // The copies keep a trial's warnings out of the result.
    const [left, right] = [run.left, run.right].map((recording) => ({ ...recording, warnings: new Set<string>() }));
    const own = coilsOf(left, run.left === run.right ? left : right, options, true);
    return codedS(await replayAll(await replayOfCoils(own, options), { skipCauses: true }));
  };
  // An estimate takes a pass over the whole recording, so it is made again only for other channels.
  const scale = settings.scaleFrom === "estimate" ? { scaleA: settings.scaleA } : {};
  const before = triedOn ? await codedWith(scale) : codedS(result);
  const after = await codedWith({ ...(!idea.options?.channels && scale), ...idea.options, profile });
  return { gainS: round(after - before, 1), triedOn };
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

/** Interference and a wrong phase have remedies of their own. Loosening the check that they tripped would mislead. */
function ideasFor({ cause, reasons }: Segment, result: RecordingResult): Idea[] {
  if (cause?.name === "interference") return notch(cause, result);
  if (cause?.name === "phase" && (cause.value ?? 0) > 90) return inversion(result);
  return reasons
    .slice(0, 2)
    .filter(({ name, durationS }) => durationS > MIN_GAIN_S && !/^too-/.test(name))
    .flatMap((reason) => against(reason, result));
}

function notch({ frequencyHz }: Cause, { settings }: RecordingResult): Idea[] {
  const { notchesHz } = settings.profile.filter;
  if (frequencyHz === undefined || notchesHz.some((hertz) => Math.abs(hertz - frequencyHz) <= 0.3)) return [];
  return [setting("filter.notchesHz", [...notchesHz, frequencyHz], `a ${frequencyHz} Hz line lies near the carrier`)];
}

function inversion({ settings, warnings }: RecordingResult): Idea[] {
  // Inverting one copy of a coil would make a code out of it.
  if (settings.invert || warnings.some((text) => text.includes("one coil twice"))) return [];
  const why =
    "the coils are in phase; use it only if they are two coils and one is wired the other way, since traction current is in phase too";
  return [{ flags: "--invert right", why, options: { invert: "right" } }];
}

/** Loosens the check that a reason names. */
function against(reason: Reason, { settings }: RecordingResult): Idea[] {
  const { name, value, limit, text } = reason;
  if (name === "test-tone") {
    const why = `shows the code behind the fault (${text}); the inputs are then unchecked`;
    return [{ flags: "--test-tone off", why, values: { "testTone.levelA": "off" } }];
  }
  const key = name === "duty-cycle" ? `rail.${value < limit ? "min" : "max"}DutyCycle` : REJECTIONS[name].setting;
  if (!key || name === "no-signal" || name === "steady-carrier") return [];
  const wider = loosened(reason, Number(settingValue(settings.profile, key)));
  const why = `accepts what was refused (${text}); for diagnosis only, since it weakens a check`;
  return [setting(key, significant(wider, 2), why)];
}

function loosened({ name, value, limit }: Reason, current: number): number {
  // A tolerance is a distance from a centre, and grows by what was lacking. Other settings are the limit itself.
  if (name === "rate" || name === "carrier") return (current + Math.abs(value - limit)) * (1 + HEADROOM);
  // A long pulse gets its headroom from the gap that is left, so that the limit stays under 1.
  const room = name === "duty-cycle" ? Math.min(1, (1 - value) / value) : 1;
  return value * (1 + Math.sign(value - limit) * HEADROOM * room);
}
