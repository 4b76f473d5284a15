import { durationOf } from "../../synth/layout.js";
import { oneOf } from "../axes.js";
import { type Family, family } from "../family.js";
import { SINGLE_CHANNEL_REQUIREMENT } from "../requirements.js";
import { HARD_CASES } from "./hard-cases.js";

/** What the search has found, through healthy inputs and with one channel forged. */
export const STORED: readonly Family[] = [false, true].map((forged) => {
  const cases = HARD_CASES.filter(({ faults }) => Boolean(faults) === forged);
  return family({
    name: forged ? "hard-cases-forged" : "hard-cases",
    requirement: forged ? SINGLE_CHANNEL_REQUIREMENT : "RIS",
    about: `stored signals that gave a false code, or would without one of the conditions, ${forged ? "with one channel forged" : "through healthy inputs"}`,
    weight: 0,
    exhaustive: true,
    durationS: Math.max(...cases.map(durationOf)),
    // They are shrunk already.
    axes: { number: { ...oneOf([...cases.keys()]), plainer: () => [] } },
    scenario: ({ number }) => cases[number],
  });
});
