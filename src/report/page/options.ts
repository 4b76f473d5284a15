// How the files are read. The fields bear the names of the command line's flags, which the messages name too.
import { MAX_CHANNELS, MAX_SAMPLE_RATE_HZ, MIN_SAMPLE_RATE_HZ, SAMPLE_BYTES } from "../../common/samples.js";
import { SIDES } from "../../common/track.js";
import type { InputOptions } from "../pack.js";
import { byId, element, select } from "./dom.js";

function number(min?: number, max?: number, step = "any"): HTMLInputElement {
  return element("input", { type: "number", step, min: String(min ?? ""), max: String(max ?? "") });
}

/** Builds the form, and returns the function that shows options in it. */
export function createOptions(onChange: (options: InputOptions) => void): (options: InputOptions) => void {
  const fields: [key: keyof InputOptions, flag: string, unit: string, input: HTMLInputElement | HTMLSelectElement][] = [
    ["scaleA", "--scale", "A", number(1e-9, 1e9)],
    [
      "channels",
      "--channels",
      "L,R",
      element("input", { pattern: "[^,]+,[^,]+", title: "Two channels, as in 3,4 or CH1,CH2" }),
    ],
    ["invert", "--invert", "", select(["", ...SIDES])],
    ["rateHz", "--rate", "Hz", number(MIN_SAMPLE_RATE_HZ, MAX_SAMPLE_RATE_HZ)],
    ["raw", "--raw", "", select(["", ...Object.keys(SAMPLE_BYTES)])],
    ["rawChannels", "--raw-channels", "", number(1, MAX_CHANNELS, "1")],
    ["fromS", "--from", "s", number(0)],
    ["toS", "--to", "s", number(0)],
    ["offsetS", "--offset", "s", number()],
  ];
  const read = (): void => {
    if (!fields.every(([, , , input]) => input.reportValidity())) return;
    const entries = fields.flatMap(([key, , , { value, type }]) => {
      const parsed =
        key === "channels" ? value.split(",").map((part) => part.trim()) : type === "number" ? +value : value;
      return value === "" ? [] : [[key, parsed]];
    });
    onChange(Object.fromEntries(entries));
  };
  for (const [key, flag, unit, input] of fields) {
    Object.assign(input, { id: key, onchange: read });
    const label = element("label", { htmlFor: key }, flag);
    byId("options").append(element("div", { className: "field" }, label, input, element("span", {}, unit)));
  }
  return (options) => {
    for (const [key, , , input] of fields) input.value = String(options[key] ?? "");
  };
}
