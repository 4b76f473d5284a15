import { isLoss } from "../causes/cause.js";
import { printable, round, shellWord, significant, table } from "../common/text.js";
import { SIDES, type Span } from "../common/track.js";
import { scaleOf } from "../replay/calibration.js";
import { settingsFlags } from "../replay/output/settings.js";
import { doubtText, factsLine, lossesLine, placeText, scaleLine, spanText, whyText } from "../replay/output/text.js";
import type { Placed } from "../replay/place.js";
import type { Facts, Findings, Gap, Inspection } from "./inspect.js";
import type { CodeMargins, Legality, Margin } from "./margins.js";
import type { Bin } from "./pulses.js";

const BAR_WIDTH = 24;
/** A lesser reason is listed if it held this long. */
const MIN_REASON_S = 0.3;
const MAX_REASONS = 4;
const MIN_DIFFERENCE_S = 0.1;

const LEGALITY: Record<Legality, string> = {
  within: "within the legal limits",
  borderline: "at a legal limit, to within the error of measuring",
  outside: "OUTSIDE the legal limits",
  unknown: "its levels cannot be judged without --scale",
};

/** The inspection for people: why the code was lost, then the file and what was measured, then what to try. */
export function formatInspection(inspection: Inspection): string {
  const found = "settings" in inspection ? inspection : null;
  const parts = [
    [
      `${factsLine(inspection)}, ${inspection.frames} frames`,
      ...(found ? [scaleLine(found.settings), lossesLine(found.noCode)] : []),
    ].join("\n"),
    section("No code", found?.noCode.map(gapText).join("\n") ?? ""),
    section("Channels, before any scale", channelTable(inspection, found)),
    section(found ? "Strongest lines, in A RMS over the whole time" : "Strongest lines", lineTable(inspection, found)),
    ...(found ? findings(found) : []),
    "notDecoded" in inspection ? `Not decoded: ${inspection.notDecoded}` : "",
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

function when(span: Placed<Span>): string {
  const place = placeText(span);
  return spanText(span, 1) + (place && ` (${place})`);
}

function findings(found: Facts & Findings): string[] {
  // A name that starts with a dash would be taken for a flag.
  const word = ({ file }: { file: string }): string => shellWord(file === "stdin" ? "-" : file.replace(/^-/, "./-"));
  const command = `atbeg decode ${(found.input.parts ?? [found.input]).map(word).join(" ")} ${settingsFlags(found)}`;
  const suggestions = found.suggestions.map(({ flags, why, gainS, triedOn }) => {
    const gain =
      gainS === null ? "Not tried" : `${gainS} s more code${triedOn ? ` within ${spanText(triedOn, 0)}` : ""}`;
    const rest = flags.startsWith("--channels") ? command.replace(/ --channels \d+,\d+(?=( --[^']*)?$)/, "") : command;
    return `${gain}: ${why}\n  ${rest} ${flags}`;
  });
  return [
    found.carrierHz === null
      ? "Carrier: no row of pulses to measure it on"
      : `Carrier: ${found.carrierHz.toFixed(1)} Hz`,
    section("Pulses", histogram(found.pulses)),
    section("Gaps", histogram(found.gaps)),
    section("Each rail by itself", railTable(found)),
    section("Codes", found.codes.map(codeText).join("\n\n")),
    section("Depends on the scale", (found.scaleDoubts ?? []).map((it) => `${when(it)}: ${doubtText(it)}`).join("\n")),
    section("Faults", found.faults.map((fault) => `${when(fault)}: ${fault.text}`).join("\n")),
    section("Beacons", found.beacons.map((it) => `${when(it)}: ${it.frequencyHz} Hz, ${it.levelA} A`).join("\n")),
    section("Flags to try", suggestions.join("\n")),
  ];
}

function section(title: string, body: string): string {
  return body && `${title}\n${indented(body)}`;
}

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

function channelTable({ channels, input }: Facts, found: Findings | null): string {
  const coils = input.rightFile ? [1, 2] : (found?.settings.channels ?? []);
  const rows = channels.map(({ number, name, unit, peak, dc, rms, carrierLevel, clippedSamples, missingSamples }) => [
    printable(`${number} ${name}`.trim()),
    ["left", "right"][coils.indexOf(number)] ?? "",
    ...[peak, dc, rms, carrierLevel].map((level) =>
      level === null ? "-" : `${significant(level, 3)} ${printable(unit)}`.trim(),
    ),
    String(clippedSamples),
    String(missingSamples),
  ]);
  return table(
    [["channel", "coil", "peak", "DC", "RMS", "75 Hz RMS", "clipped", "missing"], ...rows],
    [2, 3, 4, 5, 6, 7],
  );
}

function lineTable({ lines }: Facts, found: Findings | null): string {
  if (lines.length === 0) return "";
  const names = found ? ["left", "right"] : lines[0].levels.map((_, at) => `channel ${at + 1}`);
  const shown = (level: number, at: number): string =>
    found ? (level * scaleOf(found.settings, SIDES[at])).toFixed(2) : String(level);
  const rows = lines.map(({ frequencyHz, levels, name }) => [frequencyHz.toFixed(1), ...levels.map(shown), name]);
  return table([["Hz", ...names], ...rows], [...names.keys(), names.length]);
}

/** One row for each stretch in which neither rail changes. The moments by which they differ at a change are left out. */
function railTable({ rails }: Findings): string {
  const rows: string[][] = [];
  const at = { left: 0, right: 0 };
  let startS = rails.left[0]?.startS;
  while (SIDES.every((side) => at[side] < rails[side].length)) {
    const [left, right] = SIDES.map((side) => rails[side][at[side]]);
    const endS = Math.min(left.endS, right.endS);
    const [begun, ended] = [left.startS > right.startS ? left : right, left.endS === endS ? left : right];
    const span = { ...begun, startS, endS, endKm: ended.endKm };
    const remark = left.code === right.code ? "" : "the rails differ";
    if (!remark || endS - startS >= MIN_DIFFERENCE_S)
      rows.push([when(span), ...[left, right].map(({ code }) => String(code ?? "none")), remark]);
    for (const side of SIDES) if (rails[side][at[side]].endS === endS) at[side]++;
    startS = endS;
  }
  return table([["", "left", "right"], ...rows], [1, 2]);
}

function histogram(bins: readonly Bin[]): string {
  if (bins.length === 0) return "";
  const most = Math.max(...bins.map(({ left, right }) => left + right));
  const rows = bins.map(({ fromS, toS, left, right }) => [
    toS === null ? `${round(1000 * fromS, 0)}+` : `${round(1000 * fromS, 0)}–${round(1000 * toS, 0)}`,
    String(left),
    String(right),
    "#".repeat(Math.ceil((BAR_WIDTH * (left + right)) / most)),
  ]);
  return table([["ms", "left", "right"], ...rows], [0, 1, 2]);
}

function rangeText([min, max]: Margin["accepted"]): string {
  if (min === null) return max === null ? "" : `up to ${max}`;
  if (max === null) return `from ${min}`;
  return min === max ? `${min}` : `${min} to ${max}`;
}

function codeText(stretch: CodeMargins): string {
  const { code, legal, tightest, margins, breaks } = stretch;
  const rows = margins.map((it) => [
    it.unit ? `${it.quantity} (${it.unit})` : it.quantity,
    rangeText(it.measured),
    rangeText(it.accepted),
    String(it.margin ?? ""),
    rangeText(it.legalLimits),
    { within: "", unknown: "uncalibrated", borderline: "at the limit", outside: "OUTSIDE" }[it.legal],
  ]);
  return [
    `${when(stretch)}: code ${code}, ${LEGALITY[legal]}; the closest check, ${tightest.name}, had ${Math.round(100 * tightest.share)} % to spare`,
    indented(table([["", "measured", "accepted", "margin", "legal"], ...rows], [3])),
    ...(breaks.length > 0 ? [`  held across ${breaksText(breaks)}`] : []),
  ].join("\n");
}

function breaksText(breaks: readonly Span[]): string {
  const longest = breaks.reduce((a, b) => (b.endS - b.startS > a.endS - a.startS ? b : a));
  const count = breaks.length > 1 ? `${breaks.length} breaks in the pulses, the longest` : "a break in the pulses";
  return `${count} at ${spanText(longest, 1)}`;
}

function gapText(gap: Gap): string {
  const { cause, after, reasons } = gap;
  const heading = `${when(gap)}: ${whyText(gap)}`;
  if (!cause || !isLoss(gap)) return heading;
  const levels = SIDES.map((side) => `${side} ${cause[side].highA} A high and ${cause[side].lowA} A low`);
  const failed = reasons.filter(({ durationS }, at) => at === 0 || durationS >= MIN_REASON_S).slice(0, MAX_REASONS);
  const details = [
    `measured over ${when(cause)}: ${levels.join(", ")}`,
    ...(after ? [`code ${after.code} had its last good edge at ${after.lastEdgeS.toFixed(1)} s`] : []),
    ...failed.map((it) => `the decoder refused for ${it.durationS.toFixed(1)} s within ${spanText(it, 1)}: ${it.text}`),
  ];
  return `${heading}\n${indented(details.join("\n"))}`;
}
