import { runJobs, type Surveyed } from "../node/campaign.js";
import type { JobResult } from "../verify/job.js";
import { type Campaign, climbJobs, type Job } from "../verify/plan.js";
import { jobsOf, type Part } from "../verify/shards.js";
import { withProgress } from "./progress.js";

export interface RunFlags {
  jobs?: number;
  shard?: Part;
  /** Minutes. */
  search?: number;
  bail?: boolean;
}

/** Runs a campaign under a progress bar. A search by the clock comes back as the campaign of the climbs that it made. */
export async function runCampaign(
  campaign: Campaign,
  { jobs: threads, shard = { index: 1, count: 1 }, search, bail }: RunFlags,
  recording?: Surveyed,
): Promise<[Campaign, JobResult[]]> {
  const planned = search ? [] : jobsOf(campaign, shard);
  const total = search ? 60_000 * search : planned.reduce((trials, { count }) => trials + count, 0);
  const startMs = Date.now();
  let [done, failed] = [0, false];
  function* jobs(): Generator<Job> {
    for (const job of search ? climbJobs(campaign) : planned) {
      yield job;
      if ((bail && failed) || (search && done >= total)) return;
    }
  }
  const results = await withProgress(search ? "Searching" : "Verifying", total, (advance) => {
    const onResult = (result: JobResult, at: number): void => {
      const amount = search ? Math.min(total, Date.now() - startMs) - done : planned[at].count;
      done += amount;
      failed ||= result.counterexample !== undefined;
      advance(amount);
    };
    return runJobs(campaign, jobs(), { jobs: threads, onResult }, recording);
  });
  return [search ? { ...campaign, climbs: results.length } : campaign, results];
}
