import { printable } from "../common/text.js";
import type { Report } from "./campaign.js";
import { boundOf, factsOf } from "./format.js";

interface TestCase {
  name: string;
  output?: string;
  failure?: string;
  skipped?: string;
}

/** One test case for each family. A residual risk is a skipped case, so that it stays in view and breaks no build. */
export function formatJunit(report: Report): string {
  const cases: TestCase[] = [
    ...report.families.map(({ name, requirement, about, trials, simulatedHours, worstMargin, cat1, cat2, missed }) => {
      const examples = report.counterexamples.filter(({ family }) => family === name);
      const counts = `${cat1} CAT1, ${cat2} CAT2, ${missed} missed`;
      const margin = worstMargin ? `${worstMargin.share} (${worstMargin.name})` : "none";
      return {
        name: `${name} (${requirement})`,
        output: `${about}. ${trials} trials, ${simulatedHours} hours, worst margin ${margin}.`,
        failure: cat1 + cat2 + missed ? [counts, ...examples.map((it) => `${it.name}: ${it.text}`)].join("; ") : "",
      };
    }),
    {
      name: "the naive decoder is caught",
      ...(!report.naiveCaught && (report.only ? { skipped: "some families only" } : { failure: "it was not" })),
    },
    ...report.residualRisks.map(({ name, requirement, about, conditions, unsafe, missed, trials }) => ({
      name: `${name} (${requirement})`,
      skipped: `Residual risk, ${unsafe} unsafe and ${missed} missed in ${trials} trials: ${about}. ${conditions}`,
    })),
    ...report.notRun.map(({ name, reason }) => ({ name, skipped: reason })),
  ];
  const count = (key: keyof TestCase): number => cases.filter((it) => it[key]).length;
  const totals = `name="atbeg verify" tests="${cases.length}" failures="${count("failure")}" errors="0"`;
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals} skipped="${count("skipped")}">`,
    "    <properties>",
    ...factsOf(report).map(([name, value]) => `      <property name="${name}" value="${xml(value)}"/>`),
    "    </properties>",
    ...cases.flatMap(({ name, output, failure, skipped }) => [
      `    <testcase classname="atbeg.verify" name="${xml(name)}">`,
      failure && `      <failure message="${xml(failure)}"/>`,
      skipped && `      <skipped message="${xml(skipped)}"/>`,
      output && `      <system-out>${xml(output)}</system-out>`,
      "    </testcase>",
    ]),
    `    <system-out>${xml(boundOf(report))}</system-out>`,
    "  </testsuite>",
    "</testsuites>",
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

function xml(text: string): string {
  return printable(text).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}
