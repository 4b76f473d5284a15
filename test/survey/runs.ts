// Summaries made by hand from what the track gives and what the coils do with it.

import { BINS_PER_KM } from "../../src/survey/summary.js";
import { compareRuns } from "../../src/survey/survey.js";
import { createRandom } from "../../src/synth/random.js";

const MIN_HIGH_A = 4.7;
const SECTION_LEVELS_A = [12, 10, 15, 11, 16, 13];

/** Three trains, each once in either direction. */
export const SIX = ["A+", "B+", "C-", "A-", "B-", "C+"];

/**
 * `plan` lists trains with their directions. `planted(at, train)` gives what is wrong in run `at`:
 * - rails: [fromKm, toKm, leftA, rightA], as seen toward rising kilometres; null leaves a rail as it is
 * - coils: [left, right] gains
 * - losses: [fromKm, toKm, cause, the side of the track]
 * - stretch: [fromKm, toKm], and any key of a run
 */
export function runsOf(plan, planted = () => ({}), seed = 1) {
  const random = createRandom(seed);
  return plan.map((name, at) => {
    const [train, isRising] = [name.slice(0, -1), name.endsWith("+")];
    const { rails = [], coils = [1, 1], losses = [], stretch = [40, 45], ramp = 0, ...rest } = planted(at, train) || {};
    const sectionsA = SECTION_LEVELS_A.map((levelA) => levelA * (0.95 + random() / 10));
    const kms = Array.from(
      { length: Math.round((stretch[1] - stretch[0]) * BINS_PER_KM) },
      (_, bin) => stretch[0] + (bin + 0.5) / BINS_PER_KM,
    );
    const levels = [0, 1].map((coil) =>
      kms.map((km) => {
        const given = rails.findLast(([fromKm, toKm]) => km > fromKm && km < toKm)?.[2 + (isRising ? coil : 1 - coil)];
        const towardFeed = isRising ? km % 1 : 1 - (km % 1);
        return (
          (given ?? sectionsA[Math.floor(km) % 6] * (1 + ramp * towardFeed)) * coils[coil] * (0.99 + random() / 50)
        );
      }),
    );
    const lost = losses.map(([fromKm, toKm, cause, side = "both"]) => ({
      fromKm,
      toKm,
      cause,
      side: isRising ? side : ({ left: "right", right: "left" }[side] ?? side),
    }));
    kms.forEach((km, bin) => {
      const [left, right] = levels.map((coil) => coil[bin] < MIN_HIGH_A);
      if (!left && !right) return;
      const [fromKm, toKm] = [km - 0.5 / BINS_PER_KM, km + 0.5 / BINS_PER_KM];
      const open = lost.find((loss) => loss.isLevel && Math.abs(loss.toKm - fromKm) < 1e-6);
      const cause = levels[0][bin] + levels[1][bin] < 1 ? "no-current" : "weak-signal";
      if (open) open.toKm = toKm;
      else lost.push({ fromKm, toKm, cause, side: left && right ? "both" : left ? "left" : "right", isLevel: true });
    });
    const leg = {
      toward: isRising ? "rising" : "falling",
      firstBin: Math.round(stretch[0] * BINS_PER_KM),
      leftA: levels[0],
      rightA: levels[1],
      losses: lost.map(({ isLevel: _, ...loss }, startS) => ({ ...loss, startS, endS: startS + 5, text: "planted" })),
      route: [stretch[0], stretch[0] / 8, 52, stretch[1], stretch[1] / 8, 52],
    };
    const date = new Date(Date.UTC(2026, 2, 2 + at)).toISOString().slice(0, 10);
    return {
      recording: `run${at}.wav`,
      log: `run${at}.csv`,
      train,
      track: "",
      date,
      calibrated: true,
      warnings: [],
      legs: [leg],
      ...rest,
    };
  });
}

export const surveyOf = (...words) => compareRuns(runsOf(...words), MIN_HIGH_A);

/** Each finding in a few words. An unsettled one ends in a question mark. */
export const briefly = ({ findings }) =>
  findings.map(({ where, train, cause, side, fromKm, toKm, state, settled }) =>
    [where, train, cause, side, fromKm === undefined ? "" : `${fromKm}-${toKm}`, state + (settled ? "" : "?")]
      .filter(Boolean)
      .join(" "),
  );
