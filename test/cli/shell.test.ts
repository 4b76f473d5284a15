import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { CLI, scratchFolder } from "../command.js";

const cwd = scratchFolder();
for (const name of ["demo.wav", "demo.truth.json"]) cpSync(join("signals", name), join(cwd, name));
writeFileSync(join(cwd, "wrong.txt"), "0\t30\tcode 75\n");

function bash(line) {
  const script = `set -o pipefail; atbeg() { "$NODE" "$CLI" "$@"; }; ${line}`;
  return spawnSync("bash", ["--norc", "-c", script], { cwd, encoding: "utf8", env: { NODE: process.execPath, CLI } });
}
const drafts = () => readdirSync(cwd).filter((name) => name.endsWith(".part"));

describe.runIf(process.platform === "linux")("in a shell", () => {
  test.each([
    ["--expect wrong.txt", 1],
    ["--expect wrong.txt --format jsonl -o /dev/stdout", 1],
    ["--expect demo.truth.json --format jsonl", 0],
    ["--format jsonl", 141],
  ])("decode %s into a pipe that has closed exits %i", (flags, status) => {
    expect(bash(`atbeg decode demo.wav ${flags} 2>&1 | true`).status).toBe(status);
  });

  test.each(["profile > cut", "profile -o whole", "decode --help > cut"])("%s fails if it is cut short", (words) => {
    const { status, stderr } = bash(`ulimit -f 1; atbeg ${words}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^atbeg: cannot write .*ulimit -f\)\n$/)]);
    expect([drafts(), readdirSync(cwd).includes("whole")]).toEqual([[], false]);
  });

  test("a limit on virtual memory changes neither the verdict nor the files that the shell has opened", () => {
    const { status, stderr } = bash("ulimit -v 3000000; atbeg decode demo.wav --expect <(cat wrong.txt)");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/expected code 75/)]);
  });

  test("more threads than such a limit has room for are not started", () => {
    const { status, stdout } = bash(`ulimit -v 4200000; atbeg decode ${"demo.wav ".repeat(8)} --jobs 8 --to 3`);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/8 of 8 decoded/)]);
  });

  test("a survey reads a run of more parts than can be open at once", () => {
    writeFileSync(join(cwd, "part.yaml"), "{ sampleRateHz: 1000, durationS: 0.1 }");
    writeFileSync(join(cwd, "km.csv"), "time,speed,km\n0,72,1\n10,72,1.2\n");
    writeFileSync(join(cwd, "runs.csv"), "recording,log,train\nparts,km.csv,A\n");
    bash("atbeg generate part.yaml -o part.wav; mkdir parts; for n in {1..100}; do cp part.wav parts/$n.wav; done");
    const { status, stdout } = bash("ulimit -n 64; atbeg survey runs.csv --no-summaries");
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^1 run by 1 train/)]);
  });

  test.each(["-o /dev/stdout >> log", "-o /dev/fd/5 5>> log"])("%s adds to the log", (words) => {
    expect(bash(`echo first > log; atbeg profile ${words}; echo last >> log`).status).toBe(0);
    expect(readFileSync(join(cwd, "log"), "utf8")).toMatch(/^first\n# An atbeg profile.*\nlast\n$/s);
  });

  test.runIf(existsSync("/dev/shm"))(
    "generate writes the truth beside a file under /dev, and not beside a device",
    () => {
      writeFileSync(join(cwd, "short.yaml"), "durationS: 0.2");
      const inMemory =
        'to=$(mktemp -d -p /dev/shm) && { atbeg generate short.yaml -o "$to/a.wav"; ls "$to"; rm -r "$to"; }';
      expect(bash(inMemory).stdout).toMatch(/^Wrote .*\na.truth.json\na.wav\n$/);
      expect(bash("atbeg generate short.yaml -o /dev/null")).toMatchObject({ status: 0, stdout: "" });
    },
  );

  test("stdout may not be the recording", () => {
    expect(bash("atbeg decode demo.wav >> demo.wav")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/is an input/),
    });
    expect(readFileSync(join(cwd, "demo.wav")).equals(readFileSync("signals/demo.wav"))).toBe(true);
  });

  test.each(["SIGINT", "SIGTERM"])("%s leaves the earlier file, and no unfinished one", async (signal) => {
    writeFileSync(join(cwd, "live"), "earlier");
    const words = "decode - --raw s16le --rate 2000 --scale 25 --format jsonl -o live".split(" ");
    const child = spawn(process.execPath, [CLI, ...words], { cwd });
    child.stdin.write(new Uint8Array(16000));
    await vi.waitUntil(() => drafts().some((name) => bash(`test -s ${name}`).status === 0), 20000);
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    expect([drafts(), readFileSync(join(cwd, "live"), "utf8")]).toEqual([[], "earlier"]);
  });
});
