import { Document, visit } from "yaml";
import { z } from "zod";
import { InputError } from "../common/errors.js";
import { printable, quoted, round } from "../common/text.js";
import { parseYaml } from "../common/yaml.js";
import { DEFAULTS, frameCountOf, SLOW_TONE_HZ, sampleRateOf, spanOf, TEST_TONE_HZ } from "./layout.js";
import { type Scenario, scenarioSchema } from "./scenario.js";

/** Reads a scenario file, YAML or JSON. */
export function parseScenario(text: string): Scenario {
  return checkScenario(parseYaml(text));
}

/** Refuses what cannot be rendered, with the place of the first mistake. */
export function checkScenario(content: unknown): Scenario {
  if (typeof content !== "object" || content === null || Array.isArray(content)) {
    throw new InputError('a scenario holds "key: value" pairs; the package\'s signals folder has examples');
  }
  if ("formatVersion" in content && content.formatVersion !== 1) {
    throw new InputError("this atbeg reads scenarios of formatVersion 1 only; a newer one may read this");
  }
  const { data, error } = scenarioSchema.safeParse(content, { reportInput: true });
  if (!error) return checkTogether(data);
  // A misspelt key also shows as a missing one; the spelling is the cause.
  const issue = error.issues.find(({ code }) => code === "unrecognized_keys") ?? error.issues[0];
  throw new InputError(printable(`${z.core.toDotPath(issue.path) || "the scenario"} ${complaint(issue)}`));
}

function complaint(issue: z.core.$ZodIssue): string {
  const not = `not ${typeof issue.input === "number" ? issue.input : JSON.stringify(issue.input)?.slice(0, 40)}`;
  if (issue.input === undefined) return "is missing";
  switch (issue.code) {
    case "unrecognized_keys":
      return `has no key ${quoted(issue.keys[0])}; it takes ${issue.message}`;
    case "too_small":
      return `must be at least ${issue.minimum}, ${not}`;
    case "too_big":
      return `must be at most ${issue.maximum}, ${not}`;
    case "invalid_value":
      return `must be one of ${issue.values.join(", ")}, ${not}`;
    case "invalid_type": {
      const words: Record<string, string> = { int: "a whole number", array: "a list", object: '"key: value" pairs' };
      return `must be ${words[issue.expected] ?? `a ${issue.expected}`}, ${not}`;
    }
    case "invalid_union":
      if ("options" in issue) return `must be one of ${issue.options?.join(", ")}`;
      return `must be a number of amperes or a pair [start, end], ${not}`;
    default:
      return `is not valid: ${issue.message}`;
  }
}

function checkTogether(scenario: Scenario): Scenario {
  if (frameCountOf(scenario) === 0) throw new InputError("the scenario has no length; give it sections or durationS");
  const { sections = [], traction = [], strays = [], beacons = [], faults = [], testSignals } = scenario;
  const checkFrequency = (place: string, hertz = 0): void => {
    if (2 * hertz < sampleRateOf(scenario)) return;
    throw new InputError(`${place} of ${round(hertz, 1)} Hz needs a sampleRateHz above ${round(2 * hertz, 1)}`);
  };
  if (testSignals?.toneA) checkFrequency("the test tone", TEST_TONE_HZ);
  if (testSignals?.slowToneA) checkFrequency("the slow tone", SLOW_TONE_HZ);
  type Entry = { startS?: number; endS?: number; frequencyHz?: number; carrierHz?: number };
  for (const [name, entries] of Object.entries<Entry[]>({ sections, traction, strays, beacons, faults })) {
    entries.forEach((entry, at) => {
      checkFrequency(`${name}[${at}]`, entry.frequencyHz ?? entry.carrierHz);
      if (spanOf(entry).endS <= spanOf(entry).startS) throw new InputError(`${name}[${at}].endS must be after startS`);
    });
  }
  sections.forEach(({ code, ratePerMin }, at) => {
    if (code && ratePerMin && Math.abs(ratePerMin - code) > 3) {
      throw new InputError(`sections[${at}]: ${ratePerMin} pulses/min is not code ${code}; leave one of the two out`);
    }
  });
  if (faults.some(({ kind }) => kind === "missing") && (scenario.encoding ?? DEFAULTS.encoding) !== "f32le") {
    throw new InputError('only floats can hold missing samples; add "encoding: f32le"');
  }
  if (faults.some(({ kind }) => kind === "tone-scaled") && !testSignals?.toneA) {
    throw new InputError("a tone-scaled fault needs a tone; give testSignals.toneA");
  }
  return scenario;
}

/** A scenario as a file, with each section, current and fault on one line. */
export function formatScenario(scenario: Scenario): string {
  const document = new Document({ formatVersion: 1, ...scenario }, { aliasDuplicateObjects: false });
  visit(document, {
    Map(_, node): void {
      node.flow = node !== document.contents;
    },
  });
  return document.toString({ lineWidth: 0 });
}

export function scenarioJsonSchema(): object {
  return z.toJSONSchema(scenarioSchema);
}
