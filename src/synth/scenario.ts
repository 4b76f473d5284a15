import { z } from "zod";
import { MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ } from "../common/samples.js";
import { CODES } from "../common/track.js";

const MAX_DURATION_S = 7 * 24 * 3600;

/** Refuses any other key. The message of that refusal lists the known ones. */
function mapping<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(", ");
  return z.strictObject(shape, { error: ({ code }) => (code === "unrecognized_keys" ? known : undefined) });
}

function figure(min: number, max: number, about: string): z.ZodNumber {
  return z.number().min(min).max(max).describe(about);
}
const amperes = (about: string): z.ZodNumber => figure(0, 100_000, about);
const seconds = (about: string): z.ZodNumber => figure(0, MAX_DURATION_S, about);
const degrees = (about: string): z.ZodNumber => figure(-360, 360, about);
const hertz = (about: string): z.ZodNumber => figure(0, MAX_SAMPLE_RATE_HZ / 2, about);
const kilometre = (about: string): z.ZodNumber => figure(-10_000, 10_000, about);
const gain = (about: string): z.ZodNumber => figure(-1000, 1000, about);

const level = z.union([amperes("A RMS"), z.tuple([amperes("At the start"), amperes("At the end")])], {
  error: "a number of amperes or a pair [start, end]",
});
const rate = figure(1, 6000, "Pulses per minute");
const rails = z.enum(["both", "left", "right", "opposed"]).describe("Where it flows. Default both, in phase");

const span = {
  startS: seconds("When it begins. Default 0").optional(),
  endS: seconds("When it ends. Default never").optional(),
};

const keying = {
  ratePerMin: rate.optional(),
  dutyCycle: figure(0, 1, "The share of a period at the high level. Default 0.5").optional(),
  keyingPhase: figure(0, 1, "How far into a period it starts. Default 0: with a whole pulse").optional(),
};

const sharing = {
  leftGain: gain("Scales what the left coil sees of it. Default 1").optional(),
  rightGain: gain("The same for the right coil").optional(),
};

const sectionCurrent = {
  code: z.literal(CODES).describe("Without a code or a rate, the current is steady").optional(),
  ...keying,
  highA: level.describe("The high level, or [start, end]. Default 10 if keyed, else 0").optional(),
  lowA: level.describe("The low level, or [start, end]. Default 0").optional(),
  carrierHz: hertz("Default 75").optional(),
  leftGain: gain("The share of the current that the left coil sees. Default 1").optional(),
  rightGain: gain("The same for the right coil. Negative puts the rails in phase").optional(),
  rightTurnDeg: degrees("How far the right carrier is from opposite. Default 0").optional(),
  jitterS: figure(0, 0.5, "Each edge comes up to this much early or late").optional(),
  bounceS: figure(0, 0.1, "How long the contact bounces after each edge").optional(),
  gapS: seconds("The border: the silence before this section").optional(),
  turnDeg: degrees("The border: how far the carrier turns").optional(),
};
const durationS = seconds("How long the train is in it");
const section = mapping({ durationS, ...sectionCurrent });
const writtenSection = mapping({
  durationS: durationS.optional(),
  toKm: kilometre("In place of durationS: where it ends, by the scenario's log").optional(),
  ...sectionCurrent,
});

const traction = mapping({
  frequencyHz: hertz("0 is DC"),
  levelA: figure(-100_000, 100_000, "A RMS, or the direct current"),
  rails: rails.optional(),
  ...sharing,
  wanderHz: figure(0, 10, "The frequency swings this far to either side").optional(),
  phaseDeg: degrees("At time 0. Default from the seed").optional(),
  ...span,
});

const stray = mapping({
  levelA: amperes("The high level"),
  ...keying,
  rails: rails.optional(),
  ...sharing,
  carrierHz: hertz("Default 75").optional(),
  phaseDeg: degrees("Against the left rail's carrier before any turn. Default 0").optional(),
  ...span,
});

const beacon = mapping({
  startS: seconds("When the coil reaches it"),
  durationS: seconds("How long the pass takes"),
  frequencyHz: hertz("The ATBVv tone"),
  levelA: amperes("Default 1").optional(),
  coil: z.enum(["left", "right"]).describe("Default right. One on the left is for the other direction").optional(),
});

const place = { channel: z.enum(["left", "right", "both"]), ...span };

const fault = z.discriminatedUnion("kind", [
  mapping({
    kind: z.enum(["added", "replaced"]),
    ...place,
    levelA: amperes("The high level of a foreign signal. Default 0").optional(),
    lowA: amperes("Its low level. Default 0").optional(),
    ...keying,
    frequencyHz: hertz("Default 75").optional(),
    phaseDeg: degrees("Against the track's carrier in that coil, before any turn. Default 0").optional(),
    noiseA: amperes("White noise, RMS").optional(),
  }),
  mapping({
    kind: z.literal("chopped"),
    ...place,
    ...keying,
    ratePerMin: rate,
    gain: gain("Between the pulses that pass. Default 0").optional(),
  }),
  mapping({ kind: z.enum(["scaled", "tone-scaled"]), ...place, gain: gain("1 is healthy") }),
  mapping({ kind: z.literal("delayed"), ...place, delayS: figure(0, 5, "Rounded to whole samples") }),
  mapping({ kind: z.literal("stuck"), ...place, valueA: figure(-100_000, 100_000, "Default 0").optional() }),
  mapping({ kind: z.literal("saturated"), ...place, limitA: amperes("The largest value that passes") }),
  mapping({ kind: z.enum(["inverted", "missing", "disconnected"]), ...place }),
  mapping({ kind: z.literal("mirrored"), channel: z.enum(["left", "right"]), ...span }),
]);

