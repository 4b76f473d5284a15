// The conditions of the rail and the vote, and how to take each one out. docs/conditions.md explains them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDERS = ["rail", "vote"];
const VERDICT = /\.(atLeast|atMost|within)\(/g;

/** Skips the statement that starts with `text`. */
const skip = (file, text) => ({ file, text });
/** Puts `value` in place of the expression `text`, or of the part of it between « and ». */
const replace = (file, text, value) => ({ file, text, value });

const [JUDGE, RIVALS, READER, FIT, RAIL, HOLD] = ["judge", "rivals", "reader", "fit", "rail", "hold"].map(
  (name) => `rail/${name}.ts`,
);
const VOTE = "vote/vote.ts";

/** By name: the edits that remove a condition. Each text must occur exactly once in its file under assembly/. */
export const CONDITIONS = {
  "high-level": [skip(JUDGE, 'verdict.atLeast("high-level", Math.max(')],
  "low-level": [skip(JUDGE, 'verdict.atMost("low-level", reading.lowA, isAgainst')],
  "low-against": [replace(JUDGE, "«isAgainst» ? this.maxStrayA", "false")],
  carrier: [skip(JUDGE, 'verdict.within("carrier"')],
  rate: [skip("rail/codes.ts", 'verdict.within("rate"')],
  "duty-cycle": [skip(JUDGE, 'verdict.within("duty-cycle"')],
  line: [skip(JUDGE, 'verdict.atMost("line"')],
  stray: [skip(JUDGE, 'verdict.atMost("stray"')],
  noise: [skip(JUDGE, 'verdict.atMost("noise", doubtA')],
  "plain-noise": [replace(JUDGE, "lineA * lineA * leftover.length < NOISE_LINE * leftover.dot(leftover)", "true")],
  pliancy: [replace(JUDGE, "f64(i32(1) << (fit.count - 1))", "1.0")],

  beat: [skip(JUDGE, 'verdict.atMost("beat"')],
  step: [skip(JUDGE, 'verdict.atLeast("step"')],
  lift: [replace(JUDGE, "Math.max(«liftA», ", "0.0")],
  "least-lift": [replace(JUDGE, "this.leftoverWeight * leastLiftA", "0.0")],
  "edges-only": [replace(JUDGE, "if («isLeaning») spread", "false")],
  "side-bands": [replace(JUDGE, "Math.max(0.5, repetition)", "0.0")],
  "edge-lift": [replace(JUDGE, "leftoverSize, «edgeLiftA»)", "0.0")],
  cancelled: [skip(JUDGE, 'verdict.atMost("cancelled"')],
  drift: [replace(JUDGE, "Math.abs(fit.track.growth)", "0.0")],
  ambiguous: [skip(JUDGE, 'verdict.atLeast("ambiguous"')],
  "rival-locked": [replace(RIVALS, "track.step.magnitude - «this.lockedA(cancelled)»", "0.0")],
  "rival-cancels": [replace(RIVALS, "cancelled : 0, «edgeShare»)", "0.0")],
  "rival-line": [replace(RIVALS, "lines > 0 ? «cancelled» : 0", "0.0")],
  "rival-pulses": [skip(RIVALS, "neededA = Math.min(neededA, Math.min(step.magnitude, magnitude(step.re + added.re")],
  "rival-pauses": [skip(RIVALS, "neededA = Math.min(neededA, Math.min(step.magnitude, magnitude(step.re - added.re")],
  "rival-faster": [replace(RIVALS, "this.codes.resembles(2 * track.ratePerMin)", "false")],
  "clean-high": [skip(JUDGE, 'verdict.atLeast("high-level", reading.highA, this.cleanHighA')],
  "clean-low": [skip(JUDGE, 'verdict.atMost("low-level", reading.lowA, this.cleanLowA')],
  "clean-leftover": [replace(JUDGE, "doubtA + driftA <= cleanA", "true")],
  "clean-edges": [skip(JUDGE, 'verdict.atMost("noise", misfitA')],
  "clean-rival": [replace(JUDGE, "neededA < stepA - ERROR_A", "false")],
  "clean-faster": [replace(JUDGE, "!isDoubted", "true")],
  "clean-bare": [replace(JUDGE, "&& «this.isBare»", "true")],

  edges: [
    replace(READER, "last - «evidence.edges» + 1", "3"),
    replace(READER, "last - first + 1 >= «evidence.edges»", "3"),
    replace(RAIL, "this.edges.count >= «first.edges» - 2", "3"),
  ],
  span: [
    replace(READER, "track.edge(last) - «evidence.span»", "0.0"),
    replace(READER, "reading.firstEdge >= «evidence.span»", "0.0"),
  ],
  "after-break": [replace(READER, "isOther && start < this.brokenAt - 2 * this.brokenPeriod", "false")],
  "impulse-first": [replace(READER, "addImpulse(«this.reading.firstEdge»,", "-Infinity")],
  "impulse-last": [replace(READER, ", «lastButOne»)", "Infinity")],
  "impulse-short": [replace(READER, "«evidence.edges > this.short.edges» && this.fit.addImpulse", "true")],
  "impulse-share": [replace(FIT, "«IMPULSE_SHARE» * leftover", "0.0")],
  tracking: [replace(RAIL, "this.reader.leftoverSince(this.checkedAt) <= accepted.allowedA", "true")],
  refit: [replace(RAIL, "now - this.readAt < this.refitCycles", "true")],

  hold: [replace(HOLD, "now >= this.deadline", "false")],
  "cut-pulse": [replace(HOLD, "edge < this.pulseEnd", "true")],
  "resume-level": [replace(HOLD, "if («edges.highA < this.minPulseA» ||", "false")],
  "resume-depth": [replace(HOLD, "edges.lowA > this.fallTo * edges.highA", "false")],
  "resume-silence": [replace(HOLD, "isResumed = «silence > this.longestLow»", "true")],
  "resume-swings": [
    replace(
      HOLD,
      "if («edges.highA >= this.minHighA» && !isSliver)",
      "edges.highA >= this.minPulseA && edges.lowA <= this.fallTo * edges.highA",
    ),
  ],
  "resume-border": [replace(HOLD, "edge <= this.anchor + this.longestSilence", "true")],
  "resume-edges": [replace(HOLD, "this.resumedLeft-- > 0", "true")],
  "resume-limit": [replace(HOLD, "this.anchor + this.resumeCycles", "Infinity")],
  "period-border": [replace(HOLD, "start <= latest", "true")],

  "both-rails": [replace(VOTE, "«left.code === right.code» && isFresh", "true")],
  "both-hold": [
    replace(
      VOTE,
      "left.code === this.code && right.code === this.code",
      "left.code === this.code || right.code === this.code",
    ),
  ],
  fresh: [replace(VOTE, "&& «isFresh»", "true")],
  offset: [skip(VOTE, 'verdict.atMost("offset"')],
  "carrier-gap": [skip(VOTE, 'verdict.atMost("carrier-gap"')],
  phase: [skip(VOTE, 'verdict.atMost("phase", Math.abs(phaseDeg(')],
  "phase-before": [skip(VOTE, 'verdict.atMost("phase", Math.abs(firstDeg')],
  "shared-low": [skip(VOTE, 'verdict.atMost("low-level"')],
  "too-short": [skip(VOTE, 'verdict.atLeast("too-short"')],
  dispute: [replace(VOTE, "this.isDisputed && now >= this.agreedAt + this.holdCycles", "false")],
  "blocking-faults": [
    skip(VOTE, "if (isBlocked) this.soundSince"),
    replace(VOTE, "|| «isBlocked» ||", "false"),
    replace(VOTE, "&& «!isBlocked»", "true"),
  ],
  "test-tone": [skip(VOTE, "this.testTone.judge(")],
};

/** The text of each file of the rail and the vote, by its path under `folder`. */
export function readSources(folder) {
  const files = FOLDERS.flatMap((part) => readdirSync(join(folder, part)).map((name) => `${part}/${name}`));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file), "utf8")]));
}

