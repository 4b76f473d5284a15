import { expect, it } from "vitest";
import { parseScenario } from "../../src/synth/scenario-file.js";
import { logLines } from "../../src/synth/scenario-log.js";

it("logs a train that brakes, across midnight and toward falling kilometres", () => {
  const scenario = parseScenario(`
    start: 2026-02-28 23:59:50
    log:
      { startKm: 5, toward: falling, speedKmh: [[10, 72], [30, 0]], stepS: 10, braking: [{ startS: 10, endS: 30 }],
        coordinates: [{ km: 4, lat: 52, lon: 5 }, { km: 5, lat: 52.01, lon: 5 }] }
    sections: [{ toKm: 4.65 }, { durationS: 10 }]`);
  expect(scenario.sections[0].durationS).toBe(20);
  expect([...logLines(scenario)].join("").split("\n").slice(1, -1)).toEqual([
    "time,speed,brake,km,lat,lon",
    "2026-02-28 23:59:50.000,72,0,5,52.01,5",
    "2026-03-01 00:00:00.000,72,1,4.8,52.008,5",
    "2026-03-01 00:00:10.000,36,1,4.65,52.0065,5",
    "2026-03-01 00:00:20.000,0,0,4.6,52.006,5",
  ]);
});

it.each([
  ["durationS: 1\nstart: 2026-02-30 10:00:00", /start must be a date and a time/],
  ["durationS: 1\nlog: { speedKmh: fast }", /speedKmh must be a speed or a list/],
  ["durationS: 1\nlog: { speedKmh: [[5, 10], [2, 20]] }", /by rising time/],
  ["durationS: 1\nlog: { speedKmh: 10, toward: falling }", /log.startKm is missing/],
  ["sections: [{ toKm: 3 }]", /toKm needs a log with a startKm/],
  ["log: { speedKmh: 10, startKm: 4 }\nsections: [{ toKm: 3 }]", /does not get to km 3/],
  ["log: { speedKmh: 0, startKm: 2 }\nsections: [{ toKm: 3 }]", /does not get to km 3/],
  ["log: { speedKmh: 10, startKm: 2 }\nsections: [{ toKm: 3, durationS: 2 }]", /has durationS and toKm/],
])("refuses %j", (text, message) => {
  expect(() => parseScenario(text)).toThrow(message);
});
