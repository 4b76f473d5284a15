import { sumOf } from "../common/statistics.js";
import { round, significant } from "../common/text.js";
import { changedValues } from "../profile/profile.js";
import { whyNotRun } from "./catalogue.js";
import type { Family } from "./family.js";
import { type Closest, type Counterexample, type JobResult, widen } from "./job.js";
import { bySeverity, CATEGORIES, type Category, type Counts, smallest } from "./outcome.js";
import { type Campaign, familiesOf, familiesRun, type Job, type Method, planJobs, profileOf } from "./plan.js";
import { BUDGETS, type Budget } from "./requirements.js";

export interface FamilyReport {
  name: string;
  requirement: string;
  about: string;
  trials: number;
  trialsByMethod: Record<Method, number>;
  simulatedHours: number;
  /** Trials with a hazard: `cat1` to `cat5` together. A false code is CAT1 or CAT2. */
  unsafe: number;
  cat1: number;
  cat2: number;
  cat3: number;
  cat4: number;
  cat5: number;
  /** Trials with a hazard so short that the requirements allow for it. They are no violations. */
  tolerated: Counts;
  /** Trials in which a legal code, or the report of a fault, did not come. */
  missed: number;
  /** Null where no false code came as far as the vote. */
  worstMargin: Closest | null;
  /** Trials in which left minus right gave a false code. */
  naiveUnsafe: number;
}

/** The trials of a family that keep to the law, and break a limit that is only this project's choice. */
export interface Departure {
  family: string;
  trials: number;
  /** The first of them: where it starts in the recording, and what differs, in its own time. */
  fromS: number;
  text: string;
}

/** A fault's tolerable rate, beside what the run supports. */
export interface BudgetReport extends Omit<Budget, "requirements"> {
  /** Those that count toward the verdict, with their trials and hazards. */
  families: string[];
  trials: number;
  unsafe: number;
  /** The 95 % bound from their random trials. Null without such trials, or after a hazard. */
  boundPerHour: number | null;
  /** The families in which the design cannot stop this fault. */
  residualRisks: string[];
}

export interface Report extends Campaign {
  formatVersion: 1;
  passed: boolean;
  /** The day of the report, in UTC. */
  date: string;
  /** It ended at its first violation, so the counts are of part of the trials. */
  stoppedEarly?: true;
  trials: number;
  simulatedHours: number;
  families: FamilyReport[];
  /** Whether left minus right gave a false code under a single-channel fault. If not, the run shows nothing. */
  naiveCaught: boolean;
  times: { family: string; name: string; shortestS: number; longestS: number }[];
  /** The one-sided 95 % bound on false codes, from the random trials alone. Null if there was a false code. */
  bound95: { randomTrials: number; randomHours: number; perTrial: number; perHour: number } | null;
  budgets: BudgetReport[];
  /** On the test bench: the file that was judged, and where it breaks limits that are only this project's choice. */
  judged?: string;
  departures?: Departure[];
  /** What the design cannot stop. These trials are not in the totals. */
  residualRisks: (FamilyReport & { conditions: string })[];
  notRun: { name: string; reason: string }[];
  /** `changedSettings` are those of the profile that it ran with. */
  counterexamples: (Counterexample & Pick<Campaign, "changedSettings"> & { name: string; family: string })[];
}

const MAX_COUNTEREXAMPLES_PER_FAMILY = 10;
const MS_PER_HOUR = 3_600_000;

export type Done = Job & JobResult;

/** `results` has the result of every job of the campaign, unless it was stopped at a violation. */
export function summarize(campaign: Campaign, results: readonly JobResult[]): Report {
  const jobs = planJobs(campaign);
  const done = results.map((result): Done => ({ ...jobs[result.index], ...result })).sort((a, b) => a.index - b.index);
  return { ...reportOf(campaign, done), ...(done.length < jobs.length && { stoppedEarly: true }) };
}

