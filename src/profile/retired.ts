import { figure, type Setting } from "./setting.js";

const retired = (value: number, unit: string, range: [number, number]): Setting<number> =>
  figure(value, unit, range, "ours", "It has no effect");

/** Settings that stored profiles and programs may name, but that nothing reads. They keep their defaults and ranges. */
export const RETIRED = {
  rail: {
    maxJitter: retired(0.055, "", [0.005, 0.2]),
    minPulseShare: retired(0.3, "", [0.05, 0.9]),
    firmShare: retired(0.6, "", [0.05, 0.9]),
    maxDistortion: retired(0.65, "", [0.1, 2]),
    maxExtraPulse: retired(0.8, "", [0.1, 2]),
    maxNoise: retired(0.5, "", [0.1, 2]),
  },
  timing: { noisyDecodeS: retired(1.8, "s", [0.8, 3]) },
};

export const RETIRED_KEYS: readonly string[] = Object.entries(RETIRED).flatMap(([section, settings]) =>
  Object.keys(settings).map((name) => `${section}.${name}`),
);

/** The warning for those of `keys` that are retired. Empty if there are none. */
export function retiredWarnings(keys: readonly string[]): string[] {
  const named = RETIRED_KEYS.filter((key) => keys.includes(key));
  if (named.length === 0) return [];
  const remedy = "the settings under evidence now say how much else a rail may carry";
  return [`${named.join(", ")} no longer ${named.length > 1 ? "have" : "has"} any effect; ${remedy}`];
}
