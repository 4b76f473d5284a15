// Compares runs: first the coils, then the places, then what is left.
import { round } from "../common/text.js";
import { VERSION } from "../common/version.js";
import { type CoilReading, coilFindings, lostByCoil } from "./coils.js";
import { groupBy } from "./collections.js";
import { type Episodes, episodesOf, explains, type Fault, outside } from "./episodes.js";
import type { Finding } from "./finding.js";
import { correctLevels, gainsOn } from "./gains.js";
import { type Limits, type Run, type Track, trackOf } from "./passes.js";
import { findingAt, trackFaults } from "./places.js";
import type { Summary } from "./summary.js";
import type { Row } from "./table.js";
import { carriedAllAlong, type Scene, trainAndRunFindings } from "./trains.js";

/** A level of 30 % above the decoder's 4.7 A is still under the legal 6.5 A by more than the error of measuring. */
export const SMALL_MARGIN = 0.3;

export type Unreadable = Row & { error: string };
export type Outcome = (Row & Summary) | Unreadable;

export interface Survey {
  formatVersion: 1;
  version: string;
  limits: Limits;
  findings: Finding[];
  /** By date and time. `coils` is what each coil reads, as a share of what it should. */
  runs: (Run & { coils?: { left: number; right: number } })[];
  unreadable: Unreadable[];
}

export function compareRuns(outcomes: readonly Outcome[], minHighA: number, margin = SMALL_MARGIN): Survey {
  const limits = { minHighA, smallA: round(minHighA * (1 + margin), 2) };
  const runs = inOrder(outcomes.flatMap((outcome) => ("error" in outcome ? [] : outcome)));
  const tracks = new Map(
    [...groupBy(runs, ({ track }) => track)].map(([name, own]): [string, Track] => [name, trackOf(own)]),
  );
  const readings = new Map<Run, CoilReading>();
  const episodes: Episodes = new Map();
  for (const track of tracks.values()) {
    const allGains = gainsOn(track);
    for (const pass of track.passes) {
      const [{ run }, gains] = [pass, allGains.get(pass.run)];
      correctLevels(pass, gains);
      episodes.set(pass, episodesOf(pass, limits, gains?.odd !== undefined));
      const hasLostCode = readings.get(run)?.hasLostCode || (gains?.odd !== undefined && lostByCoil(pass, limits));
      if (gains) readings.set(run, { run, gains, hasLostCode });
    }
  }
  const byTrain = groupBy(
    runs.flatMap((run) => readings.get(run) ?? []),
    ({ run }) => run.train,
  );
  const findings = [...placeFindings({ runs, tracks, episodes }), ...[...byTrain.values()].flatMap(coilFindings)];
  return {
    formatVersion: 1,
    version: VERSION,
    limits,
    findings: findings.sort(byUrgency),
    runs: runs.map((run) => {
      const gains = readings.get(run)?.gains;
      return { ...run, coils: gains && { left: round(gains.left, 2), right: round(gains.right, 2) } };
    }),
    unreadable: outcomes.flatMap((outcome) => ("error" in outcome ? outcome : [])),
  };
}

function inOrder(summaries: readonly (Row & Summary)[]): Run[] {
  const byTime = (a: Summary, b: Summary): number =>
    (a.date ?? "").localeCompare(b.date ?? "") || (a.date ? (a.clockS ?? 0) - (b.clockS ?? 0) : 0);
  return summaries.toSorted(byTime).map((summary, order) => ({ ...summary, order }));
}

function placeFindings(scene: Scene): Finding[] {
  const all = [...scene.episodes.values()].flat().sort((a, b) => a.pass.run.order - b.pass.run.order);
  const carried = carriedAllAlong(all, scene);
  const faults = new Map<string, Fault[]>();
  const onTracks: Finding[] = [];
  for (const [name, track] of scene.tracks) {
    const open = track.passes.flatMap((pass) => scene.episodes.get(pass) ?? []).filter((it) => !carried.has(it));
    const own = trackFaults(track, open);
    faults.set(name, own);
    onTracks.push(...own.map((fault) => findingAt(fault, track, scene.episodes)));
  }
  const rest = all.flatMap((episode) => {
    const explaining = faults.get(episode.pass.run.track)?.filter((fault) => explains(fault, episode));
    return carried.has(episode) ? episode : outside(episode, explaining ?? []);
  });
  return [...onTracks, ...trainAndRunFindings(rest, scene)];
}

const WHERE = ["track", "train", "run"];
const STATES = ["lost", "marginal", "shrinking"];

function byUrgency(a: Finding, b: Finding): number {
  return WHERE.indexOf(a.where) - WHERE.indexOf(b.where) || STATES.indexOf(a.state) - STATES.indexOf(b.state);
}
