// A survey's findings, and their wording.
import type { CauseName } from "../causes/cause.js";
import { counted, round } from "../common/text.js";
import type { CoilReading } from "./coils.js";
import { commonest, distinct, median } from "./collections.js";
import type { Episode, Fault } from "./episodes.js";
import { across, hull, levelOver, type Run, stretchOf, stretchOfLegs } from "./passes.js";
import type { Sides, Stretch } from "./summary.js";
import type { Trend } from "./trend.js";

export interface Finding extends Partial<Stretch> {
  where: "track" | "train" | "run";
  /** `lost`: it has cost a code. `marginal`: not yet, but the margin is small. `shrinking`: the margin falls. */
  state: "lost" | "marginal" | "shrinking";
  cause: CauseName;
  /** For a fault that stays with a rail, that rail as seen toward rising kilometres. Otherwise the train's coil. */
  side: Sides;
  track?: string;
  train?: string;
  /** The high level of a weak signal, in the latest run that had it. */
  levelA?: number;
  /** What a coil reads, as a share of what it should. */
  gain?: number;
  frequencyHz?: number;
  /** Of `levelA` or `gain`. */
  trend?: Trend;
  /** False if the runs are too few to tell. Then `next` is the run that would settle it. */
  settled: boolean;
  next?: string;
  /** By their recordings: the runs that show it, those that could have and did not, and those that lost a code by it. */
  runsFor: string[];
  runsAgainst: string[];
  runsLost: string[];
  text: string;
}

interface Evidence {
  runsFor: Run[];
  runsAgainst: Run[];
  trend?: Trend;
}

export const kmText = ({ fromKm, toKm }: Stretch): string => `km ${fromKm.toFixed(2)} to ${toKm.toFixed(2)}`;
export const sideText = (side: Sides, noun: string): string =>
  side === "both" ? `both ${noun}s` : `the ${side} ${noun}`;

const percent = (share: number): string => `${Math.round(100 * share)} %`;
const amperes = (levelA: number): string => `${levelA.toFixed(1)} A`;
const trainsOf = (runs: readonly Run[]): string[] => distinct(runs.map(({ train }) => train));
const names = (runs: readonly Run[]): string[] => runs.map(({ recording }) => recording);
const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);
const known = (value: number, decimals: number): number | undefined =>
  Number.isNaN(value) ? undefined : round(value, decimals);
const onTrack = ({ track }: Run): string => (track === "" ? "" : ` of track ${track}`);

type Symptom = Pick<Finding, "cause" | "levelA" | "frequencyHz">;

/** What some episodes have in common. The level is that of the latest, over `range` or else over its own. */
function symptomOf(kind: CauseName, episodes: readonly Episode[], range?: Fault): Symptom {
  const losses = episodes.flatMap((episode) => episode.losses);
  const lines = losses.flatMap(({ frequencyHz }) => frequencyHz ?? []);
  const frequencyHz = 2 * lines.length > losses.length ? known(median(lines), 1) : undefined;
  if (kind !== "weak-signal") return { cause: kind, frequencyHz };
  const latest = episodes.findLast(({ pass }) => pass.run.calibrated);
  const levelA = latest && known(levelOver(latest.pass, (range ?? latest).side, range ?? latest), 1);
  const isAbsent =
    (range ?? episodes[0]).side === "both" &&
    2 * losses.filter(({ cause }) => cause === "no-current").length > losses.length;
  return { cause: isAbsent ? "no-current" : kind, levelA };
}

function symptomText({ cause, levelA, frequencyHz }: Symptom, side: Sides, noun: string): string {
  const where = `in ${sideText(side, noun)}`;
  const texts: Partial<Record<CauseName, string>> = {
    "weak-signal": `a weak signal${levelA === undefined ? "" : ` of ${amperes(levelA)}`} ${where}`,
    "no-current": "no current",
    "steady-carrier": "a current that is not keyed",
    keying: "keying outside the limits",
    interference: `interference${frequencyHz === undefined ? "" : ` at ${frequencyHz} Hz`} ${where}`,
    phase: "currents that are not opposed",
    "input-fault": `an input fault on ${sideText(side, "channel")}`,
  };
  return texts[cause] ?? "a loss of code of unknown cause";
}

