import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeFile, superviseFile } from "../../src/node.js";
import { atbeg, CLI, scratchFolder } from "../command.js";
import { logOf, part, stamp, text } from "./runs.js";

const START = "2026-03-02T14:31:20";
const folder = scratchFolder();

async function saved(source) {
  for await (const bytes of source.blocks(0)) writeFileSync(join(folder, source.name), bytes);
  return join(folder, source.name);
}

const parts = await Promise.all([40, 0, 20].map((t) => saved(part(`REC_${t}.wav`, t, t + 20, stamp(START, t)))));
const train = await saved(logOf("time,speed,km", (t) => [stamp(START, t), 120, 40 + t / 30]));

test("the command and the library make the same run of a logger's folder", async () => {
  const flags = ["--train", train, "--at-km", "41,5", "--around", "10", "--scale", "50,55", "--format", "json"];
  const printed = JSON.parse(atbeg("decode", "--join", folder, ...flags).stdout);
  expect(printed).toEqual(await decodeFile(parts, { train, atKm: 41.5, aroundS: 10, scaleA: 50, rightScaleA: 55 }));
  expect([printed.segments[0].startKm, printed.segments.at(-1).endKm]).toEqual([41.1667, 41.8333]);
});

test("the library supervises a run, and says where it braked", async () => {
  const { supervision } = await superviseFile(parts, { train });
  const brake = supervision.events.find(({ type }) => type === "emergency-brake");
  expect(brake.timeS - 45).toBeGreaterThan(4);
  expect(brake.timeS - 45).toBeLessThanOrEqual(4.8);
  expect(brake).toMatchObject({
    km: expect.closeTo(40 + brake.timeS / 30, 3),
    clockS: expect.closeTo(52280 + brake.timeS),
  });
});

test("files that are not said to be one run, or that come twice, are refused", async () => {
  expect(atbeg("decode", ...parts, "--train", train)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("add --join"),
  });
  await expect(decodeFile([parts[0], parts[0]])).rejects.toThrow(/named twice/);
});

test("a failing expectation is the verdict, also when the reader of a live decode has left", async () => {
  const labels = await saved(text("wrong.labels.txt", "5\t15\tcode 96\n"));
  const words = [process.execPath, CLI, "decode", parts[1], "--format", "jsonl", "--expect", labels];
  expect(spawnSync("bash", ["-o", "pipefail", "-c", '"$@" | true', "bash", ...words]).status).toBe(1);
});
