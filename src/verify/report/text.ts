import { printable, table, wrapped } from "../../common/text.js";
import type { Report } from "../campaign.js";
import { familyTable, findings, limits, marginNote, type Part } from "./parts.js";
import { factsOf, verdictOf } from "./sentences.js";

const TEXT_WIDTH = 100;

export function formatText(report: Report): string {
  const render = (part: Part): string => {
    if ("heading" in part) return `${part.heading}\n${"-".repeat(part.heading.length)}`;
    if ("text" in part) return wrap(part.text, "");
    if ("items" in part) return part.items.map((item) => wrap(`- ${item}`, "  ")).join("\n");
    return table(part.rows, part.figures);
  };
  return `${partsOf(report).map(render).join("\n\n")}\n`;
}

export function formatMarkdown(report: Report): string {
  const plain = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&~$]/g, "\\$&");
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const render = (part: Part): string => {
    if ("heading" in part) return `## ${part.heading}`;
    if ("text" in part) return plain(part.text);
    if ("items" in part) return part.items.map((item) => `- ${plain(item)}`).join("\n");
    const [head, ...body] = part.rows.map((cells) => cells.map(plain));
    return [head, head.map((_, at) => (part.figures.includes(at) ? "--:" : "---")), ...body].map(row).join("\n");
  };
  const about = { items: report.families.map(({ name, about }) => `${name}: ${about}.`) };
  const parts = [...partsOf(report), { heading: "What each family does" }, about];
  return `# atbeg safety campaign\n\n${parts.map(render).join("\n\n")}\n`;
}

function wrap(text: string, indent: string): string {
  return wrapped(printable(text), TEXT_WIDTH, indent).join("\n");
}

function partsOf(report: Report): Part[] {
  return [
    { text: verdictOf(report) },
    { items: factsOf(report).map(([name, value]) => `${name}: ${value}`) },
    ...findings(report),
    { heading: "Families" },
    familyTable(report),
    marginNote(report),
    ...limits(report),
  ];
}
