export interface Unit {
  /** As the file writes it; empty where there is none. */
  writtenUnit: string;
  /** "s", "V", "A" or "Hz"; any other unit stays as written. */
  unit: string;
  /** What turns the written unit into that one. */
  factor: number;
}

const BASES: [unit: string, spellings: string][] = [
  ["s", "s|secs?|seconds?|seconden?|sekunden?"],
  ["V", "v|volts?|vdc|vac"],
  ["A", "a|amps?|amp[eè]res?"],
  ["Hz", "hz|hertz|sa?/s(?:ec)?|sps|samples/s(?:ec|econd)?"],
];
const PREFIXES: [spellings: string, factor: number][] = [
  ["", 1],
  ["k|kilo", 1e3],
  ["m|milli", 1e-3],
  // A micro sign that went through the wrong code page comes out as "Âµ", "?" or a replacement character.
  ["u|â?[µμ]|micro|[?\ufffd]", 1e-6],
  ["n|nano", 1e-9],
];
const KNOWN: [pattern: RegExp, unit: string, factor: number][] = [
  [/^M(Hz|Sa?\/s)$/i, "Hz", 1e6],
  [/^(min|minutes?|minuten)$/i, "s", 60],
  ...BASES.flatMap(([unit, base]) =>
    PREFIXES.map(([prefix, factor]): [RegExp, string, number] => [
      new RegExp(`^(${prefix})(${base})$`, "i"),
      unit,
      factor,
    ]),
  ),
];

export const NO_UNIT: Unit = { writtenUnit: "", unit: "", factor: 1 };

/** A unit of time, voltage, current or frequency, with or without brackets. */
export function knownUnit(text: string): Unit | undefined {
  const writtenUnit = unbracketed(text);
  const known = KNOWN.find(([pattern]) => pattern.test(writtenUnit));
  return known && { writtenUnit, unit: known[1], factor: known[2] };
}

export function anyUnit(text: string): Unit {
  return knownUnit(text) ?? { writtenUnit: unbracketed(text), unit: unbracketed(text), factor: 1 };
}

function unbracketed(text: string): string {
  return plainBrackets(text)
    .replace(/^[[(](.*)[\])]$/, "$1")
    .trim();
}

/** Japanese instruments write wide ones. */
function plainBrackets(text: string): string {
  return text.replace(/[（）［］]/g, (bracket) => bracket.normalize("NFKC"));
}

/** Splits "Left (mV)", "left_mV", "Left in mV", "t/s" or "timeMs" into a name and a unit. */
export function splitHeading(heading: string, all: readonly string[]): Unit & { name: string } {
  if (/^[muµμn]s$/i.test(heading)) return { name: heading, ...anyUnit(heading) };
  const bracketed = /^(.*?)[\s_]*[[(]([^[\]()]*)[\])]$/.exec(plainBrackets(heading));
  const suffixed = /^(.+?)(?: in |[\s_/,-]+|(?<=[a-z]{2})(?=[A-Z]))([^\s_/,-]+)$/.exec(
    heading.replace(/\b([mk]) (?=[va]$)/i, "$1"),
  );
  const [, name, unit] = bracketed ?? suffixed ?? [];
  // "Channel A" beside "Channel B" is a name, not a current; "speed m/s" is not a time.
  const lettered =
    /^a$/i.test(unit) &&
    (/^(ch|chan|channel|kanaal|input)$/i.test(name) ||
      all.some((other) => other.startsWith(name) && /^[\W_]*[b-h]\W?$/i.test(other.slice(name.length))));
  const usable = name !== undefined && !lettered && (bracketed || (knownUnit(unit) && !/[\s_]k?m$/.test(name)));
  return usable ? { name, ...anyUnit(unit) } : { name: heading, ...NO_UNIT };
}