/** Where an edit applies. Line breaks and indentation do not count. */
function locate(name, { file, text }, sources) {
  const literal = (part) => part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll(" ", "\\s+");
  const [before, part, after] = (text.includes("«") ? text.split(/[«»]/) : ["", text, ""]).map(literal);
  const found = [...(sources[file] ?? "").matchAll(new RegExp(`(?<=${before})${part}(?=${after})`, "g"))];
  if (found.length !== 1) {
    throw new Error(`${name}: assembly/${file} has "${text}" ${found.length} times; correct scripts/conditions.js`);
  }
  return { start: found[0].index, end: found[0].index + found[0][0].length };
}

/**
 * The sources with a switch on each condition, so that one build serves for all: the host's `removed()` gives the
 * number of the one to leave out. Throws if a text is not found, or if a verdict is not on the list.
 */
export function withSwitches(sources) {
  const edits = Object.entries(CONDITIONS).flatMap(([name, list], number) =>
    list.map((edit) => ({ ...edit, ...locate(name, edit, sources), isOut: `removed() === ${number}` })),
  );
  const switched = Object.entries(sources).map(([file, source]) => {
    const own = edits.filter((edit) => edit.file === file);
    for (const { index } of source.matchAll(VERDICT)) {
      if (own.some(({ start, end, value }) => value === undefined && start <= index && index < end)) continue;
      const line = source.slice(0, index).split("\n").length;
      throw new Error(`assembly/${file}:${line} has a condition that is not listed; add it to scripts/conditions.js`);
    }
    const insertions = own.flatMap(({ start, end, value, isOut }) =>
      value === undefined
        ? [[start, `if (${isOut}) {} else `]]
        : [
            [start, `(${isOut} ? (${value}) : (`],
            [end, "))"],
          ],
    );
    const text = insertions
      .sort(([a], [b]) => b - a)
      .reduce((text, [at, insertion]) => text.slice(0, at) + insertion + text.slice(at), source);
    return [file, `@external("host", "removed") declare function removed(): i32;\n${text}`];
  });
  return Object.fromEntries(switched);
}

/** The rows of docs/conditions.md, by name: what else the condition is for, if the campaign is not said to catch it. */
export function readPage(path) {
  const [, caught, others] = readFileSync(path, "utf8").split(/^## Conditions that the campaign .*$/m);
  const rows = (text) => [...text.matchAll(/^\| `([a-z-]+)` \|.*\| ([^|]+) \|$/gm)];
  return Object.fromEntries([
    ...rows(caught).map(([, name]) => [name, undefined]),
    ...rows(others).map(([, name, purpose]) => [name, purpose]),
  ]);
}
