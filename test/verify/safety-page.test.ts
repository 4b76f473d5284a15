import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FAMILIES } from "../../src/verify/catalogue.js";

/** The rows of the table under a heading of docs/safety.md, as cells. */
function rowsUnder(heading) {
  const [section] = readFileSync("docs/safety.md", "utf8").split(`\n## ${heading}\n`)[1].split("\n## ");
  const lines = section.split("\n").filter((line) => line.startsWith("|"));
  return lines.slice(2).map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}

/** The file's text and the name, for each entry of a cell: a path in backticks, then a name or a quoted title. */
function references(cell) {
  return cell.split("<br>").map((entry) => {
    const [, path, name] = /^`(.+?)` [`"](.+)[`"]$/.exec(entry);
    return { path, name, text: readFileSync(path, "utf8") };
  });
}

const requirements = rowsUnder("Requirements");

describe.each(requirements)("%s: %s", (_source, _requirement, code, tests) => {
  it("names code that exists", () => {
    for (const { path, name, text } of references(code)) expect(text.split(/\W+/), path).toContain(name);
  });

  it("names tests that exist and run", () => {
    for (const { path, name, text } of references(tests)) {
      expect(text.includes(`"${name}",`), `${path} has no test "${name}"`).toBe(true);
      expect(text, path).not.toMatch(/\.(skip|todo|only)\b/);
    }
  });
});

it.each([
  ["requirement", requirements, false],
  ["residual risk", rowsUnder("Residual risks"), true],
])("lists each family once, under its %s", (_, rows, isResidual) => {
  const listed = rows.flatMap((row) => [...row.at(-1).matchAll(/`(.+?)`/g)].map(([, name]) => `${row[0]} ${name}`));
  const families = FAMILIES.filter(({ residual }) => Boolean(residual) === isResidual);
  expect(listed.sort()).toEqual(families.map(({ requirement, name }) => `${requirement} ${name}`).sort());
});
