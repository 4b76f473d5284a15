import { escapeMarkup as xml } from "../../common/html.js";
import { isPartial, type Report } from "../campaign.js";
import { boundOf, factsOf, violationsOf } from "./sentences.js";

interface TestCase {
  name: string;
  output?: string;
  failure?: string;
  skipped?: string;
}

/** One test case for each family. A residual risk is a skipped case, so that it stays in view and breaks no build. */
export function formatJunit(report: Report): string {
  const cases: TestCase[] = [
    ...report.families.map((it) => {
      const { name, requirement, about, trials, simulatedHours, worstMargin } = it;
      const examples = report.counterexamples.filter(({ family }) => family === name);
      const counts = violationsOf([it]);
      const margin = worstMargin ? `${worstMargin.share} (${worstMargin.name})` : "none";
      return {
        name: `${name} (${requirement})`,
        output: `${about}. ${trials} trials, ${simulatedHours} hours, worst margin ${margin}.`,
        failure: counts && [counts, ...examples.map(({ name, text }) => `${name}: ${text}`)].join("; "),
      };
    }),
    {
      name: "the naive decoder is caught",
      ...(!report.naiveCaught &&
        (isPartial(report) || report.stoppedEarly ? { skipped: "some families only" } : { failure: "it was not" })),
    },
    ...report.residualRisks.map(({ name, requirement, about, conditions, unsafe, missed, trials }) => ({
      name: `${name} (${requirement})`,
      skipped: `Residual risk, ${unsafe} unsafe and ${missed} missed in ${trials} trials: ${about}. ${conditions}`,
    })),
    ...(report.departures ?? []).map(({ family, trials, fromS, text }) => ({
      name: `${family} (this project's own limits)`,
      skipped: `Broken in ${trials} trials. The first, from ${fromS} s: ${text}`,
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
