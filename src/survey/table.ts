// The table that lists a survey's runs.
import { InputError } from "../common/errors.js";
import { quoted } from "../common/text.js";
import { splitCells } from "../recording/table/cells.js";

/** One run. Its paths are as written: they count from the table's folder. */
export interface Row {
  recording: string;
  /** Empty for a scenario that carries its own. */
  log: string;
  train: string;
  track: string;
  scaleA?: number;
  /** These mean what the flags of `decode` do. */
  clock?: string;
  offsetS?: number;
  startKm?: number;
  fallingKm?: boolean;
}

const REQUIRED = ["recording", "log", "train"];
const OPTIONAL = ["track", "scale", "clock", "offset", "start-km", "falling-km"];
const FORM = `a survey's table has the columns ${REQUIRED.join(", ")}, and may have ${OPTIONAL.join(", ")}`;

export function parseRunTable(text: string): { rows: Row[]; warnings: string[] } {
  const lines = text
    .split(/\r\n?|\n/)
    .map((content, at) => ({ content, number: at + 1 }))
    .filter(({ content }) => /[^\s,;]/.test(content) && !content.startsWith("#"));
  // A title, or a spreadsheet's "sep=;", may stand above the headings.
  const headAt = lines.findIndex(({ content }) => /(^|[\t;,])[\s"]*recording[\s"]*([\t;,]|$)/i.test(content));
  const [head, ...body] = lines.slice(Math.max(0, headAt));
  if (!head) throw new InputError(`it is empty; ${FORM}`);
  const separator = /[\t;,]/.exec(head.content)?.[0] ?? ",";
  const headings = splitCells(head.content, separator).map((cell) => cell.toLowerCase());
  const missing = REQUIRED.find((name) => !headings.includes(name));
  if (missing) throw new InputError(`it has no "${missing}" column; ${FORM}`);
  const known = [...REQUIRED, ...OPTIONAL];
  const twice = known.find((name) => headings.indexOf(name) !== headings.lastIndexOf(name));
  if (twice) throw new InputError(`it has two "${twice}" columns; rename one`);
  if (body.length === 0) throw new InputError("it lists no runs; add a row for each recording");

  const lineOf = new Map<string, number>();
  const spellings = new Map<string, string>();
  const rows = body.map(({ content, number }): Row => {
    const refuse = (complaint: string): never => {
      throw new InputError(`line ${number}: ${complaint}`);
    };
    if (content.includes("\ufffd")) refuse("it is not UTF-8; save the table as CSV UTF-8");
    if (content.split('"').length % 2 === 0) refuse("a quote is not closed; keep each run on one line");
    const cells = splitCells(content, separator);
    if (cells.slice(headings.length).some(Boolean))
      refuse(`it has more cells than there are headings; put quotes around a cell that holds ${quoted(separator)}`);
    const cell = (name: string): string => cells[headings.indexOf(name)] ?? "";
    const needed = (name: string): string => cell(name) || refuse(`its "${name}" is empty; fill it in`);
    const figure = (name: string, above: number, what: string): number | undefined => {
      if (cell(name) === "") return undefined;
      const value = Number(cell(name).replace(",", "."));
      return value > above && value < Infinity ? value : refuse(`"${name}" must be ${what}, not ${quoted(cell(name))}`);
    };
    // One train under two names would pass for two trains that agree.
    for (const column of ["train", "track"]) {
      const key = `${column} ${cell(column).normalize("NFKC").toLowerCase().replace(/\s+/g, " ")}`;
      const earlier = spellings.get(key) ?? cell(column);
      if (earlier !== cell(column))
        refuse(`${column} ${quoted(cell(column))} is ${quoted(earlier)} above; spell it one way`);
      spellings.set(key, earlier);
    }
    const recording = needed("recording");
    const falling = cell("falling-km");
    if (!/^(1|yes|true|0|no|false|)$/i.test(falling)) refuse(`"falling-km" must be yes or no, not ${quoted(falling)}`);
    // A run that is listed twice would confirm its own faults.
    const name = recording.replace(/^(\.\/)+/, "");
    if (lineOf.has(name)) refuse(`${quoted(recording)} is on line ${lineOf.get(name)} already; list each run once`);
    lineOf.set(name, number);
    return {
      recording,
      log: cell("log"),
      train: needed("train"),
      track: cell("track"),
      scaleA: figure("scale", 0, "amperes above 0"),
      clock: cell("clock") || undefined,
      offsetS: figure("offset", -Infinity, "seconds"),
      startKm: figure("start-km", -Infinity, "a kilometre"),
      fallingKm: /^(1|yes|true)$/i.test(falling) || undefined,
    };
  });
  // A misspelt "track" would have different tracks compared without a word.
  const unused = headings.filter((name) => name !== "" && !known.includes(name)).map(quoted);
  return {
    rows,
    warnings: unused.length > 0 ? [`these columns are not known, and not used: ${unused.join(", ")}`] : [],
  };
}
