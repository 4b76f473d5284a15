// The report for people, apart from its layout.
import { HAZARD_ABOVE_KMH, HAZARD_AFTER_S } from "../../supervision/hazard.js";
import type { BudgetReport, FamilyReport, Report } from "../campaign.js";
import { boundOf, marginText, singleChannelOf, violationsOf } from "./sentences.js";

export type Part =
  { heading: string } | { text: string } | { items: string[] } | { rows: string[][]; figures: number[] };

const LISTED_PER_FAMILY = 3;

const LONG = `more than ${HAZARD_AFTER_S} s`;
/** STMA-10870 to STMA-10874. */
const CATEGORIES = [
  `CAT1: supervision and cab signal are too high for ${LONG}, and by more than ${HAZARD_ABOVE_KMH} km/h`,
  "CAT2: the same by less or for less time, or any other code that may not show",
  `CAT3: supervision alone is too permissive, for ${LONG}`,
  "CAT4: the same for less time, or an ATBVv brake is missed",
  `CAT5: the cab signal alone is too high, for ${LONG}`,
];

function section(heading: string, wanted: { length: number }, ...parts: Part[]): Part[] {
  return wanted.length > 0 ? [{ heading }, ...parts] : [];
}

export function marginNote({ bench }: Report): Part {
  const naive = '"Naive" counts the trials in which a left-minus-right decoder gave a false code.';
  return {
    text: bench
      ? `${naive} A decoder's output shows no margin, except to the minimum decoding time.`
      : `${naive} The nearest margin is how close a trial came to a violation, as a share of the limit named. ` +
        '"None" means that the decoder never considered a false code in both rails.',
  };
}

/** What comes between the verdict and the families. */
export function findings(report: Report): Part[] {
  const { counterexamples, departures = [], bench } = report;
  const singleChannel = singleChannelOf(report);
  const listed = report.families.flatMap((family) =>
    counterexamples.filter((it) => it.family === family.name).slice(0, LISTED_PER_FAMILY),
  );
  const at = (fromS?: number): string => (bench ? `, in the trial that starts at ${fromS} s` : "");
  const more = counterexamples.length - listed.length;
  return [
    ...section("One faulty channel", singleChannel, { text: singleChannel }),
    ...section(bench ? "Violations" : "Violations, each in its simplest form", counterexamples, {
      items: [
        ...listed.map(({ name, category, text, fromS }) => `${name} (${category})${at(fromS)}: ${text}`),
        ...(more > 0 ? [`and ${more} more, which are saved too`] : []),
      ],
    }),
    ...section(
      "Beyond this project's own limits",
      departures,
      {
        text:
          "These trials keep to the law and the 0.8 s rule, and do not count toward the verdict. They miss this " +
          "project's deadline, longest hold or phase limits, or do not report code 270.",
      },
      { items: departures.map((it) => `${it.family}: ${it.trials}. The first${at(it.fromS)}: ${it.text}`) },
    ),
  ];
}

export function familyTable({ families }: Report): Part {
  return {
    rows: [
      ["family", "requirement", "trials", "hours", "unsafe", "missed", "naive", "nearest", "margin"],
      ...families.map((it) => [
        ...leadingCells(it),
        ...[it.unsafe, it.missed, it.naiveUnsafe].map(String),
        marginText(it),
        it.worstMargin?.name ?? "",
      ]),
    ],
    figures: [2, 3, 4, 5, 6, 7],
  };
}

function leadingCells({ name, requirement, trials, simulatedHours }: FamilyReport): string[] {
  return [name, requirement, `${trials}`, simulatedHours.toFixed(2)];
}

/** What comes after the families. */
export function limits(report: Report): Part[] {
  const { times, residualRisks, notRun, budgets } = report;
  const tolerated = [...report.families, ...residualRisks].filter((it) => Object.keys(it.tolerated).length > 0);
  const reasons = [...new Set(notRun.map(({ reason }) => reason))];
  const namesFor = (reason: string): string[] => notRun.filter((it) => it.reason === reason).map(({ name }) => name);
  return [
    { heading: "Tolerable rates" },
    { text: boundOf(report) },
    {
      rows: [
        ["fault", "", "D4.2 item", "tolerable/h", "this run/h"],
        ...budgets.map((it) => [it.fault, it.about, it.source, it.tolerablePerHour.toExponential(), supported(it)]),
      ],
      figures: [3, 4],
    },
    {
      text:
        "D4.2, the STM ATB safety requirements, limits how often each fault may occur, which depends on hardware. " +
        "This run's figure is the 95 % bound on hazards in an hour of random trials with that fault. " +
        'Trials that are not drawn at random give no bound. "Residual" marks a fault that stays open under the ' +
        "conditions of the residual risks.",
    },
    ...section(
      "Residual risks",
      residualRisks,
      { text: "The design cannot stop these. They are run to show that, and do not count toward the verdict." },
      {
        rows: [
          ["family", "requirement", "trials", "hours", "violations"],
          ...residualRisks.map((it) => [...leadingCells(it), violationsOf([it]) || "none"]),
        ],
        figures: [2, 3],
      },
      { items: residualRisks.map(({ name, about, conditions }) => `${name}: ${about}. ${conditions}`) },
    ),
    ...section(
      "Tolerated delays",
      tolerated,
      { text: "These faults delayed the brake or the cab signal, by no more than the requirements allow for." },
      {
        items: tolerated.map(({ name, trials, tolerated }) => {
          const counts = Object.entries(tolerated).map(([category, count]) => `${count} ${category}`);
          return `${name}: ${counts.join(", ")}, in ${trials} trials`;
        }),
      },
    ),
    ...section("Hazard categories", [...report.counterexamples, ...residualRisks, ...tolerated], { items: CATEGORIES }),
    ...section("Measured times", times, {
      rows: [
        ["case", "shortest", "longest"],
        ...times.map(({ name, shortestS, longestS }) => [
          name,
          `${shortestS.toFixed(2)} s`,
          `${longestS.toFixed(2)} s`,
        ]),
      ],
      figures: [1, 2],
    }),
    ...section("Not run", notRun, { items: reasons.map((reason) => `${namesFor(reason).join(", ")}: ${reason}`) }),
  ];
}

function supported({ trials, unsafe, boundPerHour, residualRisks }: BudgetReport): string {
  const result = unsafe > 0 ? "failed" : boundPerHour === null ? "no bound" : `< ${boundPerHour}`;
  return [trials > 0 && result, residualRisks.length > 0 && "residual"].filter(Boolean).join(", ") || "not run";
}
