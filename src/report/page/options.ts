// How the files are read: a field for each flag of the command line.
import { MAX_CHANNELS, MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ, SAMPLE_BYTES } from "../../common/samples.js";
import { SIDES } from "../../common/track.js";
import { DEFAULT_AROUND_S } from "../../replay/around.js";
import { START_STATES } from "../../supervision/start.js";
import type { InputOptions } from "../capture.js";
import { CONTROLS, type Flag } from "../controls.js";
import { byId, element, select } from "./dom.js";
import { controlId } from "./messages.js";

type Input = HTMLInputElement | HTMLSelectElement;
/** A field that no message names has a label in the place of a flag. */
type Field = [key: keyof InputOptions, name: Flag | { label: string }, input: Input, unit?: string];

function number(placeholder: string, min?: number, max?: number, step = "any"): HTMLInputElement {
  return element("input", { type: "number", placeholder, step, min: String(min ?? ""), max: String(max ?? "") });
}

function text(placeholder: string, more: Partial<HTMLInputElement> = {}): HTMLInputElement {
  return element("input", { placeholder, spellcheck: false, autocomplete: "off", ...more });
}

function choice(placeholder: string, words: readonly string[]): HTMLSelectElement {
  const input = select(["", ...words]);
  input.options[0].text = placeholder;
  return input;
}

const GROUPS: Record<string, Field[]> = {
  Coils: [
    ["scaleA", "scale", number("from the file", 1e-9, 1e9), "A per 1.0"],
    ["rightScaleA", { label: "Right coil's scale" }, number("the same", 1e-9, 1e9), "A per 1.0"],
    [
      "channels",
      "channels",
      text("1,2", { pattern: "[^,]+,[^,]+", title: "The left and the right coil, as in 3,4 or CH1,CH2" }),
    ],
    ["invert", "invert", choice("neither", SIDES)],
  ],
  "Clock, log and position": [
    ["clock", "clock", text("hh:mm:ss")],
    ["offsetS", "offset", number("by the clocks"), "s"],
    ["speedChannel", "speed-channel", text("none")],
    ["speedScaleKmh", "speed-scale", number(""), "km/h per 1.0"],
    ["startKm", "start-km", number("from the log"), "km"],
    ["fallingKm", "falling-km", element("input", { type: "checkbox" })],
    ["startState", "state", choice("from the run", START_STATES)],
  ],
  "Decode only a part": [
    ["fromS", "from", number("", 0), "s"],
    ["toS", "to", number("", 0), "s"],
    ["at", "at", text("hh:mm:ss")],
    ["atKm", "at-km", number(""), "km"],
    ["aroundS", "around", number(String(DEFAULT_AROUND_S), 0), "s"],
  ],
  "Files that do not state their format": [
    ["rateHz", "rate", number("", MIN_SAMPLE_RATE_HZ, MAX_SAMPLE_RATE_HZ), "Hz"],
    ["raw", "raw", choice("none", Object.keys(SAMPLE_BYTES))],
    ["rawChannels", "raw-channels", number("2", 1, MAX_CHANNELS, "1")],
  ],
};
const FIELDS = Object.values(GROUPS).flat();

/** Builds the form, and returns the function that shows options in it. */
export function createOptions(onChange: (options: InputOptions) => void): (options: InputOptions) => void {
  const onchange = (): void => {
    if (!FIELDS.every(([, , input]) => input.reportValidity())) return;
    onChange(Object.fromEntries(FIELDS.map(([key, , input]) => [key, typedValue(key, input)])));
  };
  for (const [heading, fields] of Object.entries(GROUPS)) {
    const rows = fields.map(([key, name, input, unit = ""]) => {
      const [id, label] = typeof name === "string" ? [controlId(name), CONTROLS[name]] : [key, name.label];
      Object.assign(input, { id, onchange });
      return element(
        "div",
        { className: "field" },
        element("label", { htmlFor: id }, label),
        input,
        element("span", {}, unit),
      );
    });
    byId("options").append(element("h3", {}, heading), ...rows);
  }
  return (options) => {
    for (const [key, , input] of FIELDS)
      Object.assign(input, { value: String(options[key] ?? ""), checked: options[key] === true });
  };
}

function typedValue(key: keyof InputOptions, input: Input): unknown {
  const value = input.value.trim();
  if (input.type === "checkbox") return (input as HTMLInputElement).checked || undefined;
  if (value === "") return undefined;
  if (key === "channels") return value.split(",").map((part) => part.trim());
  return input.type === "number" ? +value : value;
}
