// How often a planted cause is named. TRIALS sets the runs of each family, and SEED the first of their seeds.
import { table } from "../src/common/text.js";
import { causesOf, FAMILIES, plant, VERDICTS, verdictOf } from "./planted.js";

const trials = Number(process.env.TRIALS ?? 100);
const firstSeed = Number(process.env.SEED ?? 1001);
const rows = [["planted", ...VERDICTS]];
const totals = VERDICTS.map(() => 0);
for (const family of Object.keys(FAMILIES)) {
  const counts = VERDICTS.map(() => 0);
  for (let seed = firstSeed; seed < firstSeed + trials; seed++) {
    const { scenario, due } = plant(family, seed);
    const at = VERDICTS.indexOf(verdictOf(causesOf(scenario).longest, due));
    counts[at]++;
    totals[at]++;
  }
  rows.push([family, ...counts.map(String)]);
}
console.log(
  table(
    [...rows, ["all", ...totals.map(String)]],
    VERDICTS.map((_, at) => at + 1),
  ),
);
