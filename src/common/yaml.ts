import { Composer, CST, type Document, type ErrorCode, isScalar, Lexer, Parser, visit } from "yaml";
import { InputError } from "./errors.js";
import { quoted } from "./text.js";

const MAX_DEPTH = 32;
const MAX_KEYS = 1000;

const UNEXPECTED = 'should read "key: value" or "- item"';
const UNCLOSED = 'lacks a closing bracket or quote, a comma, or the ":" after a key';
const MISALIGNED = 'is not lined up with the lines around it, or a "key: value" near it lacks its ": "';
/** The library's messages speak of implicit keys and flow collections. */
const MISTAKES: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: "has a backslash between double quotes; use single quotes",
  BAD_INDENT: "is not lined up with the lines around it, or a bracket before it is not closed",
  BAD_SCALAR_START: "has a value that starts with a special character; put it in quotes",
  BLOCK_AS_IMPLICIT_KEY: 'is not lined up with the next line, or has a second ": "; put such text in quotes',
  BLOCK_IN_FLOW: UNCLOSED,
  MISSING_CHAR: UNCLOSED,
  MULTILINE_IMPLICIT_KEY: MISALIGNED,
  TAB_AS_INDENT: "is indented with a tab; use spaces",
  TAG_RESOLVE_FAILED: 'has a tag that starts with "!"; write the plain value',
};

type Refuse = (offset: number, cause: string) => never;

/** YAML or JSON as plain data, with any line ends and the no-break spaces of pasted text. More than `maxValues` keys and values are refused. */
export function parseYaml(written: string, maxValues = Infinity): unknown {
  const text = written.replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n").replaceAll("\u00a0", " ");
  const refuse: Refuse = (offset, cause) => {
    const number = text.trimEnd().slice(0, offset).split("\n").length;
    throw new InputError(`line ${number}: ${quoted(text.split("\n", number)[number - 1].trim())} ${cause}`);
  };
  let first: Parameters<Refuse> | undefined;
  const onError = (
    at: number | number[] | { offset: number },
    code: ErrorCode,
    _?: string,
    isWarning?: boolean,
  ): void => {
    if (isWarning && code !== "TAG_RESOLVE_FAILED") return;
    const offset = typeof at === "number" ? at : Array.isArray(at) ? at[0] : at.offset;
    // The library catches what is thrown here, and reports that too.
    first ??= [offset, `is not valid YAML: it ${MISTAKES[code] ?? UNEXPECTED}`];
    refuse(...first);
  };
  // By itself the library takes quadratic time to find repeated keys, and goes on after a mistake to collect all.
  const composer = new Composer({ uniqueKeys: false, resolveKnownTags: false, logLevel: "error" });
  Object.assign(composer, { onError });
  const [document, second] = composer.compose(tokensOf(text, maxValues, refuse), true, text.length);
  for (const { pos, code } of document.errors) onError(pos, code);
  if (second) refuse(second.range[0], "starts a second document; keep one in each file");
  checkKeys(document, refuse);
  return document.toJS();
}

/** The limits are checked as the text is read, so that a refusal comes at once. */
function* tokensOf(text: string, maxValues: number, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser();
  let values = 0;
  let isText = false;
  for (const word of new Lexer().lex(text)) {
    const { offset, stack } = parser;
    const type: string | null = isText ? null : CST.tokenType(word);
    isText = type === "scalar";
    // A few lines of aliases can fill the memory.
    if (type === "alias") refuse(offset, 'refers to another place with "*"; write the value out');
    if (/scalar|start|seq-item|anchor|tag|directive/.test(type ?? "")) values++;
    if (values > maxValues)
      refuse(offset, `is past the limit of ${maxValues} keys and values; is this the right file?`);
    for (const token of parser.next(word)) {
      if (token.type === "error") refuse(token.offset, `is not valid YAML: it ${UNEXPECTED}`);
      yield token;
    }
    if (stack.length > MAX_DEPTH + 2) refuse(offset, `is nested deeper than the limit of ${MAX_DEPTH} levels`);
    if (stack.some((it) => keyCount(it) > MAX_KEYS))
      refuse(offset, `is past the limit of ${MAX_KEYS} keys in one place`);
  }
  yield* parser.end();
}

function keyCount(token: CST.Token): number {
  const isMap = token.type === "block-map" || (token.type === "flow-collection" && token.start.source === "{");
  return isMap ? token.items.length : 0;
}

function checkKeys(document: Document, refuse: Refuse): void {
  visit(document, {
    Map(_, { items, range }): void {
      const seen = new Set<string>();
      for (const { key } of items) {
        if (!isScalar(key)) refuse(range?.[0] ?? 0, "has a key that is not a plain word");
        if (seen.has(String(key.value)))
          refuse(key.range?.[0] ?? 0, "is not valid YAML: it repeats a key; keep one of the two");
        seen.add(String(key.value));
      }
    },
  });
}
