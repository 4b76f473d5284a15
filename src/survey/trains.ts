// What is not the track's: faults that one train has wherever it goes, and those of single runs.
import { sum } from "../common/statistics.js";
import { isLasting } from "./coils.js";
import { commonest, distinct, groupBy, lowerMedian, median } from "./collections.js";
import { type Episode, type Episodes, shows, witnessesOf } from "./episodes.js";
import { type Finding, runFinding, trainFinding } from "./finding.js";
import { across, lengthOf, levelOver, type Run, type Track } from "./passes.js";
import type { Sides, Toward } from "./summary.js";

/** A fault over this share of a run is there all along. */
const ALL_ALONG = 0.7;
/** A fault that comes and goes is a train's from this many places, and this many times the other trains' rate. */
const MIN_PLACES = 3;
const MIN_EXCESS = 3;
/** More places than this in one run make one finding. */
const MAX_PLACES = 5;
/** A low level that costs no code is one run's own only at this share of what the other runs read there. */
const MAX_LEVEL_SHARE = 0.8;

/** All that is known of a survey's places. */
export interface Scene {
  runs: Run[];
  tracks: Map<string, Track>;
  episodes: Episodes;
}

const runOf = ({ pass }: Episode): Run => pass.run;
const coilOf = ({ side, pass }: Episode): Sides => across(side, pass.leg.toward);
const binsIn = (run: Run): number => sum(run.legs.map(({ leftA }) => leftA.length));

function witnesses(episode: Episode, { tracks, episodes }: Scene): ReturnType<typeof witnessesOf> {
  return witnessesOf(episode, tracks.get(episode.pass.run.track) as Track, episodes);
}

/** The episodes that lost the code, in groups of one train and one kind. */
function byTrainAndKind(episodes: readonly Episode[]): Episode[][] {
  const lost = episodes.filter(({ losses }) => losses.length > 0);
  return [...groupBy(lost, ({ kind, pass }) => `${kind} ${pass.run.train}`).values()];
}

function runsWithItAllAlong(episodes: readonly Episode[]): Run[] {
  return [...groupBy(episodes, runOf)]
    .filter(([run, own]) => sum(own.map(lengthOf)) >= ALL_ALONG * binsIn(run))
    .map(([run]) => run);
}

/** Whether, at most of these places, the other trains without the fault are no fewer than those with it. */
function othersAreFree(episodes: readonly Episode[], scene: Scene): boolean {
  const { train } = runOf(episodes[0]);
  const others = (runs: Run[]): string[] => distinct(runs.map((run) => run.train)).filter((other) => other !== train);
  const free = episodes.filter((episode) => {
    const { alike, against } = witnesses(episode, scene);
    const having = others(
      alike.filter((other) => 2 * lengthOf(other) >= Math.min(lengthOf(episode), lengthOf(other.pass))).map(runOf),
    );
    const without = others([...against, ...alike.map(runOf)]).filter((other) => !having.includes(other));
    return without.length >= Math.max(1, having.length);
  });
  return 2 * sum(free.map(lengthOf)) > sum(episodes.map(lengthOf));
}

/** The episodes of trains that have a fault all along. Two such trains would agree on every place of the track. */
export function carriedAllAlong(episodes: readonly Episode[], scene: Scene): Set<Episode> {
  const carried = byTrainAndKind(episodes).filter((own) => {
    const runs = scene.runs.filter(({ train }) => train === runOf(own[0]).train);
    return 3 * runsWithItAllAlong(own).length >= 2 * runs.length && othersAreFree(own, scene);
  });
  return new Set(carried.flat());
}

