import { Document, visit } from "yaml";
import { z } from "zod";
import { InputError } from "../common/errors.js";
import { printable, quoted, round } from "../common/text.js";
import { checkFormatVersion } from "../common/version.js";
import { parseYaml } from "../common/yaml.js";
import { DEFAULTS, frameCountOf, SLOW_TONE_HZ, sampleRateOf, spanOf, TEST_TONE_HZ } from "./layout.js";
import { type Scenario, scenarioFileSchema, type WrittenScenario } from "./scenario.js";
import { clockOf, secondsTo } from "./scenario-log.js";

/** Reads a scenario file, YAML or JSON. */
export function parseScenario(text: string): Scenario {
  return checkScenario(parseYaml(text));
}

/** Refuses what cannot be rendered, with the place of the first mistake. */
export function checkScenario(content: unknown): Scenario {
  if (typeof content !== "object" || content === null || Array.isArray(content)) {
    throw new InputError('a scenario holds "key: value" pairs; the package\'s signals folder has examples');
  }
  if ("formatVersion" in content) checkFormatVersion(content.formatVersion, "scenarios");
  const stated = "formatVersion" in content ? { ...content, formatVersion: 1 } : content;
  const { data, error } = scenarioFileSchema.safeParse(stated, { reportInput: true });
  if (!error) return checkTogether(withDurations(data));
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
      return `must be ${issue.message}, ${not}`;
    default:
      return `is not valid: ${issue.message}`;
  }
}

/** Gives each section that ends at a kilometre its duration. */
function withDurations({ sections, ...scenario }: WrittenScenario): Scenario {
  checkLog(scenario);
  if (!sections) return scenario;
  const { log } = scenario;
  let endS = 0;
  const timed = sections.map(({ toKm, durationS, ...section }, at) => {
    const startS = endS + (section.gapS ?? 0);
    if (toKm !== undefined) {
      if (durationS !== undefined) throw new InputError(`sections[${at}] has durationS and toKm; leave one out`);
      if (log?.startKm === undefined) throw new InputError(`sections[${at}].toKm needs a log with a startKm`);
      durationS = round(secondsTo(log, toKm) - startS, 6);
      if (!(durationS > 0))
        throw new InputError(
          `sections[${at}].toKm: the train does not get to km ${toKm} after the section starts; check log.toward and log.speedKmh`,
        );
    }
    if (durationS === undefined) throw new InputError(`sections[${at}].durationS is missing`);
    endS = startS + durationS;
    return { durationS, ...section };
  });
  return { ...scenario, sections: timed };
}

function checkLog({ start, log }: Pick<Scenario, "start" | "log">): void {
  if (start !== undefined && !clockOf({ start })) {
    throw new InputError(`start must be a date and a time, as in 2026-03-02 14:31:20, not ${quoted(start)}`);
  }
  if (!log) return;
  const rises = (values: number[]): boolean => values.every((value, at) => at === 0 || value > values[at - 1]);
  if (Array.isArray(log.speedKmh) && !rises(log.speedKmh.map(([timeS]) => timeS))) {
    throw new InputError("log.speedKmh must list its [time, speed] pairs by rising time");
  }
  if (!rises(log.coordinates?.map(({ km }) => km) ?? [])) throw new InputError("log.coordinates must go by rising km");
  if (log.startKm === undefined && (log.coordinates || log.toward)) throw new InputError("log.startKm is missing");
}

function checkTogether(scenario: Scenario): Scenario {
  if (frameCountOf(scenario) === 0) throw new InputError("the scenario has no length; give it sections or durationS");
  const { sections = [], traction, strays, beacons, faults = [], unitFaults, testSignals, log } = scenario;
  const checkFrequency = (place: string, hertz = 0): void => {
    if (2 * hertz < sampleRateOf(scenario)) return;
    throw new InputError(`${place} of ${round(hertz, 1)} Hz needs a sampleRateHz above ${round(2 * hertz, 1)}`);
  };
  if (testSignals?.toneA) checkFrequency("the test tone", TEST_TONE_HZ);
  if (testSignals?.slowToneA) checkFrequency("the slow tone", SLOW_TONE_HZ);
  type Entry = { startS?: number; endS?: number; frequencyHz?: number; carrierHz?: number };
  const lists = { sections, traction, strays, beacons, faults, unitFaults, "log.braking": log?.braking };
  for (const [name, entries] of Object.entries<Entry[] | undefined>(lists)) {
    entries?.forEach((entry, at) => {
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
  return z.toJSONSchema(scenarioFileSchema);
}
