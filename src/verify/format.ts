import { printable, table } from "../common/text.js";
import { type FamilyReport, isPartial, type Report } from "./campaign.js";

/** The report for people, apart from its layout. */
type Part = { heading: string } | { text: string } | { items: string[] } | { rows: string[][]; figures: number[] };

const TEXT_WIDTH = 100;

export function formatText(report: Report): string {
  const render = (part: Part): string => {
    if ("heading" in part) return `${part.heading}\n${"-".repeat(part.heading.length)}`;
    if ("text" in part) return wrap(part.text, "");
    if ("items" in part) return part.items.map((item) => wrap(`- ${item}`, "  ")).join("\n");
    return table(part.rows, part.figures);
  };
  return `${partsOf(report).map(render).join("\n\n")}\n`;
}

export function formatMarkdown(report: Report): string {
  const plain = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&~$]/g, "\\$&");
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const render = (part: Part): string => {
    if ("heading" in part) return `## ${part.heading}`;
    if ("text" in part) return plain(part.text);
    if ("items" in part) return part.items.map((item) => `- ${plain(item)}`).join("\n");
    const [head, ...body] = part.rows.map((cells) => cells.map(plain));
    return [head, head.map((_, at) => (part.figures.includes(at) ? "--:" : "---")), ...body].map(row).join("\n");
  };
  const about = { items: report.families.map(({ name, about }) => `${name}: ${about}.`) };
  const parts = [...partsOf(report), { heading: "What each family does" }, about];
  return `# atbeg safety campaign\n\n${parts.map(render).join("\n\n")}\n`;
}

function wrap(text: string, indent: string): string {
  const lines: string[] = [];
  for (const word of printable(text).split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < TEXT_WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(last === undefined ? word : indent + word);
  }
  return lines.join("\n");
}

function partsOf(report: Report): Part[] {
  const { families, times, residualRisks, notRun, counterexamples } = report;
  const section = (heading: string, wanted: readonly unknown[], ...parts: Part[]): Part[] =>
    wanted.length > 0 ? [{ heading }, ...parts] : [];
  const seconds = (timeS: number): string => `${timeS.toFixed(2)} s`;
  return [
    { items: factsOf(report).map(([name, value]) => `${name}: ${value}`) },
    { heading: "Families" },
    {
      rows: [
        ["family", "requirement", "trials", "hours", "unsafe", "missed", "naive", "worst", "margin"],
        ...families.map((it) => [
          ...leadingCells(it),
          `${it.unsafe}`,
          `${it.missed}`,
          `${it.naiveUnsafe}`,
          ...marginCells(it),
        ]),
      ],
      figures: [2, 3, 4, 5, 6, 7],
    },
    {
      text:
        '"naive" counts the trials in which a left-minus-right decoder gave a false code. The worst margin is the ' +
        'closest that a trial came to a violation, as a share of the limit named; "none" means that no false code ' +
        "came as far as the vote.",
    },
    ...section("Measured times", times, {
      rows: [
        ["to decode or detect", "shortest", "longest"],
        ...times.map(({ name, shortestS, longestS }) => [name, seconds(shortestS), seconds(longestS)]),
      ],
      figures: [1, 2],
    }),
    ...section(
      "Residual risks",
      residualRisks,
      { text: "The design cannot stop these. They are run to show that, and do not count toward the verdict." },
      {
        rows: [
          ["family", "requirement", "trials", "hours", "CAT1", "CAT2", "missed"],
          ...residualRisks.map((it) => [...leadingCells(it), `${it.cat1}`, `${it.cat2}`, `${it.missed}`]),
        ],
        figures: [2, 3, 4, 5, 6],
      },
      { items: residualRisks.map(({ name, about, conditions }) => `${name}: ${about}. ${conditions}`) },
    ),
    ...section("Not run", notRun, { items: notRun.map(({ name, reason }) => `${name}: ${reason}`) }),
    ...section("Violations, shrunk", counterexamples, {
      items: counterexamples.map(({ name, category, text }) => `${name} (${category}): ${text}`),
    }),
    { heading: "Verdict" },
    { text: boundOf(report) },
    { text: verdictOf(report) },
  ];
}

function leadingCells({ name, requirement, trials, simulatedHours }: FamilyReport): string[] {
  return [name, requirement, `${trials}`, simulatedHours.toFixed(2)];
}

function marginCells({ worstMargin }: FamilyReport): string[] {
  return worstMargin ? [`${(100 * worstMargin.share).toFixed(1)} %`, worstMargin.name] : ["none", ""];
}

/** What the result depends on. */
export function factsOf({ version, wasmSha256, seed, changedSettings, recording }: Report): [string, string][] {
  const changes = Object.entries(changedSettings).map(([key, value]) => `${key}=${value}`);
  const signals = recording
    ? `${recording.name}, ${(recording.frames / recording.sampleRateHz).toFixed(1)} s, with synthetic faults; ` +
      `undisturbed, it gives ${recording.codes.length > 0 ? `code ${recording.codes.join(", ")}` : "no code"}` +
      (recording.oneRailOnlyS > 0
        ? `. For about ${recording.oneRailOnlyS} s more, a rail alone carries a code, which a fault in the other channel may let through`
        : "")
    : "synthetic";
  return [
    ["atbeg", version],
    ["wasm SHA-256", wasmSha256],
    ["profile", changes.length > 0 ? `the defaults, but ${changes.join(" ")}` : "the defaults"],
    ["seed", `${seed}`],
    ["signals", signals],
  ];
}

export function boundOf({ bound95 }: Report): string {
  const limits =
    "The tolerable 1e-9 per hour would take 3e9 hours without a false code, which is out of any simulation's reach. " +
    '"Never" rests on the structure: each rail confirms a code alone, and the vote can only withhold it.';
  if (!bound95) return `This run supports no bound on false codes. ${limits}`;
  const { randomTrials, randomHours, perTrial, perHour } = bound95;
  return (
    `The ${randomTrials} random trials (${randomHours.toFixed(1)} hours) gave no false code. With 95 % confidence, the chance of ` +
    `one is below ${perTrial.toExponential(1)} per trial, or ${perHour.toPrecision(2)} per hour of such trials. ` +
    `That holds for these families, and is no rate for a train in service. ${limits}`
  );
}

function verdictOf(report: Report): string {
  const { passed, trials, simulatedHours, families, naiveCaught } = report;
  const only = isPartial(report);
  const run = `${trials} trials and ${simulatedHours.toFixed(1)} simulated hours`;
  if (passed && only) return `No violation in ${run}. This is part of the campaign, and so no verdict on the profile.`;
  if (passed) return `PASSED: no violation in ${run}. The naive decoder was caught.`;
  const [cat1, cat2, missed] = (["cat1", "cat2", "missed"] as const).map((key) =>
    families.reduce((total, family) => total + family[key], 0),
  );
  const blind =
    naiveCaught || only || report.stoppedEarly
      ? ""
      : " The naive decoder was not caught, so this run shows nothing; raise --hours.";
  return `FAILED: ${cat1} CAT1, ${cat2} CAT2 and ${missed} missed, in ${run}.${blind}`;
}
