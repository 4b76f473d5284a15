import { expect, test } from "vitest";
import { sourceOf } from "../../src/recording/source.js";
import { sortCoilFiles } from "../../src/report/coil-files.js";

async function sort(names, rawChannels) {
  const sources = names.split(" ").map((name) => sourceOf(new Uint8Array(400), name));
  const { parts, right } = await sortCoilFiles(sources, { raw: "s16le", rateHz: 1000, rawChannels });
  return [parts, right].map((files) => files?.map(({ name }) => name).join(" "));
}

test.each([
  ["a b c", 2, ["a b c", undefined]],
  ["left right", 2, ["left right", undefined]],
  ["ch10 ch9", 1, ["ch9", "ch10"]],
  ["a-right b-left", 1, ["b-left", "a-right"]],
  ["run1_L run1_R run2_L run2_R", 1, ["run1_L run2_L", "run1_R run2_R"]],
])("%j with %s channels each", async (names, channels, expected) => {
  expect(await sort(names, channels)).toEqual(expected);
});

test.each(["a b c", "left right other"])("single channels in %j are refused, and none is dropped", async (names) => {
  await expect(sort(names, 1)).rejects.toThrow("their names do not say which coil");
});