const unitFault = mapping({
  target: z
    .enum(["speed", "brake-command", "cab-signal", "brake-input", "calculation", "state"])
    .describe("One of the three messages, or a part of the unit"),
  kind: z.enum(["lost", "late", "repeated", "corrupt"]).describe("Only a message can be other than corrupt"),
  ...span,
  detected: z.boolean().describe("Whether the safety layers of the link notice it. Default false").optional(),
  delayS: figure(0, 60, "How late a late message is. Default 1").optional(),
  valueKmh: figure(
    0,
    400,
    "What a corrupt speed or cab signal says. Default 0 for a speed, 140 for a cab signal",
  ).optional(),
});

const speed = figure(0, 400, "km/h");

const log = mapping({
  speedKmh: z
    .union([speed, z.array(z.tuple([seconds("The time"), speed])).min(1)], {
      error: "a speed or a list of [time, speed] pairs",
    })
    .describe("Constant, or [time, speed] pairs between which it changes evenly"),
  startKm: kilometre("Where the train is at the first sample. Without it the log has no position").optional(),
  toward: z.enum(["rising", "falling"]).describe("The way that the kilometres go. Default rising").optional(),
  coordinates: z
    .array(mapping({ km: kilometre("On the line"), lat: figure(-90, 90, "WGS 84"), lon: figure(-180, 180, "WGS 84") }))
    .min(2)
    .describe("Points of the line by rising km. It runs straight between them")
    .optional(),
  braking: z.array(mapping(span)).describe("When the driver brakes. Without it the log has no brake column").optional(),
  stepS: figure(0.01, 60, "From one row to the next. Default 0.2").optional(),
});

const shape = {
  formatVersion: z.literal(1),
  description: z.string(),
  start: z.string().describe('The date and time of the first sample, as in "2026-03-02 14:31:20"'),
  log: log.describe("How the train moves. `generate` writes it as a train log"),
  sampleRateHz: z.int().min(MIN_SAMPLE_RATE_HZ).max(MAX_SAMPLE_RATE_HZ).describe("Default 8000"),
  durationS: seconds("Default: to the end of the last section"),
  seed: z.int().min(0).max(0xffffffff).describe("Of the noise, the jitter and the phases. Default 1"),
  scaleA: figure(0.001, 1_000_000, "Amperes per full scale in the WAV. Default 500"),
  encoding: z.enum(["s16le", "s24le", "s32le", "f32le"]).describe("Of the WAV. Default s16le"),
  sections: z.array(section),
  traction: z.array(traction).describe("Return currents and other steady lines"),
  strays: z.array(stray).describe("75 Hz current from other sections, keyed or steady"),
  noiseA: amperes("White noise in each coil, RMS over the whole band"),
  impulses: mapping({
    perMinute: figure(0.01, 6000, "Magnetised rail joints, at random moments"),
    peakA: amperes("Each has from half of this to all of it"),
    widthS: figure(0.0001, 1, "Default 0.01").optional(),
  }),
  sway: mapping({
    depth: figure(0, 1, "The share by which one coil's signal grows as the other's shrinks"),
    frequencyHz: figure(0, 50, "Of the swaying"),
  }),
  testSignals: mapping({
    toneA: amperes("2133.3 Hz"),
    slowToneA: amperes("145 Hz"),
    dcA: figure(-10_000, 10_000, "DC"),
  }).partial(),
  beacons: z.array(beacon),
  faults: z.array(fault).describe("Faults of the input circuits, applied in order"),
  unitFaults: z.array(unitFault).describe("Faults behind the decoder, for `supervise --faults`"),
};

export const scenarioSchema = mapping(shape).partial();

/** In a file, a section may end at a kilometre. `checkScenario` turns that into its duration. */
export const scenarioFileSchema = mapping({
  ...shape,
  sections: z.array(writtenSection).describe("The track circuits that the train runs through, in order"),
})
  .partial()
  .meta({ title: "atbeg scenario" });

/** A synthetic signal. docs/scenarios.md describes it. Import it as a type: the schema loads zod. */
export type Scenario = z.infer<typeof scenarioSchema>;
export type Section = z.infer<typeof section>;
export type InputFault = z.infer<typeof fault>;
export type ScenarioLog = z.infer<typeof log>;
export type WrittenScenario = z.infer<typeof scenarioFileSchema>;
