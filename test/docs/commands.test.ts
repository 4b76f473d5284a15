// Runs the manual. Each `npx atbeg` line of an `sh` block must exit 0, or as its comment says: `# exits 1`.
// Each line of an `output` block must be part of what the page's commands printed. `text` blocks are left alone.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, scratchFolder } from "../command.js";
import { linesIn, PAGES } from "./pages.js";

/** A command that takes long runs with a small budget: the first of these patterns that it matches is replaced. */
const SHORTENED = [
  [/verify --search \d+/, "verify --search 0.01 --family bursts --jobs 1"],
  [/verify --hours \S+ (--export|--judge)/, "verify --hours 0.01 --family one-chopped $1"],
  [/verify --hours \S+ --family/, "verify --hours 0.02 --jobs 1 --family"],
  [/atbeg verify($| signals| --format| --profile).*/, "$& --hours 0.01 --family one-chopped --jobs 1"],
  [/atbeg (survey|tune sweep) .*/, "$& --jobs 1"],
  // A search that finds something runs whole campaigns. This one finds nothing, so the page's profile is written for it.
  [
    /tune search .*/,
    "$& --vary filter.stopbandDb=41 --jobs 1 && " +
      "npx atbeg profile --set filter.notchesHz=66.3,67.3 --set filter.notchWidthHz=1.8 -o tuned.yaml",
  ],
];

const NPX = 'npx() { shift; "$NODE" "$CLI" "$@"; }';
const scratch = scratchFolder();

// Each page has a folder of its own. They share one copy of signals/, so that the survey's runs are decoded once.
const signals = join(scratch, "signals");
cpSync("signals", signals, { recursive: true, filter: (path) => !path.endsWith(".summaries") });

const commandsOf = (page) => linesIn(page, "sh").filter((line) => line.includes("npx atbeg"));
const unwrapped = (text) => text.replace(/\s+/g, " ").trim();

function run(line, cwd) {
  const [pattern, replacement] = SHORTENED.find(([long]) => long.test(line)) ?? ["", ""];
  const script = `${NPX}\n${line.replace(pattern, replacement)}`;
  const env = { ...process.env, NODE: process.execPath, CLI };
  return spawnSync("bash", ["-o", "pipefail", "-c", script], { cwd, env, encoding: "utf8" });
}

test.each(PAGES.filter((page) => commandsOf(page).length > 0))("the commands of %s do what it says", (page) => {
  const folder = join(scratch, page);
  mkdirSync(folder, { recursive: true });
  symlinkSync(signals, join(folder, "signals"));
  let printed = "";
  for (const line of commandsOf(page)) {
    const { status, stdout, stderr } = run(line, folder);
    expect(status, `${line}\n${stdout}${stderr}`).toBe(Number(/# exits (\d+)/.exec(line)?.[1] ?? 0));
    printed += stdout + stderr;
  }
  const stale = linesIn(page, "output").filter((line) => !unwrapped(printed).includes(unwrapped(line)));
  expect(stale, `The commands printed:\n${printed}`).toEqual([]);
});

test("each shortening is for a command that a page shows", () => {
  const commands = PAGES.flatMap(commandsOf);
  expect(SHORTENED.filter(([long]) => !commands.some((line) => long.test(line)))).toEqual([]);
});
