// A rail can reach only its own channel: it has no import that leads elsewhere, and no state that two rails share.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, it } from "vitest";

const read = (file) => readFileSync(`assembly/${file}`, "utf8");
const filesIn = (folder) => readdirSync(`assembly/${folder}`).map((name) => `${folder}/${name}`);
const withoutComments = (source) => source.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "");

const WITHIN_REACH = [...filesIn("rail"), ...filesIn("dsp"), "settings.ts"];

/** The files that a source takes anything from, by `import` or by `export`. */
function importsOf(file, source) {
  const paths = [...withoutComments(source).matchAll(/\b(?:from|import)\s*["']([^"']+)["']/g)];
  return paths.map(([, path]) => `${posix.join(posix.dirname(file), path)}.ts`);
}

/** Lines that make state outside an instance. A constant has to be of a type that cannot be written to. */
function sharedState(source) {
  const isConstant = (line) => /\bconst \w+: (?:[iuf](?:8|16|32|64)|bool|string) = /.test(line);
  const isShared = (line) =>
    /^(?:@\w+ )*(?:export )?(?:let|var|const|namespace|declare)\b/.test(line)
      ? !isConstant(line)
      : /\bstatic\s+(?:readonly\s+)?\w+\s*[:=;!]|\bmemory\.data\b|\b__(?:heap_base|data_end)\b/.test(line);
  return withoutComments(source).split("\n").filter(isShared);
}

describe("what a rail can reach", () => {
  it.each([
    ["rail", /^(rail\/|dsp\/|settings\.ts$)/],
    ["dsp", /^(dsp\/|settings\.ts$)/],
  ])("%s/ imports only %s", (folder, allowed) => {
    const imports = filesIn(folder).flatMap((file) => importsOf(file, read(file)).map((path) => ({ file, path })));
    expect(imports.length).toBeGreaterThan(3);
    expect(imports.filter(({ path }) => !allowed.test(path))).toEqual([]);
  });

  it("takes from the host only the figures of the profile", () => {
    expect(importsOf("settings.ts", read("settings.ts"))).toEqual(["host.ts"]);
    expect(read("settings.ts")).toContain('import { lookUp } from "./host";');
  });

  it("has no state outside its own instances", () => {
    expect(WITHIN_REACH.flatMap((file) => sharedState(read(file)).map((line) => `${file}: ${line}`))).toEqual([]);
  });
});

describe("these checks", () => {
  it("see each way to import", () => {
    const source = 'import {\n  Vote,\n} from "../vote/vote";\nexport * from "./../host";\nimport "../decoder";';
    expect(importsOf("rail/rail.ts", source)).toEqual(["vote/vote.ts", "host.ts", "decoder.ts"]);
  });

  it.each([
    "let last: f64 = 0;",
    "export var last = 0;",
    "@lazy const SCRATCH: Phasor = new Phasor();",
    "const TABLE: StaticArray<f64> = [0, 0];",
    "const AT: usize = memory.data(8);",
    "declare function other(): f64;",
    "  private static last: f64 = 0;",
    "  static readonly scratch = new Phasor();",
  ])("see the shared state in %s", (line) => {
    expect(sharedState(`export const HOP: i32 = 2;\n${line}\n  let local = 0;`)).toEqual([line]);
  });
});
