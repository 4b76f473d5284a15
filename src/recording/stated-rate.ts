import { knownUnit } from "./table/units.js";

const RATE_KEY = String.raw`sampl(?:e|ing)[ _]?(?:rate|freq\w*)|bemonsteringsfrequentie|scan rate|fs|^rate`;
const INTERVAL_KEY = String.raw`sampl(?:e|ing)[ _]?(?:interval|period)|delta[ _]?[xt]|(?:[xt]|wf)[ _]?inc\w*|increment|time[ _]?step|dt|^interval`;
const NUMBER = String.raw`\+?(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)`;

export interface StatedRate {
  rateHz: number;
  /** How many significant digits the file gives. */
  digits: number;
}

/** The sample rate that a header states, as a rate or as an interval: beside its key, or under it. */
export function statedRate(notes: readonly string[][]): StatedRate | undefined {
  const beside = notes.map((cells) => cells.join("\t"));
  const under = notes.flatMap((cells, row) => cells.map((cell, at) => `${cell}\t${notes[row + 1]?.[at] ?? ""}`));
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
      const written = knownUnit(after.replace(/^\W(?<![µμ])/, "")) ?? knownUnit(before);
      if (written ? written.unit !== unit : before !== "") continue;
      const value = Number(number.replace(",", ".")) * (written?.factor ?? 1);
      const digits = number.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;
      if (value > 0) return { rateHz: +(unit === "s" ? 1 / value : value).toPrecision(12), digits };
    }
  }
  return undefined;
}
