/** What the single-channel families show. */
export const SINGLE_CHANNEL_REQUIREMENT = "STMA-27392";

/** What each family's `requirement` asks, in short. */
export const REQUIREMENTS: Record<string, string> = {
  [SINGLE_CHANNEL_REQUIREMENT]: "A disturbance in one coil signal is never a code",
  RIS: "Within the law's limits, alone or combined, the track's code shows and no other does",
  "STMA-25931": "A code is found in both rails, in opposite phase, and test signals watch the inputs",
  "STMA-19959": "Nothing shorter than 0.8 s is a code",
  "STMA-27399": "A corrupt test signal ends the code within 0.8 s",
  "STMA-9003": "Limits the rate of fault STMA-9041: one input is more than 0.5 ms late",
  "STMA-9004": "Limits the rate of fault STMA-9043: both inputs modulate the signal at a code rate",
  "STMA-9005": "Limits the rate of fault STMA-9044: both inputs block some of the pulses",
  "STMA-75097": "The brake command is repeated for as long as it holds",
  "STMA-16919": "The loss of several speed messages is detected and mitigated",
  "STMA-72921": "A detected fault of the link is a delay of less than 3 s",
  "STMA-11346": "A corrupt brake input shorter than 30 ms has no longer effect",
  "STMA-19927": "A less restrictive state needs three cycles",
};

/** A fault of D4.2, Safety requirements, and the rate that the dossier tolerates for it. */
export interface Budget {
  fault: string;
  about: string;
  /** The item of D4.2 that gives the figure. */
  source: string;
  tolerablePerHour: number;
  /** The families of these requirements try it. */
  requirements: readonly string[];
}

function budget(fault: string, about: string, source: string, perHour: number, ...requirements: string[]): Budget {
  return { fault, about, source, tolerablePerHour: perHour, requirements };
}

export const BUDGETS: readonly Budget[] = [
  // D4.2 names no fault of one input, since the design must stop those. This is its figure for any input fault.
  budget("any", "an input fault that could simulate a code", "STMA-21999", 1e-9, SINGLE_CHANNEL_REQUIREMENT),
  budget("STMA-9040", "both inputs generate a code", "STMA-9002", 1e-9, "STMA-9002"),
  budget("STMA-9041", "one input is late", "STMA-9003", 1e-8, "STMA-9003"),
  budget("STMA-9043", "both input circuits modulate", "STMA-9004", 5e-10, "STMA-9004"),
  budget("STMA-9043", "both connectors modulate", "STMA-22484", 5e-10, "STMA-9004"),
  budget("STMA-9044", "both inputs block pulses", "STMA-9005", 1e-9, "STMA-9005"),
  budget("STMA-9110", "the stored signal is corrupt at intervals", "STMA-19959", 1e-9, "STMA-19959"),
  budget("STMA-9042", "a wrong code is calculated for over 3 s", "STMA-21070", 1e-9),
  budget("STMA-9111", "speed messages are lost unnoticed", "STMA-19985", 2e-7, "STMA-16919"),
  budget("STMA-10064", "brake commands are corrupt unnoticed", "STMA-22515", 1.7e-7, "STMA-10064"),
  budget("STMA-9085", "speeds are corrupt unnoticed", "STMA-19970", 1e-6, "STMA-9085"),
  budget("STMA-10902", "a cab signal is lost unnoticed", "STMA-19990", 5e-6, "STMA-10902"),
  budget("STMA-9098", "the stored state is corrupt", "STMA-11338", 2e-7, "STMA-9098"),
  budget("STMA-9089", "a digital brake input is corrupt", "STMA-9006", 2e-7, "STMA-9006"),
  budget("STMA-9090", "an analogue brake input is corrupt", "STMA-9007", 2e-7, "STMA-9007"),
];
