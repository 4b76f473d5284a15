import { durationOf } from "../../synth/layout.js";
import { oneOf } from "../axes.js";
import { type Family, family } from "../family.js";
import { HARD_CASES } from "./hard-cases.js";

export const STORED: Family = family({
  name: "hard-cases",
  requirement: "RIS",
  about: "stored signals that once gave a false code, with and without a forged channel",
  weight: 0,
  exhaustive: true,
  durationS: Math.max(0, ...HARD_CASES.map(durationOf)),
  // They are shrunk already.
  axes: { number: { ...oneOf([...HARD_CASES.keys()]), plainer: () => [] } },
  scenario: ({ number }) => HARD_CASES[number],
});
