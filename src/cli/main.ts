#!/usr/bin/env node
import { Command } from "commander";
import { VERSION } from "../common/version.js";
import { fail, watchForFailures } from "./exit.js";
import { needsRestart, restart } from "./restart.js";

interface CommandModule {
  /** Gives the command its arguments, flags, example and action. */
  define(command: Command): void;
}

/** Only the command that runs is loaded: start-up time counts. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<CommandModule>]> = {
  decode: ["print which code the track gave and when, and why it was lost", () => import("./decode.js")],
  inspect: ["describe a recording, and explain every loss of code", () => import("./inspect.js")],
  supervise: ["show what the driver saw, and why the train braked", () => import("./supervise.js")],
  report: ["write a web page that shows a run, to zoom into and to send on", () => import("./report.js")],
  survey: ["compare runs: is it the track or the train?", () => import("./survey.js")],
  generate: ["write a synthetic recording and its ground truth from a scenario", () => import("./generate.js")],
  profile: ["print every setting, commented, as a file to edit", () => import("./profile.js")],
  tune: ["measure the filter, compare settings, and search for a better profile", () => import("./tune.js")],
  verify: ["run the safety campaign: try to make the decoder show a false code", () => import("./verify.js")],
};

async function main(words: string[]): Promise<void> {
  const program = new Command("atbeg")
    .description("Decodes ATBEG coil recordings. An engineering tool, not certified equipment.")
    .version(VERSION)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "atbeg:").replace(/\n\(/, " (")) })
    .addHelpText("after", "\nExample:\n  atbeg decode signals/demo.wav")
    .exitOverride();
  const wanted = words[0] === "help" ? words[1] : words[0];
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await load()).define(command);
  }
  await program.parseAsync(words, { from: "user" });
}

watchForFailures();
(needsRestart() ? restart : main)(process.argv.slice(2)).catch(fail);
