import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { VERSION } from "../../src/common/version.js";

test("the version in the output is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});
