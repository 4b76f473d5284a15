// Faults behind the decoder (D4.2, chapters 4 to 7).
import { InputError } from "../common/errors.js";
import type { Scenario } from "../synth/scenario.js";
import { cycles } from "./cycles.js";

export type UnitFault = NonNullable<Scenario["unitFaults"]>[number];

export function isActive({ startS = 0, endS = Infinity }: UnitFault, cycle: number): boolean {
  return cycle >= cycles(startS) && cycle < cycles(endS);
}

export function faultOn(
  target: UnitFault["target"],
  faults: readonly UnitFault[],
  cycle: number,
): UnitFault | undefined {
  return faults.find((fault) => fault.target === target && isActive(fault, cycle));
}

const PARTS: Partial<Record<UnitFault["target"], string>> = {
  "brake-input": "the brake inputs say that the driver brakes",
  calculation: "the unit calculates that the train stands, unlocked and unmanned",
  state: "the stored state turns into out of service",
};

export function checkFaults(faults: readonly UnitFault[]): void {
  for (const { target, kind, detected } of faults) {
    if (PARTS[target] && (kind !== "corrupt" || detected)) {
      throw new InputError(
        `a ${target} fault is in the unit itself, not in a message; give it "kind: corrupt", and leave out "detected"`,
      );
    }
  }
}

export function faultText({ target, kind, detected }: UnitFault): string {
  return PARTS[target] ?? `each ${target} message is ${kind}, ${detected ? "and that is detected" : "undetected"}`;
}