function lossText(lost: readonly Run[], all: readonly Run[]): string {
  if (lost.length === 0) return "No code has been lost yet.";
  if (all.length === 1) return "The code was lost.";
  return `The code was lost in ${lost.length === all.length ? "each" : lost.length} of them.`;
}

function trendText(trend: Trend | undefined, figure: (value: number) => string): string | undefined {
  return trend && `It fell from ${figure(trend.from)} on ${trend.fromDate} to ${figure(trend.to)} on ${trend.toDate}.`;
}

function shareText({ runsFor, runsAgainst }: Evidence): string {
  return `${runsFor.length} of ${counted(runsFor.length + runsAgainst.length, "run")}`;
}

type Facts = Omit<Finding, "state" | "settled" | "runsFor" | "runsAgainst" | "runsLost" | "text">;

function findingOf(
  facts: Facts,
  evidence: Evidence,
  lost: readonly Run[],
  isSmall: boolean,
  sentences: (string | false | undefined)[],
): Finding {
  const { where, next, ...rest } = facts;
  const { runsFor, runsAgainst, trend } = evidence;
  return {
    where,
    state: lost.length > 0 ? "lost" : isSmall ? "marginal" : "shrinking",
    ...rest,
    trend: trend && { ...trend, from: round(trend.from, 2), to: round(trend.to, 2) },
    settled: next === undefined,
    next,
    runsFor: names(runsFor),
    runsAgainst: names(runsAgainst),
    runsLost: names(lost),
    text: [...sentences, next && `There are too few runs to tell: ${next} would settle it.`].filter(Boolean).join(" "),
  };
}

function lostIn(episodes: readonly Episode[]): Run[] {
  return distinct(episodes.filter(({ losses }) => losses.length > 0).map(({ pass }) => pass.run));
}

export function trackFinding(fault: Fault, episodes: readonly Episode[], evidence: Evidence): Finding {
  const { runsFor, runsAgainst, trend } = evidence;
  const { side } = fault;
  const symptom = symptomOf(fault.kind, episodes, fault);
  if (trend) symptom.levelA = round(trend.to, 1);
  const stretch = stretchOf(fault);
  const lost = lostIn(episodes);
  const what =
    episodes.length > 0 ? symptomText(symptom, side, "rail") : `a falling level in ${sideText(side, "rail")}`;
  const isNew = runsAgainst.length > 0 && runsAgainst.every(({ order }) => order < runsFor[0].order);
  const isOver = runsAgainst.filter(({ order }) => order > runsFor[runsFor.length - 1].order).length >= 2;
  const { date } = runsFor[isNew ? 0 : runsFor.length - 1];
  return findingOf(
    { where: "track", side, track: runsFor[0].track || undefined, ...stretch, ...symptom },
    evidence,
    lost,
    episodes.length > 0,
    [
      `The track has ${what} from ${kmText(stretch)}${onTrack(runsFor[0])}.`,
      trendText(trend, amperes),
      `It shows in ${shareText(evidence)}, by ${counted(trainsOf(runsFor).length, "train")}.`,
      lossText(lost, runsFor),
      date && !trend && (isNew ? `It was first seen on ${date}.` : isOver && `It was last seen on ${date}.`),
      // No code is also what a track gives on purpose.
      (symptom.cause === "no-current" || symptom.cause === "steady-carrier") &&
        "Check whether a code was due there: before a signal at danger there is none.",
    ],
  );
}

export function trainFinding(side: Sides, episodes: readonly Episode[], evidence: Evidence): Finding {
  const { runsFor } = evidence;
  const { train } = runsFor[0];
  const symptom = symptomOf(episodes[0].kind, episodes);
  const next = runsFor.length === 1 ? `another run by train ${train}` : undefined;
  return findingOf({ where: "train", side, train, ...symptom, next }, evidence, runsFor, true, [
    `Train ${train} has ${symptomText(symptom, side, "coil")} wherever it goes.`,
    `It shows in ${shareText(evidence)} by this train.`,
    lossText(runsFor, runsFor),
  ]);
}

