import { causeLabel } from "../causes/cause.js";
import { counted, csvCell, printable, round, shellWord, table } from "../common/text.js";
import type { Losses } from "./losses.js";
import type { Response } from "./response.js";
import { MAX_REFUSALS, type Safety } from "./safety.js";
import type { Score } from "./score.js";
import type { Nearest, SearchResult } from "./search.js";
import { betterRows, type SweepResult } from "./sweep.js";
import { pairsOf, type Values } from "./vary.js";

/** Of recordings, `losses` are those of the unchanged profile. */
export type Source =
  { suite: { seed: number; cases: number } } | { recordings: string[]; unlabelled: string[]; losses: Losses[] };

/** The settings that differ from the defaults, before any that a sweep or a search changes. */
export interface Settings {
  changedSettings: Values;
}

type Setup = Source & Settings;

const REFUSED = "These scored better, but fail the safety campaign:";

export function profileText({ changedSettings }: Settings): string {
  return ["the defaults", pairsOf(changedSettings).join(" ")].filter(Boolean).join(", but ");
}

export function responseFigures({ passbandHz, riseTimeS, delayS }: Response): string[][] {
  return [
    ["Pass band", `${passbandHz.map((hertz) => hertz.toFixed(1)).join(" to ")} Hz`, "at -3 dB"],
    ["Rise time", `${Math.round(1000 * riseTimeS)} ms`, "from 10 to 90 %"],
    ["Delay", `${Math.round(1000 * delayS)} ms`, "to 50 %"],
  ];
}

export function responseText(response: Response & Settings): string {
  const lines = response.lines.map((it) => [it.frequencyHz.toFixed(2), it.attenuationDb.toFixed(1), it.name]);
  return paragraphs(
    `Profile: ${profileText(response)}`,
    table(responseFigures(response)),
    table([["line Hz", "attenuation dB", "source"], ...lines], [0, 1]),
  );
}

export function sweepText(sweep: Setup & SweepResult): string {
  const { start, profiles } = sweep;
  const keys = Object.keys(profiles[0]?.values ?? { profile: "" });
  const rows = profiles.map(
    ({ values, safety, ...score }): Row => [Object.values(values).map((it) => `${it}` || "none"), score, start, safety],
  );
  const better = betterRows(sweep);
  const best = better.find(({ safety }) => safety?.passed);
  const failed = better.flatMap(({ values, safety }) =>
    safety && !safety.passed ? `${pairsOf(values).join(" ")}: ${failuresText(safety.families)}` : [],
  );
  const unverified = better.length - failed.length;
  const verdict = (): string => {
    if (best?.safety) return `Best here: ${setFlags(best.values)}\n${passText(best.safety)}`;
    if (better.length === 0) return "None is better than the unchanged profile.";
    if (unverified === 0) return "None is both better and safe.";
    return `The safety campaign was not run on ${counted(unverified, "profile")} with a better score, so none is recommended.`;
  };
  return paragraphs(
    heading(sweep, start.codes > 0 && `${start.codes} codes due`),
    lossesText(sweep),
    scoreTable(keys, [[keys.map(() => "unchanged"), start, start], ...rows]),
    listed(REFUSED, failed),
    profiles.length > 0 && verdict(),
  );
}

export function sweepCsv({ start, profiles }: SweepResult): string {
  const keys = Object.keys(profiles[0]?.values ?? {});
  const rows = [{ values: {} as Values, safety: null, ...start }, ...profiles].map(({ values, safety, ...score }) => [
    ...keys.map((key) => values[key] ?? "unchanged"),
    ...Object.values(score),
    safetyWord(safety),
  ]);
  const cell = (value: unknown): string => csvCell(typeof value === "number" ? value : String(value ?? ""));
  return [[...keys, ...Object.keys(start), "safety"], ...rows].map((row) => `${row.map(cell).join(",")}\n`).join("");
}

export function searchText(result: Setup & SearchResult & { written: string | null }): string {
  const { outcome, changes, tuning, heldOut, refused, campaign, written } = result;
  const rows = Object.entries({ tuning, "held out": heldOut }).flatMap(([name, { before, after }]): Row[] =>
    outcome === "nothing-better"
      ? [[[name, "unchanged"], before, before]]
      : [
          [[name, "before"], before, before],
          [[name, "after"], after, before],
        ],
  );
  const refusals = refused.map(({ changes, families }) => `${pairsOf(changes).join(" ")}: ${failuresText(families)}`);
  const lostS = tuning.before.lostS + heldOut.before.lostS;
  const improved = [
    `Better: ${pairsOf(changes).join(" ")}`,
    `It wins back ${seconds(result.wonBackS)} of ${seconds(lostS)}. ${campaign && passText(campaign)}`,
    written ? `Wrote ${printable(written)}; use it with --profile.` : `Write it with -o, or use: ${setFlags(changes)}`,
  ].join("\n");
  const nothing =
    result.tried.length === 0 && lostS === 0
      ? "There is no loss of code that a setting could win back."
      : outcome === "not-confirmed"
        ? `Found nothing better: the gain of ${pairsOf(changes).join(" ")} did not hold on the held-out cases.`
        : `Found nothing better${refused.length > 0 ? " that passes the safety campaign" : ""}.`;
  const { codes } = tuning.before;
  return paragraphs(
    heading(result, codes > 0 && `${codes} codes due to tune on, and ${heldOut.before.codes} held out`),
    lossesText(result),
    triedText(result.tried),
    scoreTable(["cases", "profile"], rows),
    outcome === "improved" && listed(REFUSED, refusals),
    listed("The nearest, with what each wins back on the tuning half:", result.nearest.map(nearestText)),
    result.startFails && "The unchanged profile fails it too: `atbeg verify` shows why.",
    outcome === "improved" ? improved : `${nothing}\nNothing was written.`,
  );
}

