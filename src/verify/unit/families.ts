// Faults behind the decoder (D4.2, chapters 4 to 7), each moved through every cycle of an approach that ends in the brake.
import { round } from "../../common/text.js";
import { cycles, seconds } from "../../supervision/cycles.js";
import type { UnitFault } from "../../supervision/faults.js";
import type { HazardCategory } from "../../supervision/hazard.js";
import type { Scenario } from "../../synth/scenario.js";
import { oneOf } from "../axes.js";
import { type Family, family } from "../family.js";
import { runUnitTrial } from "./trial.js";

const DURATION_S = 17;
/** The code changes after 3 s, or the train passes its margin after 5 s. The driver never brakes. */
const APPROACHES = {
  "lost code": { sections: [{ code: 120, durationS: 3 }], log: { speedKmh: 120, braking: [] } },
  "lower code": {
    sections: [
      { code: 120, durationS: 3 },
      { code: 220, durationS: DURATION_S - 3 },
    ],
    log: { speedKmh: 120, braking: [] },
  },
  overspeed: {
    sections: [{ code: 120, durationS: DURATION_S }],
    log: {
      speedKmh: [
        [0, 130],
        [DURATION_S, 147],
      ],
      braking: [],
    },
  },
} satisfies Record<string, Scenario>;
type Approach = keyof typeof APPROACHES;

/** A fault begins in this time: from before the change until after the latest brake. */
const [FIRST_S, LAST_S] = [2, 12];
/** A residual risk needs no proof of absence, so every this many cycles will do. */
const RESIDUAL_STRIDE = 9;

/** Faults that begin together, and how long they last. */
interface Case {
  approach: Approach;
  faults: Omit<UnitFault, "startS" | "endS">[];
  /** For good, if absent. */
  lastsS?: number;
}

interface Definition extends Pick<Family, "name" | "requirement" | "about" | "residual"> {
  tolerated: readonly HazardCategory[];
  cases: Record<string, Case>;
}

function unitFamily({ tolerated, cases, ...facts }: Definition): Family {
  const stride = facts.residual ? RESIDUAL_STRIDE : 1;
  const startsS = Array.from({ length: cycles(LAST_S - FIRST_S) / stride }, (_, at) =>
    seconds(cycles(FIRST_S) + at * stride),
  );
  return family({
    ...facts,
    weight: 0,
    exhaustive: true,
    durationS: DURATION_S,
    axes: { name: oneOf(Object.keys(cases)), startS: oneOf(startsS) },
    timed: ({ name }) => name,
    scenario: ({ name, startS }) => {
      const { approach, faults, lastsS } = cases[name];
      const span = { startS, ...(lastsS && { endS: round(startS + lastsS, 2) }) };
      return { ...APPROACHES[approach], unitFaults: faults.map((fault) => ({ ...fault, ...span })) };
    },
    unit: {
      run: (scenario, profile) => runUnitTrial(scenario, profile, tolerated),
      replay: (_, stem) => ["supervise", `${stem}.wav`, "--train", `${stem}.log.csv`, "--faults", `${stem}.yaml`],
    },
  });
}

const of =
  (target: UnitFault["target"]) =>
  (approach: Approach, kind: UnitFault["kind"], lastsS?: number, detected?: true): Case => ({
    approach,
    faults: [{ target, kind, ...(detected && { detected }) }],
    lastsS,
  });
const [speed, command, cabSignal] = [of("speed"), of("brake-command"), of("cab-signal")];
const [brakeInput, calculation, state] = [of("brake-input"), of("calculation"), of("state")];

const MESSAGES = ["speed", "brake-command", "cab-signal"] as const;
/** A log has a speed every 0.2 s, so a fault of this length meets one speed message. */
const BRIEF_S = 0.2;