export function reportOf(campaign: Campaign, done: readonly Done[]): Report {
  const profile = profileOf(campaign);
  const of = ({ name }: Family): Done[] => done.filter((job) => job.family === name);
  const run = familiesRun(campaign);
  const judged = run.filter(({ residual }) => !residual);
  const families = judged.map((family) => familyReport(family, of(family)));
  const counted = judged.flatMap(of);
  const naiveCaught = judged.some((family, at) => family.singleChannel && families[at].naiveUnsafe > 0);
  return {
    formatVersion: 1,
    passed: (naiveCaught || isPartial(campaign)) && families.every(({ unsafe, missed }) => unsafe + missed === 0),
    date: new Date().toISOString().slice(0, 10),
    trials: sumOf(counted, (job) => job.count),
    simulatedHours: hoursOf(counted),
    ...campaign,
    families,
    naiveCaught,
    times: judged.flatMap((family) => timesOf(family, of(family))),
    bound95: families.some(({ unsafe }) => unsafe > 0) ? null : bound(counted),
    budgets: BUDGETS.map(({ requirements, ...budget }) => {
      const tries = ({ requirement }: Family): boolean => requirements.includes(requirement);
      const tried = judged.filter(tries);
      const jobs = tried.flatMap(of);
      const unsafe = sumOf(tried, (family) => familyReport(family, of(family)).unsafe);
      const boundPerHour = (unsafe === 0 && bound(jobs)?.perHour) || null;
      return {
        ...budget,
        families: tried.map(({ name }) => name),
        trials: sumOf(jobs, (job) => job.count),
        unsafe,
        boundPerHour,
        residualRisks: run.filter((it) => it.residual && tries(it)).map(({ name }) => name),
      };
    }),
    residualRisks: run.flatMap((family) =>
      family.residual ? [{ ...familyReport(family, of(family)), conditions: family.residual }] : [],
    ),
    notRun: familiesOf(campaign).flatMap((family) => {
      const reason = whyNotRun(family, profile, campaign.bench !== undefined);
      return reason ? { name: family.name, reason } : [];
    }),
    counterexamples: judged.flatMap((family) =>
      counterexamplesOf(of(family), campaign).map((it, at) => ({
        name: `${family.name}-${at + 1}`,
        family: family.name,
        changedSettings: changedValues(profileOf(campaign, family)),
        ...it,
      })),
    ),
  };
}

/** Part of the campaign is no evidence for a profile, and need not catch the naive decoder. */
export function isPartial({ only, climbs }: Campaign): boolean {
  return only !== undefined || climbs !== undefined;
}

function hoursOf(jobs: readonly Done[]): number {
  return round(sumOf(jobs, (job) => job.simulatedMs) / MS_PER_HOUR, 3);
}

function familyReport({ name, requirement, about }: Family, jobs: readonly Done[]): FamilyReport {
  const trialsBy = (method: Method): number => sumOf(jobs, (job) => (job.method === method ? job.count : 0));
  const count = (category: Category): number => sumOf(jobs, (job) => job.violations[category] ?? 0);
  const hazards = {
    cat1: count("CAT1"),
    cat2: count("CAT2"),
    cat3: count("CAT3"),
    cat4: count("CAT4"),
    cat5: count("CAT5"),
  };
  return {
    name,
    requirement,
    about,
    trials: sumOf(jobs, (job) => job.count),
    trialsByMethod: { grid: trialsBy("grid"), random: trialsBy("random"), search: trialsBy("search") },
    simulatedHours: hoursOf(jobs),
    unsafe: sumOf(Object.values(hazards), Number),
    ...hazards,
    tolerated: Object.fromEntries(
      CATEGORIES.map((it) => [it, sumOf(jobs, (job) => job.tolerated?.[it] ?? 0)]).filter(([, trials]) => trials),
    ),
    missed: count("missed"),
    worstMargin: smallest(jobs.map((job) => job.margin)) ?? null,
    naiveUnsafe: sumOf(jobs, (job) => job.naiveUnsafe),
  };
}

function timesOf(family: Family, jobs: readonly Done[]): Report["times"] {
  const timesS: JobResult["timesS"] = {};
  for (const job of jobs) for (const [name, range] of Object.entries(job.timesS)) widen(timesS, name, range);
  return Object.entries(timesS)
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([name, [shortestS, longestS]]) => ({ family: family.name, name, shortestS, longestS }));
}

/** No event in n trials: the chance for each is below 1 - 0.05^(1/n). No event in t hours: the rate, -ln(0.05)/t. */
function bound(done: readonly Done[]): Report["bound95"] {
  const jobs = done.filter(({ method }) => method === "random");
  const randomTrials = sumOf(jobs, (job) => job.count);
  if (randomTrials === 0) return null;
  return {
    randomTrials,
    randomHours: hoursOf(jobs),
    perTrial: significant(1 - 0.05 ** (1 / randomTrials), 3),
    perHour: significant((-Math.log(0.05) * MS_PER_HOUR) / sumOf(jobs, (job) => job.simulatedMs), 3),
  };
}

/** Many violations shrink to the same scenario. The worst of those that differ, or on the bench all. */
function counterexamplesOf(jobs: readonly Done[], { bench }: Campaign): Counterexample[] {
  const found = jobs.flatMap((job) => job.counterexample ?? []);
  return [...new Map(found.map((it) => [JSON.stringify(it), it])).values()]
    .sort(bySeverity)
    .slice(0, bench ? undefined : MAX_COUNTEREXAMPLES_PER_FAMILY);
}
