import type { Command } from "commander";
import { InputError } from "../common/errors.js";
import { jsonText } from "../common/text.js";
import { VERSION } from "../common/version.js";
import { runJobs } from "../node/campaign.js";
import { formatProfile } from "../profile/file.js";
import { changedValues, type Profile, withValues } from "../profile/profile.js";
import { responseText, searchText, sweepCsv, sweepText } from "../tune/format.js";
import { movesFrom } from "../tune/moves.js";
import { measureResponse } from "../tune/response.js";
import { responseSvg } from "../tune/response-svg.js";
import type { Verify } from "../tune/safety.js";
import { search } from "../tune/search.js";
import { sweep } from "../tune/sweep.js";
import { combinations, parseSpace, type Values } from "../tune/vary.js";
import { summarize } from "../verify/campaign.js";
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
const FEW_FAMILIES_HOURS = 0.5;

const EXAMPLES = {
  response: ["", "--set filter.bandwidthHz=14 -o response.svg"],
  sweep: ["--vary filter.bandwidthHz=12..24", "run.wav --vary filter.notchesHz=66.67,80..86:0.5"],
  search: ["run.wav --scale 500 -o tuned.yaml", "-o tuned.yaml"],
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

  const sweeping = subcommand("sweep", "score each combination of some settings' values, and verify the best");
  addCaseFlags(addOutputFlags(sweeping, ["csv"]), SWEEP_CASES)
    .option("--no-verify", "only score: run no safety campaign, and name no best")
    .action(sweepAndWrite);

  const searching = subcommand("search", "find a better profile that passes the safety campaign");
  const better = outputFlag("where the profile goes, if there is a better one");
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

async function sweepAndWrite(
  paths: string[],
  flags: CaseFlags & { format?: "text" | "json" | "csv"; verify: boolean },
  command: Command,
): Promise<void> {
  const varied = flags.vary ? combinations(parseSpace(flags.vary)) : [];
  const { profile, source, inputs, tally } = await openWorkload(command, paths, SWEEP_CASES);
  const swept = await sweep(profile, varied, tally, flags.verify ? verifyOn(flags.jobs) : undefined);
  const result = { ...source, changedSettings: changedValues(profile), ...swept };
  await writeOutput(flags.output, [{ text: sweepText, json, csv: sweepCsv }[flags.format ?? "text"](result)], inputs);
}

async function searchAndWrite(
  paths: string[],
  flags: CaseFlags & { format?: string },
  command: Command,
): Promise<void> {
  const { output, jobs, vary } = flags;
  if (output === "-" || output === "") throw new InputError("name a file for the profile, as in -o tuned.yaml");
  const given = vary && Object.entries(parseSpace(vary)).flatMap(([key, values]) => combinations({ [key]: values }));
  const { profile, source, inputs, lossesWith, tally } = await openWorkload(command, paths, SEARCH_CASES);
  // The search passes over a value that does not fit. One that the user typed is an error.
  for (const move of given ?? []) withValues(profile, move);

  const moves = async (from: Profile): Promise<Values[]> => given ?? movesFrom(from, await lossesWith(from));
  const found = await search(profile, moves, { tally, verify: verifyOn(jobs) });
  const written = found.outcome === "improved" ? (output ?? null) : null;
  if (written) await writeOutput(written, [formatProfile(withValues(profile, found.changes))], inputs);
  const result = { ...source, changedSettings: changedValues(profile), ...found, written };
  await writeOutput(undefined, [flags.format === "json" ? json(result) : searchText(result)], inputs);
}

function verifyOn(jobs?: number): Verify {
  return async (profile, length, only) => {
    const campaign = await createCampaign({
      profile,
      ...(length === "short" && SHORT_CAMPAIGN),
      ...(only && { only, hours: FEW_FAMILIES_HOURS }),
    });
    const planned = planJobs(campaign);
    const results = await withProgress(`Safety campaign, ${length}`, planned.length, (advance) =>
      runJobs(campaign, planned, { jobs, onResult: () => advance() }),
    );
    return summarize(campaign, results);
  };
}
