import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import decodeTask from "../../src/node/decode-worker.js";
import { readExpectation } from "../../src/node/expectation.js";
import { readSmallText } from "../../src/node/files.js";
import { findRecordings, listRecordings } from "../../src/node/folders.js";
import { checkFolder, checkWritable, writeAtomically } from "../../src/node/writing.js";
import { scratchFolder } from "../command.js";

const root = scratchFolder();
const at = (name) => join(root, name);
function save(name, content = "", mode = 0o644) {
  mkdirSync(join(at(name), ".."), { recursive: true });
  writeFileSync(at(name), content, { mode });
  return at(name);
}

/** Root may read and write everything, so it steps down for the time of `work`. */
async function asUser(work) {
  if (process.geteuid() !== 0) return work();
  chmodSync(root, 0o755);
  process.seteuid(65534);
  return work().finally(() => process.seteuid(0));
}

describe.runIf(process.platform === "linux")("an output", () => {
  test.each([0o600, 0o664])("keeps mode %d", async (mode) => {
    chmodSync(save("private", "old"), mode);
    await writeAtomically(at("private"), "new", []);
    expect([readFileSync(at("private"), "utf8"), lstatSync(at("private")).mode & 0o777]).toEqual(["new", mode]);
  });

  test("does not replace a read-only file", async () => {
    await expect(writeAtomically(save("kept", "old", 0o444), "new", [])).rejects.toThrow(/read-only/);
    expect(readFileSync(at("kept"), "utf8")).toBe("old");
  });

  test("is refused beforehand in a folder that cannot be written", async () => {
    mkdirSync(at("locked"), { mode: 0o555 });
    await asUser(() => expect(checkWritable(at("locked/out"), [])).rejects.toThrow(/denied in its folder/));
    await expect(checkWritable(at("n".repeat(300)), [])).rejects.toThrow(/too long/);
    await expect(checkWritable(at("kept/out"), [])).rejects.toThrow(/not a folder/);
    await checkWritable(at("n".repeat(255)), []);
    await asUser(() => expect(checkFolder(at("locked/new/deep"))).rejects.toThrow(/permission denied/));
    await expect(checkFolder(at("kept"))).rejects.toThrow(/not a folder/);
    await checkFolder(at("new/deep"));
  });

  test("goes through a link, also to a file that is not there yet", async () => {
    symlinkSync("future", at("link"));
    await writeAtomically(at("link"), "new", []);
    expect([lstatSync(at("link")).isSymbolicLink(), readFileSync(at("future"), "utf8")]).toEqual([true, "new"]);
  });

  test("is left as it was by work that fails", async () => {
    function* parts() {
      yield "half";
      throw new Error("broken");
    }
    await expect(writeAtomically(save("one/out", "old"), parts(), [])).rejects.toThrow("broken");
    expect([readdirSync(at("one")), readFileSync(at("one/out"), "utf8")]).toEqual([["out"], "old"]);
  });
});

describe.runIf(process.platform === "linux")("a folder", () => {
  const rows = async (...names) =>
    (await findRecordings(names.map(at))).map(({ path, error }) => [relative(root, path), error?.split(": ")[1]]);

  test("gives a row to all that may be a recording, and to each file once", async () => {
    for (const name of ["LICENSE", "README.txt", "a.wav.77.part", ".hidden", "a.truth.json"]) save(`day/${name}`);
    for (const name of ["day/license_test.wav", "day/readme/b.wav", "day/z.wav", "elsewhere/c.wav"]) save(name);
    mkdirSync(at("day/closed"), { mode: 0 });
    const links = { gone: "nowhere.wav", up: "..", latest: "readme", more: "../elsewhere" };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, at(`day/${name}`));
    expect(await asUser(() => rows("day"))).toEqual([
      ["day/closed", "permission denied"],
      ["day/gone", "it is a link to nothing"],
      ["day/license_test.wav", undefined],
      ["day/more/c.wav", undefined],
      ["day/readme/b.wav", undefined],
      ["day/z.wav", undefined],
    ]);
    chmodSync(at("day/closed"), 0o755);
    await expect(listRecordings([at("day")])).rejects.toThrow(/link to nothing/);
  });

  test("that is empty is refused by itself, and is a row among others", async () => {
    mkdirSync(at("empty"));
    await expect(rows("empty")).rejects.toThrow(/holds no recordings/);
    expect(await rows("empty", "elsewhere")).toHaveLength(2);
  });

  test("may hold a name that is not UTF-8", async () => {
    mkdirSync(at("latin"));
    writeFileSync(Buffer.from(at("latin/caf\xe9.wav"), "latin1"), readFileSync("signals/demo.wav"));
    const [entry] = await findRecordings([at("latin")]);
    expect(await decodeTask({ ...entry, options: { toS: 1 } })).toMatchObject({
      input: { file: at("latin/caf\\udce9.wav") },
      durationS: 1,
    });
  });
});

test.each([
  ["UTF-8 with a mark", Buffer.from("\ufeff# note")],
  ["UTF-16", Buffer.from("\ufeff# note", "utf16le")],
  ["UTF-16 without a mark", Buffer.from("# note", "utf16le").swap16()],
])("text in %s is read", async (_, bytes) => {
  expect(await readSmallText(save("text", bytes), String)).toBe("# note");
});

test("an expectation may be larger than a profile", async () => {
  const windows = Array.from({ length: 30000 }, (_, startS) => ({ startS, endS: startS + 1, allowed: [120] }));
  const path = save("long.json", JSON.stringify({ formatVersion: 1, windows }));
  await expect(readSmallText(path, String)).rejects.toThrow(/limit of 1 MiB/);
  const judge = await readExpectation("long.wav", path, 0.1);
  expect(judge({ segments: [{ startS: 0, endS: 30000, code: 120 }], settings: {} })).toEqual([]);
});
