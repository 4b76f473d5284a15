import { expect, test } from "vitest";
import { decode, supervise } from "../../src/index.js";
import { DEFAULT_PROFILE, withValues } from "../../src/profile/profile.js";
import { render } from "../../src/synth/render.js";
import { checkScenario } from "../../src/synth/scenario-file.js";
import { logRows } from "../../src/synth/scenario-log.js";
import { gridPoint } from "../../src/verify/axes.js";
import { UNIT_FAMILIES } from "../../src/verify/unit/families.js";

/** A spread-out sample of a family's grid. */
function trials(name, count, changes = {}) {
  const family = UNIT_FAMILIES.find((it) => it.name === name);
  const profile = withValues(DEFAULT_PROFILE, changes);
  return Array.from({ length: count }, (_, index) => {
    const scenario = {
      sampleRateHz: 1000,
      durationS: family.durationS,
      ...family.scenario(gridPoint(family.axes, index)),
    };
    return { scenario, profile, ...family.unit.run(scenario, profile) };
  });
}

const categories = (outcomes) => [...new Set(outcomes.flatMap(({ violation }) => violation?.category ?? []))].sort();

/** The whole run, as `supervise --faults` makes it. */
function replayed({ scenario, profile }) {
  const rows = [...logRows(checkScenario(scenario))];
  const log = {
    timeS: rows.map((row) => row.time),
    speedKmh: rows.map((row) => row.speed),
    brake: rows.map((row) => row.brake),
  };
  return supervise(decode(render(scenario), { profile }), log, { profile, faults: scenario.unitFaults }).hazard;
}

test("each protection holds, and without it its family finds a violation that replays", () => {
  for (const [name, count, changes] of [
    ["brake-command", 50, { "link.repeatS": "off" }],
    ["speed-messages", 50, { "trainInputs.staleS": 60 }],
    ["brake-input-glitch", 50, { "trainInputs.glitchS": 0 }],
    ["calculation", 20, { "supervision.confirmS": 0 }],
  ]) {
    expect(categories(trials(name, count)), name).toEqual([]);
    const found = trials(name, count, changes).find(({ violation }) => violation?.category === "CAT3");
    expect(replayed(found), name).toMatchObject(found.violation);
  }
});

test("a detected fault of the link is a delay of at most 3 s", () => {
  const outcomes = trials("link-delay", 150);
  expect(categories(outcomes)).toEqual([]);
  const both = outcomes.find(({ tolerated }) => tolerated === "CAT2");
  expect([both.timeS, replayed(both).category]).toEqual([2, "CAT2"]);
});

test("each residual risk is real", () => {
  const found = UNIT_FAMILIES.filter(({ residual }) => residual).map(({ name }) => [
    name,
    categories(trials(name, name.includes("cab") ? 333 : 20)),
  ]);
  expect(Object.fromEntries(found)).toEqual({
    "undetected-cab-signal": ["CAT5"],
    "undetected-speed": ["CAT3"],
    "undetected-brake-command": ["CAT3"],
    "brake-input-forged": ["CAT3"],
    "stored-state": ["CAT1"],
  });
});

test("a unit that does not brake at all does not pass", () => {
  expect(categories(trials("speed-messages", 1, { "supervision.overspeedS": 20 }))).toEqual(["missed"]);
});
