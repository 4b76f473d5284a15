import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { formatScenario, parseScenario, scenarioJsonSchema } from "../../src/synth/scenario-file.js";

it.each([
  ["", /holds "key: value" pairs/],
  ["sections: [", /not valid YAML/],
  ["formatVersion: 2\nnew: 1", /formatVersion 1 only/],
  ["seed: 1", /has no length/],
  ["sections: [{ duration: 3 }]", /^sections\[0\] has no key "duration"; it takes durationS, toKm, /],
  ["sections: [{ code: 120 }]", /^sections\[0\].durationS is missing/],
  ["sections: [{ durationS: 3, code: 100 }]", /code must be one of 75, 96, .*not 100/],
  ["sections: [{ durationS: 3, code: 120, ratePerMin: 96 }]", /96 pulses\/min is not code 120/],
  ["sections: [{ durationS: 3, dutyCycle: 50 }]", /dutyCycle must be at most 1, not 50/],
  ["sections: [{ durationS: 3, highA: 10 A }]", /highA must be a number of amperes or a pair/],
  ["durationS: 1\nfaults: [{ kind: wet, channel: left }]", /kind must be one of added, /],
  ["durationS: 1\nfaults: [{ kind: stuck, channel: left, startS: 2, endS: 1 }]", /endS must be after startS/],
  ["durationS: 1\nfaults: [{ kind: missing, channel: left }]", /encoding: f32le/],
  ["durationS: 1\nsampleRateHz: 4000\ntestSignals: { toneA: 2 }", /needs a sampleRateHz above 4266.7/],
])("refuses %j", (text, message) => {
  expect(() => parseScenario(text)).toThrow(message);
});

it("reads back a scenario that it wrote", () => {
  const scenario = parseScenario(readFileSync("signals/drive.yaml", "utf8"));
  expect(parseScenario(formatScenario(scenario))).toEqual(scenario);
});

it("documents every key and every kind of fault", () => {
  const names = new Set();
  JSON.stringify(scenarioJsonSchema(), (key, value) => {
    if (key === "properties") for (const name of Object.keys(value)) names.add(name);
    if (key === "kind") for (const kind of value.enum ?? [value.const]) names.add(kind);
    return value;
  });
  const page = readFileSync("docs/scenarios.md", "utf8");
  expect(names.size).toBeGreaterThan(50);
  expect([...names].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
