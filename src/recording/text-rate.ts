import { InputError } from "../common/errors.js";
import { MIN_SAMPLE_RATE_HZ } from "../common/samples.js";
import { significant } from "../common/text.js";
import { checkRate } from "./limits.js";
import type { Column } from "./table/header.js";
import { TIME_UNIT_KEY } from "./table/header-rows.js";
import { knownUnit } from "./table/units.js";

const RATE_KEY = String.raw`sampl(?:e|ing)[ _]?(?:rate|freq\w*)|bemonsteringsfrequentie|scan rate|fs|(?<=^|\t\t)(?:rate|sr|srate)`;
const INTERVAL_KEY = String.raw`sampl(?:e|ing)[ _]?(?:interval|period)|delta[ _]?[xt]|(?:[xt]|wf)[ _]?inc\w*|increment|time[ _]?step|dt|t_?interval|[hx][ _]?resolution|(?<=^|\t\t)(?:interval|ts)`;
const NUMBER = String.raw`\+?(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)`;

export interface StatedRate {
  rateHz: number;
  /** How many significant digits the file gives. */
  digits: number;
}

const REMEDY = "record at a rate within that, or give the true one with --rate HZ";

export function agree(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 0.002;
}

/** --rate comes first, then the times, then the header: that may be rounded, or be the rate before thinning out. */
export function rateOf(
  stated: StatedRate | undefined,
  warnings: Set<string>,
  time: Column | undefined,
  rowsPerUnit: number | undefined,
  givenHz: number | undefined,
): number {
  const hertz = (rateHz: number): string => `${significant(rateHz, 7)} Hz`;
  const inSeconds = time?.unit === "s" || time?.kind === "clock";
  // Times without a unit may be milliseconds or less, or row numbers. Another figure for the rate tells which.
  const otherHz = givenHz ?? stated?.rateHz ?? 0;
  const fits = (factor: number): boolean => agree((rowsPerUnit ?? 0) * factor, otherHz);
  const factor = (!inSeconds && [1e3, 1e6, 1e9].find(fits)) || 1;
  const timesHz =
    time && rowsPerUnit && (inSeconds || rowsPerUnit !== 1) ? significant(rowsPerUnit * factor, 12) : undefined;

  if (givenHz !== undefined) {
    checkRate(givenHz, "check --rate");
    const ownHz = timesHz ?? stated?.rateHz;
    if (ownHz && !agree(ownHz, givenHz)) warnings.add(`--rate overrides the file's ${hertz(ownHz)}`);
    return givenHz;
  }
  if (timesHz !== undefined) {
    const unitRemedy = 'if its times are not seconds, use --rate HZ, or put the unit in the heading, as in "time (ms)"';
    checkRate(timesHz, inSeconds ? REMEDY : unitRemedy);
    if (otherHz >= MIN_SAMPLE_RATE_HZ && !agree(otherHz, timesHz)) {
      warnings.add(`the header states ${hertz(otherHz)}, but the times give ${hertz(timesHz)}, which is used`);
    }
    return Number.isInteger(otherHz) && Math.abs(otherHz / timesHz - 1) < 1e-4 ? otherHz : timesHz;
  }
  if (!stated) {
    const cause = time ? "its times do not tell the sample rate" : "it has no time column, and states no sample rate";
    throw new InputError(`${cause}; give it with --rate HZ`);
  }
  // 2.083333E-5 s is 48 kHz, written in seven digits.
  const { rateHz, digits } = stated;
  const isWhole = Math.abs(Math.round(rateHz) / rateHz - 1) < 5 * 10 ** -Math.max(5, digits);
  checkRate(rateHz, REMEDY);
  if (digits < 3 && !Number.isInteger(rateHz)) {
    warnings.add(`the stated interval, for ${hertz(rateHz)}, may be rounded; give the exact rate with --rate HZ`);
  }
  return isWhole ? Math.round(rateHz) : rateHz;
}

/** The sample rate that a header states, as a rate or as an interval: beside its key, or under it. */
export function statedRate(notes: readonly string[][]): StatedRate | undefined {
  const beside = notes.map((cells) => cells.join("\t").replace(/(?<=[a-z])\t(?=rate|freq|interval|period)/gi, " "));
  const under = notes.flatMap((cells, row) => cells.map((cell, at) => `${cell}\t${notes[row + 1]?.[at] ?? ""}`));
  const timeUnit = knownUnit(notes.find(([key]) => TIME_UNIT_KEY.test(key))?.[1] ?? "");
  for (const [key, unit] of [
    [RATE_KEY, "Hz"],
    [INTERVAL_KEY, "s"],
  ]) {
    const pattern = new RegExp(
      String.raw`(?<![a-z])(?:${key})[\s_]*[[(]?([a-zµμ/]*)[\])]?[\s:=]+${NUMBER}\s*([[(]?[a-zµμ/]*)`,
      "i",
    );
    for (const text of [...beside, ...under]) {
      const [, before, number, after] = pattern.exec(text) ?? [];
      if (number === undefined) continue;
      const written =
        knownUnit(after.replace(/^\W(?<![µμ])/, "")) ??
        knownUnit(before) ??
        (unit === "s" && before === "" ? timeUnit : undefined);
      if (written ? written.unit !== unit : before !== "") continue;
      const value = Number(number.replace(",", ".")) * (written?.factor ?? 1);
      const digits = number.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;
      if (value > 0) return { rateHz: significant(unit === "s" ? 1 / value : value, 12), digits };
    }
  }
  return undefined;
}
