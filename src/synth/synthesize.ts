import { InputError } from "../common/errors.js";
import type { WrittenScenario } from "./scenario.js";
import type { Truth } from "./truth.js";

/** A synthetic recording in memory. `decode` takes it as it is. */
export interface Synthesis {
  sampleRate: number;
  /** The left and the right coil, in amperes of rail current. */
  channelData: [Float32Array, Float32Array];
  /** The codes that a decoder may show at each moment. It follows from the scenario and the rules alone. */
  truth: Truth;
}

/** 2 GiB of samples. */
const MAX_FRAMES = 2 ** 28;

/** Turns a scenario, or the text of its file, into samples and their ground truth. A mistake in it is an InputError. */
export async function synthesize(written: WrittenScenario | string): Promise<Synthesis> {
  // The schema takes longer to load than the whole decoder, so it waits until it is needed.
  const [{ checkScenario, parseScenario }, { truthOf }, { frameCountOf }, { render }] = await Promise.all([
    import("./scenario-file.js"),
    import("./expect.js"),
    import("./layout.js"),
    import("./render.js"),
  ]);
  const scenario = typeof written === "string" ? parseScenario(written) : checkScenario(written);
  if (frameCountOf(scenario) > MAX_FRAMES) {
    throw new InputError("the scenario's samples would take over 2 GiB of memory; write it with atbeg generate");
  }
  return { ...render(scenario), truth: truthOf(scenario) };
}
