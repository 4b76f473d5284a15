import { round, significant } from "../common/text.js";
import { changedValues } from "../profile/profile.js";
import { switchedOff } from "./catalogue.js";
import type { Family } from "./family.js";
import { type Closest, type Counterexample, type JobResult, widen } from "./job.js";
import { type Campaign, familiesOf, type Job, type Method, planJobs, profileOf } from "./plan.js";
import { CATEGORIES, type Category, smallest } from "./trial.js";

export interface FamilyReport {
  name: string;
  requirement: string;
  about: string;
  trials: number;
  trialsByMethod: Record<Method, number>;
  simulatedHours: number;
  /** Trials with a false code: `cat1` plus `cat2`. */
  unsafe: number;
  cat1: number;
  cat2: number;
  /** Trials in which a legal code, or the report of a fault, did not come. */
  missed: number;
  /** Null where no false code came as far as the vote. */
  worstMargin: Closest | null;
  /** Trials in which left minus right gave a false code. */
  naiveUnsafe: number;
}

export interface Report extends Campaign {
  formatVersion: 1;
  passed: boolean;
  trials: number;
  simulatedHours: number;
  families: FamilyReport[];
  /** Whether left minus right gave a false code under a single-channel fault. If not, the run shows nothing. */
  naiveCaught: boolean;
  times: { family: string; name: string; shortestS: number; longestS: number }[];
  /** The one-sided 95 % bound on false codes, from the random trials alone. Null if there was a false code. */
  bound95: { randomTrials: number; randomHours: number; perTrial: number; perHour: number } | null;
  /** What the design cannot stop. These trials are not in the totals. */
  residualRisks: (FamilyReport & { conditions: string })[];
  notRun: { name: string; reason: string }[];
  /** `changedSettings` are those of the profile that it ran with. */
  counterexamples: (Counterexample & Pick<Campaign, "changedSettings"> & { name: string; family: string })[];
}

const MAX_COUNTEREXAMPLES_PER_FAMILY = 10;
const MS_PER_HOUR = 3_600_000;

type Done = Job & JobResult;

/** `results` has the result of every job of the campaign, in order. */
export function summarize(campaign: Campaign, results: readonly JobResult[]): Report {
  const profile = profileOf(campaign);
  const done = planJobs(campaign).map((job): Done => ({ ...job, ...results[job.index] }));
  const of = ({ name }: Family): Done[] => done.filter((job) => job.family === name);
  const run = familiesOf(campaign).filter((family) => !switchedOff(family, profile));
  const judged = run.filter(({ residual }) => !residual);
  const families = judged.map((family) => familyReport(family, of(family)));
  const counted = judged.flatMap(of);
  const naiveCaught = judged.some((family, at) => family.singleChannel && families[at].naiveUnsafe > 0);
  return {
    formatVersion: 1,
    passed:
      (naiveCaught || campaign.only !== undefined) && families.every(({ unsafe, missed }) => unsafe + missed === 0),
    trials: sum(counted, (job) => job.count),
    simulatedHours: hoursOf(counted),
    ...campaign,
    families,
    naiveCaught,
    times: judged.flatMap((family) => timesOf(family, of(family))),
    bound95: families.some(({ unsafe }) => unsafe > 0) ? null : bound(counted.filter((it) => it.method === "random")),
    residualRisks: run.flatMap((family) =>
      family.residual ? [{ ...familyReport(family, of(family)), conditions: family.residual }] : [],
    ),
    notRun: familiesOf(campaign)
      .filter((family) => !run.includes(family))
      .map((family) => ({ name: family.name, reason: `${switchedOff(family, profile)}.levelA is off` })),
    counterexamples: judged.flatMap((family) =>
      counterexamplesOf(of(family)).map((it, at) => ({
        name: `${family.name}-${at + 1}`,
        family: family.name,
        changedSettings: changedValues(profileOf(campaign, family)),
        ...it,
      })),
    ),
  };
}

function sum<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}

function hoursOf(jobs: readonly Done[]): number {
  return round(sum(jobs, (job) => job.simulatedMs) / MS_PER_HOUR, 3);
}

function familyReport({ name, requirement, about }: Family, jobs: readonly Done[]): FamilyReport {
  const trialsBy = (method: Method): number => sum(jobs, (job) => (job.method === method ? job.count : 0));
  const count = (category: Category): number => sum(jobs, (job) => job.violations[category]);
  return {
    name,
    requirement,
    about,
    trials: sum(jobs, (job) => job.count),
    trialsByMethod: { grid: trialsBy("grid"), random: trialsBy("random"), search: trialsBy("search") },
    simulatedHours: hoursOf(jobs),
    unsafe: count("CAT1") + count("CAT2"),
    cat1: count("CAT1"),
    cat2: count("CAT2"),
    missed: count("missed"),
    worstMargin: smallest(jobs.map((job) => job.margin)) ?? null,
    naiveUnsafe: sum(jobs, (job) => job.naiveUnsafe),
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
function bound(jobs: readonly Done[]): Report["bound95"] {
  const randomTrials = sum(jobs, (job) => job.count);
  if (randomTrials === 0) return null;
  return {
    randomTrials,
    randomHours: hoursOf(jobs),
    perTrial: significant(1 - 0.05 ** (1 / randomTrials), 3),
    perHour: significant((-Math.log(0.05) * MS_PER_HOUR) / sum(jobs, (job) => job.simulatedMs), 3),
  };
}

/** Many violations shrink to the same scenario. The worst of those that differ. */
function counterexamplesOf(jobs: readonly Done[]): Counterexample[] {
  const found = jobs.flatMap((job) => job.counterexample ?? []);
  return [...new Map(found.map((it) => [JSON.stringify(it), it])).values()]
    .sort((a, b) => CATEGORIES.indexOf(a.category) - CATEGORIES.indexOf(b.category))
    .slice(0, MAX_COUNTEREXAMPLES_PER_FAMILY);
}
