import { InputError } from "../common/errors.js";
import { printable, round } from "../common/text.js";
import type { Span } from "../common/track.js";
import { type Clock, clockAt } from "../recording/clock.js";
import { openRecording } from "../recording/open.js";
import type { Recording } from "../recording/recording.js";
import type { ByteSource } from "../recording/source.js";
import { align } from "./align.js";
import { partAround } from "./around.js";
import { parseClock, periodText, type Start, secondsBetween, startOf } from "./clock.js";
import { countFrames, type Joined, joinRecordings } from "./join.js";
import { REACH_S } from "./odometer.js";
import type { RunOptions } from "./options.js";
import type { Placer } from "./place.js";
import { coordinatesOf, countedRoute, loggedRoute, type Route } from "./route.js";
import { readSpeedChannel, withSpeed } from "./speed-channel.js";
import type { LoggedTrain, TrainLog } from "./train-log.js";

/** What a logger left of one run. */
export interface RunSources {
  /** One file, or the files to join, in any order. */
  parts: readonly ByteSource[];
  /** The same for the right coil, where it has files of its own. */
  right?: readonly ByteSource[];
  log?: ByteSource;
}

export interface Input extends Start {
  /** Of joined files, the first. */
  file: string;
  /** Joined files in their order, each with the time of its first sample. */
  parts?: Joined["parts"];
  /** Where the right coil has a file of its own. */
  rightFile?: string;
  trainFile?: string;
  format: string;
}

/** A recording with its clock, its log and its position. */
export interface Run {
  /** With both coils in one recording, these are the same. */
  left: Recording;
  right: Recording;
  /** False for a pipe, which gives its frames once. */
  repeatable: boolean;
  /** As given, but with the offset in force, and with `fromS` and `toS` for the part around `at` or `atKm`. */
  options: RunOptions;
  input: Input;
  /** On the recording's seconds, with the speed channel in it. Of a pipe, it is whole once the frames are read. */
  readonly log?: TrainLog;
  place: Placer;
  /** Of the log and the position. */
  warnings: Set<string>;
  /** Refuses a log that does not suit the part that ends here. Where the length was known, that is done already. */
  check(endS: number): void;
}

/** A remedy for kilometres that cannot be used. */
const COUNT_INSTEAD = "correct those rows, or count by the speed instead with --start-km";
/** No more warnings are given about one log's kilometres. */
const MAX_FLAWS = 5;

/** Makes one run of a logger's files and the train's log. Every command, the page and the library start here. */
export async function openRun(sources: RunSources, options: RunOptions = {}): Promise<Run> {
  checkOptions(sources, options);
  const repeatable = [...sources.parts, ...(sources.right ?? [])].every(({ size }) => size !== null);
  const rawChannels = options.rawChannels ?? (sources.right ? 1 : 2);
  const left = await openParts(sources.parts, { ...options, rawChannels });
  const right = sources.right && (await openParts(sources.right, { ...options, rawChannels }));
  const train = sources.log && (await (await import("./log-file.js")).readTrainLog(sources.log));
  return runOf(left, right ?? left, repeatable, options, train);
}

