import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(path, "utf8");
const [modelled, leftOut] = read("docs/law.md")
  .split(/^## /m)
  .slice(1, 3)
  .map((section) =>
    [...section.matchAll(/^\| ([\d.]+) +\|.*\|(.*)\|$/gm)].map(([, clause, last]) => ({ clause, last })),
  );

test("the page has each numbered clause of the chapter once", () => {
  const counts = { 1: 3, 2: 3, 3: 5, 4: 7, 5: 4, 6: 5, 7: 4, 8: 6, 4.7: 8 };
  const clauses = Object.entries(counts).flatMap(([group, count]) =>
    Array.from({ length: count }, (_, at) => `${group}.${at + 1}`),
  );
  expect([...modelled, ...leftOut].map(({ clause }) => clause).sort()).toEqual(clauses.sort());
});

test("each modelled clause has its code and a test", () => {
  const titles = read("test/supervision/machine.test.ts").matchAll(/test\("([\d., ]+):/g);
  const tested = [...titles].flatMap(([, clauses]) => clauses.split(", "));
  for (const { clause, last } of modelled) {
    const [file, name] = last.match(/[\w.]+/g);
    expect(read(`src/supervision/${file}`), clause).toContain(name === "TRANSITIONS" ? `"${clause}": exit(` : name);
    expect(tested).toContain(clause);
  }
});