/** Shares out the episodes that no fault of the track explains. */
export function trainAndRunFindings(episodes: readonly Episode[], scene: Scene): Finding[] {
  const groups = byTrainAndKind(episodes);
  const runsByTrain = groupBy(scene.runs, ({ train }) => train);
  const rateOf = (own: readonly Episode[], runs: readonly Run[]): number =>
    sum(own.map(lengthOf)) / sum(runs.map(binsIn));
  const findings: Finding[] = [];
  const taken = new Set<Episode>();
  for (const own of groups) {
    const [{ kind }, { train }] = [own[0], runOf(own[0])];
    const runs = runsByTrain.get(train) ?? [];
    const runsFor = distinct(own.map(runOf));
    const isAllAlong = 2 * runsWithItAllAlong(own).length >= runsFor.length;
    const isOnlyRun = runs.length === 1 && isAllAlong;
    if (!(isOnlyRun || (isLasting(runsFor, runs) && (isAllAlong || byPlace(own).length >= MIN_PLACES)))) continue;
    const otherRates = [...runsByTrain]
      .filter(([other]) => other !== train)
      .map(([other, theirs]) =>
        rateOf(groups.find(([it]) => it.kind === kind && runOf(it).train === other) ?? [], theirs),
      );
    if (rateOf(own, runs) < MIN_EXCESS * lowerMedian(otherRates)) continue;
    if (!othersAreFree(own, scene) && !staysWithOneCoil(own)) continue;
    const runsAgainst = runs.filter((run) => !runsFor.includes(run));
    findings.push(trainFinding(commonest(own.map(coilOf)), own, { runsFor, runsAgainst }));
    for (const episode of own) taken.add(episode);
  }
  const rest = episodes.filter((episode) => !taken.has(episode));
  return [...findings, ...runFindings(rest, scene)];
}

/** A rail's fault changes coils when the train runs the other way. */
function staysWithOneCoil(own: readonly Episode[]): boolean {
  const coil = coilOf(own[0]);
  const tracksRun = (toward: Toward): string[] =>
    own.flatMap(({ pass }) => (pass.leg.toward === toward ? pass.run.track : []));
  const falling = new Set(tracksRun("falling"));
  const isBothWays = tracksRun("rising").some((track) => falling.has(track));
  return coil !== "both" && isBothWays && own.every((episode) => coilOf(episode) === coil);
}

/** Episodes of one train, in groups that are the same fault at the same place. */
function byPlace(own: readonly Episode[]): Episode[][] {
  const places: Episode[][] = [];
  for (const episode of own) {
    const place = places.find(([other]) => runOf(other).track === runOf(episode).track && shows(episode, other));
    if (!place?.push(episode)) places.push([episode]);
  }
  return places;
}

function runFindings(episodes: readonly Episode[], scene: Scene): Finding[] {
  const clear = episodes.filter((episode) => episode.losses.length > 0 || standsOut(episode, scene));
  const places = [...groupBy(clear, (episode) => runOf(episode).train).values()].flatMap(byPlace);
  // A run that is disturbed again and again, where other runs were not, is one finding.
  const keyOf = (place: Episode[]): string | Episode[] => {
    const [episode] = place;
    const isOwn = place.length === 1 && witnesses(episode, scene).against.length > 0;
    return isOwn ? `${episode.kind} ${runOf(episode).order}` : place;
  };
  return [...groupBy(places, keyOf).values()]
    .flatMap((group) => (group.length > MAX_PLACES ? [group.flat()] : group))
    .map((own) => {
      const runsFor = distinct(own.map(runOf));
      const against = distinct(own.flatMap((episode) => witnesses(episode, scene).against));
      return runFinding(own, { runsFor, runsAgainst: against.filter((run) => !runsFor.includes(run)) });
    });
}

/** A level just under the limit, where the other runs are just over it, is nothing of that run's own. */
function standsOut(episode: Episode, { tracks }: Scene): boolean {
  const { pass, side } = episode;
  const others =
    tracks.get(pass.run.track)?.passes.filter(({ run }) => run.train !== pass.run.train && run.calibrated) ?? [];
  const usualA = median(others.map((other) => levelOver(other, side, episode)));
  return !(levelOver(pass, side, episode) > MAX_LEVEL_SHARE * usualA);
}
