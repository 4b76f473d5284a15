// What all of atbeg's pages share: markup in which users' text stays text, and one look.
import { printable } from "./text.js";

/** Text that is markup already. Only `html` makes it. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

/** False, null and undefined give nothing, so that a part can hang on a condition. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** Users' text, fit for an element or a quoted attribute of HTML or XML. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"'\ufffe\uffff]/g, (char) => ENTITIES[char] ?? "\ufffd");
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** A template for HTML and inline SVG. Every value is escaped, unless it came from this template too. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, at) => part + markupOf(values[at])).join(""));
}

function markupOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  return content || content === 0 ? escapeMarkup(String(content)) : "";
}

export const BASE_STYLE = `
:root {
  --ink: #1c2430; --soft: #566173; --line: #d9dee6; --paper: #f3f5f8; --accent: #0b5fa5; --navy: #123f73;
  --alarm: #a34100; --caution: #e69f00; --caution-paper: #fff7e0;
  color-scheme: light; color: var(--ink); background: var(--paper);
  font: 13px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; print-color-adjust: exact;
}
* { box-sizing: border-box; margin: 0; }
small { display: block; font-size: 12px; color: var(--soft); }
footer { font-size: 12px; color: var(--soft); }
summary { padding: 3px 0; cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.card { background: #fff; border: 1px solid var(--line); border-radius: 8px; }
.brand { padding: 3px 9px; font-size: 16px; font-weight: 700; color: #fff; background: var(--navy); border-radius: 6px; }
.swatch { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px; }
@media print { :root { background: none; } }
`;

/** A whole page with no script, which loads nothing. `style` is the page's own CSS, and never holds users' text. */
export function staticPage({ title, style, body }: { title: string; style: string; body: Markup }): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(BASE_STYLE + style)}</style>
</head>
<body>
${body}
</body>
</html>
`.text;
}
