import { csvCell, printable, shellWord, table } from "../common/text.js";
import type { Response } from "./response.js";
import { byRank, type Score } from "./score.js";
import type { SearchResult } from "./search.js";
import { pairsOf, type Values } from "./vary.js";

export type Source = { suite: { seed: number; cases: number } } | { recordings: string[] };

/** The settings that differ from the defaults, before any that a sweep or a search changes. */
export interface Settings {
  changedSettings: Values;
}

export type Sweep = Source & Settings & { start: Score; profiles: (Score & { values: Values })[] };

const SCORE_HEADINGS = ["decoded", "time shown", "to decode", "dropouts", "false codes"];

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

export function sweepText(sweep: Sweep): string {
  const { start, profiles } = sweep;
  const keys = Object.keys(profiles[0]?.values ?? { profile: "" });
  const rows = profiles.map(
    ({ values, ...score }): Row => [Object.values(values).map((it) => `${it}` || "none"), score],
  );
  // The sort is stable, so the unchanged profile wins a tie.
  const [best] = [{ ...start, values: null }, ...profiles].sort(byRank);
  const flags = best.values && pairsOf(best.values).map((pair) => `--set ${shellWord(pair)}`);
  return paragraphs(
    heading(sweep, `${start.codes} codes due`),
    scoreTable(keys, [[keys.map(() => "unchanged"), start], ...rows]),
    flags && `Best here: ${flags.join(" ")}\nThat is no evidence of safety: run \`atbeg verify\` with it.`,
    !flags && profiles.length > 0 && "None is better than the unchanged profile.",
  );
}

export function sweepCsv({ start, profiles }: Sweep): string {
  const keys = Object.keys(profiles[0]?.values ?? {});
  const rows = [{ values: {} as Values, ...start }, ...profiles].map(({ values, ...score }) => [
    ...keys.map((key) => values[key] ?? "unchanged"),
    ...Object.values(score),
  ]);
  const cell = (value: unknown): string => csvCell(typeof value === "number" ? value : String(value ?? ""));
  return [[...keys, ...Object.keys(start)], ...rows].map((row) => `${row.map(cell).join(",")}\n`).join("");
}

export function searchText(result: Source & Settings & SearchResult & { written: string | null }): string {
  const { outcome, tuning, heldOut, refused, campaign, written } = result;
  const changes = pairsOf(result.changes).join(" ");
  const rows = Object.entries({ tuning, "held out": heldOut }).flatMap(([name, { before, after }]): Row[] =>
    changes
      ? [
          [[name, "before"], before],
          [[name, "after"], after],
        ]
      : [[[name, "unchanged"], before]],
  );
  const refusals = refused.map(({ changes, families }) => {
    const failures = families.map(
      ({ name, unsafe, missed }) => `${name} (${unsafe ? `${unsafe} unsafe` : `${missed} missed`})`,
    );
    return `  ${pairsOf(changes).join(" ")}: ${failures.join(", ")}`;
  });
  const verdicts = {
    improved:
      `Better: ${changes}\n` +
      `It passes the safety campaign: ${campaign?.trials} trials, ${campaign?.simulatedHours.toFixed(1)} simulated hours.\n` +
      `Wrote ${printable(written ?? "")}; use it with --profile.`,
    "not-confirmed": `Found nothing better: the gain of ${changes} did not hold on the held-out cases.\nNothing was written.`,
    "nothing-better": `Found nothing better${refused.length > 0 ? " that passes the safety campaign" : ""}.\nNothing was written.`,
  };
  return paragraphs(
    heading(result, `${tuning.before.codes} codes due to tune on, and ${heldOut.before.codes} held out`),
    scoreTable(["cases", "profile"], rows),
    refused.length > 0 && ["These scored better, but fail the safety campaign:", ...refusals].join("\n"),
    result.startFails && "The unchanged profile fails it too: `atbeg verify` shows why.",
    verdicts[outcome],
  );
}

function heading(result: Source & Settings, codes: string): string {
  const cases =
    "suite" in result
      ? `the synthetic suite, ${result.suite.cases} cases with seed ${result.suite.seed}`
      : result.recordings.length > 1
        ? `${result.recordings.length} recordings`
        : printable(result.recordings[0]);
  return `Profile: ${profileText(result)}\nCases: ${cases}; ${codes}`;
}

type Row = [labels: string[], score: Score];

function scoreTable(headings: readonly string[], rows: readonly Row[]): string {
  const percent = (share: number | null): string => (share === null ? "-" : `${(100 * share).toFixed(2)} %`);
  const cells = ([labels, score]: Row): string[] => [
    ...labels,
    percent(score.decodedShare),
    percent(score.timeShare),
    score.timeToDecodeS === null ? "-" : `${score.timeToDecodeS.toFixed(2)} s`,
    String(score.dropouts),
    score.falseCodes > 0 ? `UNSAFE: ${score.falseCodes}` : "0",
  ];
  const figures = SCORE_HEADINGS.map((_, at) => headings.length + at);
  return table([[...headings, ...SCORE_HEADINGS], ...rows.map(cells)], figures);
}

function paragraphs(...parts: (string | false | null)[]): string {
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
