import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { atbeg, scratchFolder } from "../command.js";

const folder = scratchFolder();
const wav = join(folder, "incident.wav");
const incident = (...words) => atbeg("supervise", wav, "--train", "signals/incident.csv", ...words);

beforeAll(() => atbeg("generate", "signals/incident.yaml", "-o", wav), 120_000);

test("names the cause of the incident, and says that the curve was not supervised", () => {
  const { status, stdout, stderr } = incident();
  expect(status).toBe(0);
  expect(stdout.match(/^Emergency brake.*/gm)).toEqual([
    expect.stringMatching(/at 28\.\d+ s\. (?=.*right rail).*Code 180 was lost at .*78 km\/h.*bell began at/),
  ]);
  expect(stderr).toContain("curve was not supervised");
});

test("supervises the curve with the example profile", () => {
  const output = join(folder, "out.json");
  expect(incident("--profile", "signals/incident.profile.yaml", "--format", "json", "-o", output).stderr).toBe("");
  const result = JSON.parse(readFileSync(output, "utf8"));
  expect(result).toMatchObject({ formatVersion: 1, curveSupervised: true });
  // The weak section begins at 24 s. At 10 m/s, a curve of 0.7 m/s² is met 48.6 m after the beacon at 66 s.
  expect(result.events.filter(({ cause }) => cause)).toMatchObject([
    { cause: "no-braking", timeS: expect.closeTo(28.6, 0) },
    { cause: "braking-curve", timeS: expect.closeTo(70.86, 1) },
  ]);
});

test("--offset moves the log", () => {
  const { events } = JSON.parse(incident("--offset", "-1", "--format", "json").stdout);
  expect(events.find(({ type }) => type === "driver-brake-on").timeS).toBe(10.43);
});

test("compares with the recorder, by the clock and the kilometre, from a stated state", () => {
  const flags = "--to 23 --state constant --clock 14:32:00 --offset 0 --start-km 40 --format json".split(" ");
  const { start, events, differences } = JSON.parse(
    incident("--train", "signals/incident.recorder.csv", ...flags).stdout,
  );
  expect([start.assumed, events[0].clockS, events[0].km]).toEqual([false, 52320, 40]);
  expect(differences).toMatchObject([
    { startS: 4, endS: 6, startKm: expect.closeTo(40.111, 2), text: expect.stringContaining("points to the unit") },
  ]);
});

test("--faults gives the unit a scenario's faults", () => {
  const [scenario, link] = ["signals/incident-link.yaml", join(folder, "link")];
  atbeg("generate", scenario, "-o", `${link}.wav`);
  const { stdout } = atbeg(
    "supervise",
    `${link}.wav`,
    "--train",
    `${link}.log.csv`,
    "--faults",
    scenario,
    "--set",
    "link.repeatS=off",
  );
  expect(stdout).toMatch(/too permissive for 9\.\d+ s.*: CAT3\.\n$/);
});

test.each([
  [["--faults", "signals/incident.yaml"], /states no faults/],
  [["--offset", "500"], /does not overlap the recording/],
  [["-o", wav], /is an input/],
  [["--train", "none.csv"], /cannot read none.csv/],
  [["--set", "atbvv.at30mHz=1445"], /decelerationMps2 needs a value/],
])("refuses %j", (words, message) => {
  expect(incident(...words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
