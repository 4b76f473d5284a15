// The messages are those of the command line, and name its flags. The page has a control for each.

/** The label of the control that stands for each flag. */
export const CONTROLS = {
  scale: "Scale",
  channels: "Channels",
  invert: "Inverted coil",
  rate: "Sample rate",
  raw: "Raw encoding",
  "raw-channels": "Raw channels",
  from: "From",
  to: "To",
  at: "Around time",
  "at-km": "Around km",
  around: "On each side",
  clock: "Start time",
  offset: "Log offset",
  "speed-channel": "Speed channel",
  "speed-scale": "Speed scale",
  "start-km": "Start km",
  "falling-km": "Falling km",
  state: "State at the start",
  right: "Right coil's file",
  train: "Train log",
  join: "Open files",
  profile: "Load profile",
  "test-tone": "testTone.levelA",
} as const;
export type Flag = keyof typeof CONTROLS;

/** A flag, with the word in capitals that stands for its value: "--scale A", "--channels L,R". */
const FLAG = /(?<=^|[\s(])--([a-z]+(?:-[a-z]+)*)(?: [A-Z][A-Z,:]*(?<![,:])(?:\.\.\.)?)?(?![\w-]|\.\w)/g;

/** A message in pieces: its own words, and the controls in the place of the flags. */
export function withControls(message: string): (string | { flag: Flag })[] {
  const text = message
    .replace("--invert left or --invert right", "--invert")
    .replace(/(--raw \w+) (--rate)/, "$1 and $2");
  const pieces: (string | { flag: Flag })[] = [];
  let from = 0;
  for (const { 0: whole, 1: flag, index } of text.matchAll(FLAG)) {
    if (!Object.hasOwn(CONTROLS, flag)) continue;
    pieces.push(text.slice(from, index), { flag: flag as Flag });
    from = index + whole.length;
  }
  return [...pieces, text.slice(from)];
}