/** `unwitnessed` is for runs that differ between their coils where no other run can say whether the rails do. */
export function coilFinding(
  verdict: "train" | "run" | "unwitnessed",
  side: Sides,
  readings: readonly CoilReading[],
  evidence: Evidence,
): Finding {
  const { runsFor, runsAgainst, trend } = evidence;
  const { run } = readings[readings.length - 1];
  const gains = readings.map(({ gains }) => (side === "both" ? gains.strength : gains[side]));
  const gain = round(trend?.to ?? median(gains), 2);
  const lost = readings.filter(({ hasLostCode }) => hasLostCode).map((reading) => reading.run);
  const reads = `${sideText(side, "coil")} of train ${run.train} read${side === "both" ? "" : "s"} ${percent(gain)} of`;
  const [again, otherWay] = [`another run by train ${run.train}`, `a run by train ${run.train} the other way`];
  const isLatest = runsAgainst.every(({ order }) => order < run.order);
  const next = {
    train: runsFor.length === 1 && !trend ? again : undefined,
    run: isLatest ? again : undefined,
    unwitnessed: `a run by another train over the same stretch, or ${otherWay},`,
  }[verdict];
  const stretch = stretchOfLegs(run.legs);
  const place =
    verdict === "train" ? { where: verdict } : { where: "run" as const, track: run.track || undefined, ...stretch };
  const due = verdict === "unwitnessed" ? "the other one" : `what ${side === "both" ? "they" : "it"} should`;
  return findingOf(
    { ...place, side, train: run.train, cause: gain > 1 ? "input-fault" : "weak-signal", gain, next },
    evidence,
    lost,
    readings.some(({ gains }) => gains.odd),
    [
      `${capital(reads)} ${due}, ${verdict === "train" ? "wherever it goes" : `all along ${names(runsFor).join(", ")}`}.`,
      trendText(trend, percent),
      verdict === "train" && `It shows in ${shareText(evidence)} by this train.`,
      lossText(lost, runsFor),
      verdict === "unwitnessed" && "It may be the coil or the rail under it.",
      side === "both" && "A wrong scale would look the same.",
    ],
  );
}

/** A fault that one train alone has, and only at this place, or in this run. */
export function runFinding(episodes: readonly Episode[], evidence: Evidence): Finding {
  const { runsFor, runsAgainst } = evidence;
  const run = runsFor[runsFor.length - 1];
  const coils = episodes.map(({ side, pass }) => across(side, pass.leg.toward));
  const followsRail = new Set(coils).size > 1 && episodes.every((episode) => episode.side === episodes[0].side);
  const side = followsRail ? episodes[0].side : commonest(coils);
  const symptom = symptomOf(episodes[0].kind, episodes);
  const stretch = stretchOf(hull(episodes));
  const lost = lostIn(episodes);
  const others = runsAgainst.filter(({ train }) => train !== run.train);
  const isOver = runsAgainst.some(({ order }) => order > run.order);
  const there = `over ${kmText(stretch)}`;
  const isOnce = runsFor.length === 1;
  const otherTrain = `a train other than ${run.train}`;
  let next: string | undefined;
  if (others.length === 0 && !(isOver && isOnce)) next = `a run by ${otherTrain} ${there}`;
  else if (!isOver) next = `a later run by ${isOnce ? "any train" : otherTrain} ${there}`;
  const places = isOnce && episodes.length > 1 ? `in ${episodes.length} places ` : "";
  const who = `Train ${run.train}, in ${isOnce ? run.recording : `${runsFor.length} runs`},`;
  return findingOf(
    { where: "run", side, track: run.track || undefined, train: run.train, ...stretch, ...symptom, next },
    evidence,
    lost,
    true,
    [
      `${who} had ${symptomText(symptom, side, followsRail ? "rail" : "coil")} ${places}from ${kmText(stretch)}${onTrack(run)}.`,
      lossText(lost, runsFor),
      runsAgainst.length > 0
        ? `It does not show in ${counted(runsAgainst.length, "other run")} there.`
        : "No other run can confirm or deny it.",
      followsRail && "It stayed with one rail when the train ran the other way, which points to the track.",
    ],
  );
}
