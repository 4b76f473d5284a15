// What every form of the report says in words.
import { sumOf } from "../../common/statistics.js";
import { type FamilyReport, isPartial, type Report } from "../campaign.js";
import { SINGLE_CHANNEL_REQUIREMENT } from "../requirements.js";

/** "3 CAT1, 1 missed": the classes that occurred. */
export function violationsOf(families: readonly FamilyReport[]): string {
  return (["cat1", "cat2", "cat3", "cat4", "cat5", "missed"] as const)
    .map((key) => [sumOf(families, (it) => it[key]), key.replace("cat", "CAT")])
    .flatMap(([count, name]) => (count ? `${count} ${name}` : []))
    .join(", ");
}

export function verdictOf(report: Report): string {
  const { passed, trials, simulatedHours, families, naiveCaught, stoppedEarly, departures = [] } = report;
  const run = `${trials} trials and ${simulatedHours.toFixed(1)} simulated hours`;
  const apart = sumOf(departures, (it) => it.trials);
  const ours = apart > 0 ? ` Apart from that, ${apart} trials break a limit that is only this project's choice.` : "";
  const violations = violationsOf(families);
  if (violations) return `FAILED: ${violations}, in ${run}.${stoppedEarly ? " The run stopped there." : ""}${ours}`;
  if (isPartial(report))
    return `No violation in ${run}. This is part of the campaign, and so no verdict on the whole.${ours}`;
  return passed && naiveCaught
    ? `PASSED: no violation in ${run}. The naive decoder was caught.${ours}`
    : `FAILED: the naive decoder was not caught in ${run}, so this run shows nothing; raise --hours.`;
}

/** What the result depends on. */
export function factsOf(report: Report): [string, string][] {
  const { date, version, wasmSha256, seed, changedSettings, judged, climbs } = report;
  const changes = Object.entries(changedSettings).map(([key, value]) => `${key}=${value}`);
  const search: [string, string][] = climbs === undefined ? [] : [["search alone", `${climbs} climbs`]];
  return [
    ["date", `${date} (UTC)`],
    ["atbeg", version],
    judged === undefined ? ["wasm SHA-256", wasmSha256] : ["decoder", `the one whose output is in ${judged}`],
    ["profile", changes.length > 0 ? `the defaults, but ${changes.join(" ")}` : "the defaults"],
    ["seed", `${seed}`],
    ...search,
    ["signals", signalsOf(report)],
  ];
}

function signalsOf({ recording, bench, hours }: Report): string {
  if (!recording) return bench ? `synthetic, as exported with --hours ${hours}` : "synthetic";
  const { name, frames, sampleRateHz, codes, oneRailOnlyS } = recording;
  return (
    `${name}, ${(frames / sampleRateHz).toFixed(1)} s, with synthetic faults; ` +
    `undisturbed, it gives ${codes.length > 0 ? `code ${codes.join(", ")}` : "no code"}` +
    (oneRailOnlyS > 0
      ? `. For about ${oneRailOnlyS} s more, a rail alone carries a code, which a fault in the other channel may let through`
      : "")
  );
}

export function marginText({ worstMargin }: Pick<FamilyReport, "worstMargin">): string {
  return worstMargin ? `${(100 * worstMargin.share).toFixed(1)} %` : "none";
}

/** Empty where no such family ran. Only a whole run that passed, with this decoder, states the safety claim. */
export function singleChannelOf(report: Report): string {
  const families = report.families.filter((it) => it.requirement === SINGLE_CHANNEL_REQUIREMENT && it.trials > 0);
  if (families.length === 0) return "";
  const unsafe = sumOf(families, (it) => it.unsafe);
  const [nearest] = families
    .filter((it) => it.worstMargin)
    .sort((a, b) => (a.worstMargin?.share ?? 0) - (b.worstMargin?.share ?? 0));
  return [
    `${sumOf(families, (it) => it.trials)} trials had a fault in one channel (${SINGLE_CHANNEL_REQUIREMENT}).`,
    unsafe > 0 ? `${unsafe} of them gave a false code.` : "None gave a false code.",
    unsafe === 0 && nearest && `The nearest margin was ${marginText(nearest)}, in ${nearest.name}.`,
    `A naive decoder, which takes left minus right, gave one in ${sumOf(families, (it) => it.naiveUnsafe)}.`,
    report.passed &&
      !isPartial(report) &&
      !report.bench &&
      '"Never" rests on the structure: each rail decodes alone, and the output is a code only while both show it.',
  ]
    .filter(Boolean)
    .join(" ");
}

export function boundOf({ bound95 }: Report): string {
  const reach = "Simulation cannot reach the tolerable rates: 1e-9 per hour would take 3e9 hours without a false code.";
  if (!bound95) return `This run supports no bound on false codes. ${reach}`;
  const { randomTrials, randomHours, perTrial, perHour } = bound95;
  return (
    `The ${randomTrials} random trials (${randomHours.toFixed(1)} hours) gave no false code. With 95 % confidence, the chance of ` +
    `one is below ${perTrial.toExponential(1)} per trial, or ${perHour.toPrecision(2)} per hour of such trials. ` +
    `That holds for these families, and is no rate for a train in service. ${reach}`
  );
}