export const UNIT_FAMILIES: readonly Family[] = [
  unitFamily({
    name: "brake-command",
    requirement: "STMA-75097",
    about: "brake commands are lost, late, repeated or corrupt for 1 s: the brake is at most 3 s late",
    tolerated: ["CAT4"],
    cases: {
      "brake command lost": command("lost code", "lost", 1),
      "brake command late": command("lost code", "late", 1),
      "brake command repeated": command("lower code", "repeated", 1),
      "brake command corrupt": command("overspeed", "corrupt", 1),
      "brake command corrupt, detected": command("lost code", "corrupt", 1, true),
    },
  }),
  unitFamily({
    name: "speed-messages",
    requirement: "STMA-16919",
    about: "speeds are lost, late, repeated or rejected while the train speeds up: the brake is at most 3 s late",
    tolerated: ["CAT4"],
    cases: {
      "speeds lost for good": speed("overspeed", "lost"),
      "speeds lost for 1.5 s": speed("overspeed", "lost", 1.5),
      "speeds corrupt for good, detected": speed("overspeed", "corrupt", undefined, true),
      "one speed late": speed("overspeed", "late", BRIEF_S),
      "one speed repeated": speed("overspeed", "repeated", BRIEF_S),
    },
  }),
  unitFamily({
    name: "link-delay",
    requirement: "STMA-72921",
    about: "the cab signal, or every message, is late or lost and detected: nothing is wrong for more than 3 s",
    tolerated: ["CAT2", "CAT4"],
    cases: {
      "cab signal late": cabSignal("lost code", "late", BRIEF_S),
      "cab signal lost, detected": cabSignal("lower code", "lost", BRIEF_S, true),
      "all messages lost for 3 s, detected": {
        approach: "lost code",
        faults: MESSAGES.map((target) => ({ target, kind: "lost", detected: true })),
        lastsS: 3,
      },
    },
  }),
  unitFamily({
    name: "brake-input-glitch",
    requirement: "STMA-11346",
    about: "the brake inputs say for three cycles that the driver brakes: no effect longer than 30 ms",
    tolerated: [],
    cases: {
      "false braking after a lost code": brakeInput("lost code", "corrupt", 0.03),
      "false braking in overspeed": brakeInput("overspeed", "corrupt", 0.03),
    },
  }),
  unitFamily({
    name: "calculation",
    requirement: "STMA-19927",
    about: "for two cycles the unit calculates that it may stop supervising: no effect longer than 30 ms",
    tolerated: [],
    cases: {
      "wrong calculation after a lost code": calculation("lost code", "corrupt", 0.02),
      "wrong calculation after a lower code": calculation("lower code", "corrupt", 0.02),
      "wrong calculation in overspeed": calculation("overspeed", "corrupt", 0.02),
    },
  }),
  unitFamily({
    name: "undetected-cab-signal",
    requirement: "STMA-10902",
    about: "the message with a new cab signal is lost, repeated or corrupt, undetected",
    residual:
      "The link's safety layers miss the fault. The cab signal is sent once, so the wrong one stays until the next change.",
    tolerated: ["CAT4"],
    cases: {
      "cab signal lost": cabSignal("lost code", "lost", BRIEF_S),
      "cab signal repeated": cabSignal("lower code", "repeated", BRIEF_S),
      "cab signal corrupt": cabSignal("lower code", "corrupt", BRIEF_S),
    },
  }),
  unitFamily({
    name: "undetected-speed",
    requirement: "STMA-9085",
    about: "a wrong speed passes the link's checks",
    residual:
      "The link's safety layers miss the fault, and the unit has no other speed. Even one speed that is too low restarts the time to the brake.",
    tolerated: ["CAT4"],
    cases: {
      "one speed corrupt": speed("overspeed", "corrupt", BRIEF_S),
      "speeds repeated for good": speed("overspeed", "repeated"),
    },
  }),
  unitFamily({
    name: "undetected-brake-command",
    requirement: "STMA-10064",
    about: "every brake command is lost, undetected",
    residual: "The link's safety layers miss the fault for more than 3 s, so no repetition gets through.",
    tolerated: ["CAT4"],
    cases: { "brake commands lost for good": command("lost code", "lost") },
  }),
  unitFamily({
    name: "brake-input-forged",
    requirement: "STMA-9006",
    about: "the brake inputs say for 0.1 s that the driver brakes",
    residual:
      "Both inputs of a pair are wrong together for more than 30 ms. That cannot be told from a driver who brakes.",
    tolerated: ["CAT4"],
    cases: { "false braking for 0.1 s": brakeInput("overspeed", "corrupt", 0.1) },
  }),
  unitFamily({
    name: "stored-state",
    requirement: "STMA-9098",
    about: "the stored state turns into out of service",
    residual:
      "Memory is corrupted undetected. Only the hardware can guard against that, as by keeping the state twice.",
    tolerated: ["CAT4"],
    cases: { "state corrupt": state("lost code", "corrupt", 0.01) },
  }),
];
