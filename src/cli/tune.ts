import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { jsonText } from "../common/text.js";
import { VERSION } from "../common/version.js";
import { runJobs } from "../node/campaign.js";
import { writeAtomically } from "../node/writing.js";
import { formatProfile } from "../profile/file.js";
import { changedValues, type Profile, withValues } from "../profile/profile.js";
import { responseText, type Sweep, searchText, sweepCsv, sweepText } from "../tune/format.js";
import { nearbySpace } from "../tune/moves.js";
import { measureResponse } from "../tune/response.js";
import { responseSvg } from "../tune/response-svg.js";
import { scoreOf } from "../tune/score.js";
import { search } from "../tune/search.js";
import { combinations, parseSpace } from "../tune/vary.js";
import { type Report, summarize } from "../verify/campaign.js";
import { createCampaign, planJobs } from "../verify/plan.js";
import { addOutputFlags, outputFlag } from "./flags.js";
import { writeOutput } from "./output.js";
import { addProfileFlags, type ProfileFlags, profileFrom } from "./profile-flags.js";
import { withProgress } from "./progress.js";
import { addCaseFlags, type CaseFlags, openWorkload } from "./tune-cases.js";

const SWEEP_CASES = 1000;
/** A good profile loses few cases, and a search learns from those alone. */
const SEARCH_CASES = 2000;
/** The short campaign has a seed other than the default's, so its trials come on top. */
const SHORT_CAMPAIGN = { hours: 3, seed: 0 };

const EXAMPLES = {
  response: ["", "--set filter.bandwidthHz=14 -o response.svg"],
  sweep: ["--vary filter.bandwidthHz=12..24", "run.wav --vary filter.notchesHz=66.67,80..86:0.5"],
  search: ["-o tuned.yaml", "recordings/ --scale 500 -o tuned.yaml"],
};

export function define(command: Command): void {
  const lines = (name: keyof typeof EXAMPLES): string[] =>
    EXAMPLES[name].map((it) => `atbeg tune ${name} ${it}`.trim());
  const help = (examples: string[]): string => ["\nExamples:", ...examples].join("\n  ");
  const subcommand = (name: keyof typeof EXAMPLES, summary: string): Command =>
    command
      .command(name)
      .description(summary)
      .addHelpText("after", help(lines(name)));
  command.addHelpText("after", help([lines("response")[0], lines("sweep")[0], lines("search")[0]]));

  const responding = subcommand("response", "measure the carrier filter, and print or draw it");
  const drawing = outputFlag("write the result there; a name that ends in .svg gives the drawing");
  addProfileFlags(addOutputFlags(responding, ["svg"], drawing)).action(response);

  const sweeping = subcommand("sweep", "score each combination of some settings' values");
  addCaseFlags(addOutputFlags(sweeping, ["csv"]), SWEEP_CASES).action(sweep);

  const searching = subcommand("search", "find a better profile that passes the safety campaign");
  const better = outputFlag("where the profile goes, if there is a better one").makeOptionMandatory();
  addCaseFlags(addOutputFlags(searching, [], better), SEARCH_CASES).action(searchAndWrite);
}

function json(result: object): string {
  return jsonText({ formatVersion: 1, version: VERSION, ...result });
}

async function response(flags: ProfileFlags & { format?: "text" | "json" | "svg"; output?: string }): Promise<void> {
  const profile = await profileFrom(flags);
  const measured = { changedSettings: changedValues(profile), ...measureResponse(profile) };
  const format = flags.format ?? (/\.svg$/i.test(flags.output ?? "") ? "svg" : "text");
  await writeOutput(flags.output, [{ text: responseText, json, svg: responseSvg }[format](measured)], [flags.profile]);
}

async function sweep(
  paths: string[],
  flags: CaseFlags & { format?: "text" | "json" | "csv" },
  command: Command,
): Promise<void> {
  const varied = flags.vary ? combinations(parseSpace(flags.vary)) : [];
  const { profile, source, inputs, tally } = await openWorkload(command, paths, SWEEP_CASES);
  const [start, ...scores] = (await tally([profile, ...varied.map((it) => withValues(profile, it))])).map(scoreOf);
  const result: Sweep = {
    ...source,
    changedSettings: changedValues(profile),
    start,
    profiles: varied.map((values, at) => ({ values, ...scores[at] })),
  };
  await writeOutput(flags.output, [{ text: sweepText, json, csv: sweepCsv }[flags.format ?? "text"](result)], inputs);
}

async function searchAndWrite(
  paths: string[],
  flags: CaseFlags & { format?: string; output: string },
  command: Command,
): Promise<void> {
  const { output, jobs } = flags;
  if (output === "-" || output === "") throw new InputError("name a file for the profile, as in -o tuned.yaml");
  const given = flags.vary && parseSpace(flags.vary);
  const { profile, source, inputs, linesHz, tally } = await openWorkload(command, paths, SEARCH_CASES);
  // The search passes over a value that does not fit. One that the user typed is an error.
  for (const [key, values] of Object.entries(given ?? {})) for (const it of values) withValues(profile, { [key]: it });

  async function verify(candidate: Profile, length: "short" | "full"): Promise<Report> {
    const campaign = await createCampaign({ profile: candidate, ...(length === "short" && SHORT_CAMPAIGN) });
    const planned = planJobs(campaign);
    const results = await withProgress(`Safety campaign, ${length}`, planned.length, (advance) =>
      runJobs(campaign, planned, { jobs, onResult: () => advance() }),
    );
    return summarize(campaign, results);
  }

  const found = await search(profile, given ?? nearbySpace(profile, linesHz), { tally, verify });
  const written = found.outcome === "improved" ? output : null;
  if (written) await writeAtomically(written, formatProfile(withValues(profile, found.changes)), inputs);
  const result = { ...source, changedSettings: changedValues(profile), ...found, written };
  process.stdout.write(flags.format === "json" ? json(result) : searchText(result));
}