/** The same, for files that are open. */
export async function runOf(
  joined: Joined,
  other: Recording,
  repeatable: boolean,
  options: RunOptions = {},
  train?: LoggedTrain,
): Promise<Run> {
  const { at, atKm, speedChannel, startKm } = options;
  const right = other === joined ? undefined : other;
  const speed =
    speedChannel === undefined
      ? undefined
      : await readSpeedChannel(joined, speedChannel, options.speedScaleKmh, repeatable);
  const left = speed?.recording ?? joined;
  const isAround = (at ?? atKm) !== undefined;
  const frameCount = isAround && repeatable ? await countFrames(left) : left.frameCount;
  const durationS = frameCount && frameCount / left.sampleRateHz;

  const stated = options.clock === undefined ? left.clock : statedClock(options.clock, left.clock);
  const aligned = train && align(train, stated, options.offsetS, durationS);
  const clock = aligned?.clock ?? stated;
  const warnings = new Set(aligned?.warnings);
  const wholeLog = (): TrainLog | undefined =>
    aligned && speed ? withSpeed(aligned.log, speed.log) : (aligned ?? speed)?.log;
  // A pipe's speed is still to come, so it cannot be merged yet.
  const log = repeatable ? wholeLog() : startKm === undefined ? aligned?.log : (speed ?? aligned)?.log;
  if (durationS) aligned?.check({ startS: 0, endS: durationS });
  const route =
    startKm === undefined ? log?.km && loggedRoute(log, log.km) : countedRoute(log, startKm, options.fallingKm);
  const routeEndS = log?.timeS[log.timeS.length - 1] ?? -Infinity;
  const part = isAround ? partAround(options, { clock, route, durationS, routeEndS, warnings }) : options;
  const { fromS = 0, toS = Infinity } = part;

  let isChecked = false;
  const check = (endS: number): void => {
    if (isChecked || endS <= fromS) return;
    isChecked = true;
    aligned?.check({ startS: fromS, endS });
    if (route) checkRoute(route, { startS: fromS, endS }, clock, printable(train?.name ?? left.name), warnings);
  };
  if (durationS) check(Math.min(toS, durationS));
  return {
    left,
    right: right ?? left,
    repeatable,
    options: { ...options, ...part, offsetS: aligned?.offsetS, speedChannel: speed && speed.channel + 1 },
    input: {
      file: left.name,
      parts: joined.parts,
      rightFile: right?.name,
      trainFile: train?.name,
      format: left.format,
      ...startOf(clock),
    },
    get log(): TrainLog | undefined {
      return repeatable ? log : wholeLog();
    },
    place: placerOf(clock, route, aligned?.log),
    warnings,
    check,
  };
}

function checkOptions({ parts, right, log }: RunSources, options: RunOptions): void {
  const isAround = (options.at ?? options.atKm) !== undefined;
  const faults: [boolean, string][] = [
    [parts.length === 0 || right?.length === 0, "there is no recording; name a file"],
    [options.offsetS !== undefined && !log, "--offset goes with --train"],
    [
      options.speedScaleKmh !== undefined && options.speedChannel === undefined,
      "--speed-scale goes with --speed-channel",
    ],
    [!!options.fallingKm && options.startKm === undefined, "--falling-km goes with --start-km"],
    [options.aroundS !== undefined && !isAround, "--around goes with --at or --at-km"],
    [
      isAround && (options.fromS ?? options.toS) !== undefined,
      "choose a part with --at or --at-km, or with --from and --to, not both",
    ],
  ];
  const fault = faults.find(([holds]) => holds);
  if (fault) throw new InputError(fault[1]);
}

async function openParts(sources: readonly ByteSource[], options: RunOptions): Promise<Joined> {
  if (sources.length > 1 && sources.some(({ size }) => size === null)) {
    throw new InputError("a pipe cannot be joined to other files; save it as a file first");
  }
  const recordings: Recording[] = [];
  for (const source of sources) recordings.push(await openRecording(source, options));
  return joinRecordings(recordings);
}

/** A time without a date keeps the file's date, or the one next to it if midnight lies between them. */
function statedClock(text: string, own: Clock | undefined): Clock {
  const stated = parseClock(text);
  return own && stated.day === undefined ? clockAt(own.timeS + secondsBetween(own, stated), own.day) : stated;
}

function checkRoute(route: Route, span: Span, clock: Clock | undefined, name: string, warnings: Set<string>): void {
  const flaws = route.flaws
    .filter(({ startS, endS }) => startS < span.endS && endS > span.startS)
    .map((flaw) => ({ ...flaw, text: `${name}: from ${periodText(clock, flaw.startS, flaw.endS)} ${flaw.text}` }));
  const fatal = flaws.find(({ isFatal }) => isFatal);
  if (fatal) throw new InputError(`${fatal.text}; ${COUNT_INSTEAD}`);
  for (const { text } of flaws.slice(0, MAX_FLAWS)) warnings.add(text);
  let unknownS = 0;
  for (let timeS = span.startS; timeS < span.endS; timeS++) if (Number.isNaN(route.kmAt(timeS))) unknownS++;
  if (unknownS > REACH_S) warnings.add(`${name}: it gives no position for ${unknownS} s of the recording`);
}

function placerOf(clock: Clock | undefined, route: Route | undefined, log: TrainLog | undefined): Placer {
  const coordinatesAt = log && coordinatesOf(log);
  return (timeS) => {
    const km = route?.kmAt(timeS) ?? Number.NaN;
    return {
      ...(clock && { clockS: clockAt(round(clock.timeS + timeS, 3)).timeS }),
      ...(!Number.isNaN(km) && { km: round(km, 4) }),
      ...coordinatesAt?.(timeS),
    };
  };
}