/** `codes` says how many were due, if any. */
function heading(result: Setup, codes: string | false): string {
  const cases = [casesText(result), codes].filter(Boolean).join("; ");
  const rule = "A recovered code counts only where the clean rail or a neighbouring stretch agrees.";
  const needsRule = "unlabelled" in result && result.unlabelled.length > 0;
  return [`Profile: ${profileText(result)}`, `Cases: ${cases}`, ...(needsRule ? [rule] : [])].join("\n");
}

function casesText(source: Source): string {
  if ("suite" in source) return `the synthetic suite, ${source.suite.cases} cases with seed ${source.suite.seed}`;
  const { recordings, unlabelled } = source;
  if (recordings.length === 1) return printable(recordings[0]) + (unlabelled.length > 0 ? ", without labels" : "");
  return `${recordings.length} recordings${unlabelled.length > 0 ? `, ${unlabelled.length} without labels` : ""}`;
}

function lossesText(result: Setup): string | false {
  const rows = ("losses" in result ? result.losses : []).map(({ line, count, durationS, ...cause }) => {
    const hertz = line && [...new Set([line.lowHz, line.highHz].map((it) => it.toFixed(1)))].join(" to ");
    return [causeLabel(cause), hertz ? `${hertz} Hz` : "", String(count), seconds(durationS)];
  });
  return rows.length > 0 && table([["cause", "line", "losses", "without code"], ...rows], [2, 3]);
}

function triedText(tried: readonly Values[]): string | false {
  const byKey = new Map<string, Set<string>>();
  for (const [key, value] of tried.flatMap(Object.entries)) {
    byKey.set(key, (byKey.get(key) ?? new Set()).add(Array.isArray(value) ? `[${value}]` : `${value}`));
  }
  const inOrder = (a: string, b: string): number => +a - +b || 0;
  const rows = [...byKey].map(([key, values]) => [`  ${key}`, [...values].sort(inOrder).join(" ")]);
  return tried.length > 0 && `Tried ${counted(tried.length, "profile")}, with these values:\n${table(rows)}`;
}

function nearestText({ changes, wonBackS, failed, safety }: Nearest): string {
  const reasons: Record<Nearest["failed"], string> = {
    campaign: `fails the safety campaign in ${failuresText(safety?.families ?? [])}`,
    "held-out": "passes the safety campaign, but is no better on the held-out half",
    "false-codes": "gives a code that the cases contradict; the safety campaign was not run",
    "small-gain": "gains too little; the safety campaign was not run",
    "not-verified": `the safety campaign was not run, since it had refused ${MAX_REFUSALS} others`,
  };
  return `${pairsOf(changes).join(" ")}: ${seconds(wonBackS)}; ${reasons[failed]}`;
}

/** The worst few families: a false code weighs more than any number of missed ones. */
function failuresText(families: Safety["families"]): string {
  const names = families
    .toSorted((a, b) => b.unsafe - a.unsafe || b.missed - a.missed)
    .map(({ name, unsafe, missed }) => `${name} (${unsafe ? `${unsafe} unsafe` : `${missed} missed`})`);
  const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
  return names.slice(0, 3).join(", ") + more || "its check of itself; `atbeg verify` shows why";
}

function passText({ trials, simulatedHours }: Pick<Safety, "trials" | "simulatedHours">): string {
  return `It passes the safety campaign: ${trials} trials, ${simulatedHours.toFixed(1)} simulated hours.`;
}

const safetyWord = (safety?: Safety | null): string => (safety ? (safety.passed ? "passes" : "FAILS") : "not run");
const seconds = (timeS: number): string => `${round(timeS, 1).toFixed(1)} s`;

function setFlags(values: Values): string {
  return pairsOf(values)
    .map((pair) => `--set ${shellWord(pair)}`)
    .join(" ");
}

type Row = [labels: string[], score: Score, start: Score, safety?: Safety | null];

/** A column that has nothing to say in any row is left out. */
function scoreTable(headings: readonly string[], rows: readonly Row[]): string {
  const percent = (share: number | null): string => (share === null ? "-" : `${(100 * share).toFixed(2)} %`);
  const cells: Record<string, (row: Row) => string> = {
    decoded: ([, { decodedShare }]) => percent(decodedShare),
    "time shown": ([, { timeShare }]) => percent(timeShare),
    lost: ([, { lostS }]) => seconds(lostS),
    "won back": ([, score, start]) => (score === start ? "-" : seconds(start.lostS - score.lostS)),
    unconfirmed: ([, { unconfirmedS }]) => (unconfirmedS > 0 ? seconds(unconfirmedS) : "-"),
    "to decode": ([, { timeToDecodeS }]) => (timeToDecodeS === null ? "-" : `${timeToDecodeS.toFixed(2)} s`),
    dropouts: ([, { dropouts }]) => String(dropouts),
    "false codes": ([, { falseCodes }]) => (falseCodes > 0 ? `UNSAFE: ${falseCodes}` : "0"),
    campaign: ([, , , safety]) => (safety === undefined ? "-" : safetyWord(safety)),
  };
  const columns = Object.entries(cells).filter(([, cell]) => rows.some((row) => cell(row) !== "-"));
  return table(
    [
      [...headings, ...columns.map(([name]) => name)],
      ...rows.map((row) => [...row[0], ...columns.map(([, cell]) => cell(row))]),
    ],
    columns.map((_, at) => headings.length + at),
  );
}

function listed(title: string, lines: readonly string[]): string | false {
  return lines.length > 0 && [title, ...lines].join("\n  ");
}

function paragraphs(...parts: (string | false | null)[]): string {
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
