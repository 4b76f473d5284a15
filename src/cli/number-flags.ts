import { InvalidArgumentError, Option } from "commander";

/** A parser for a flag that takes a number from `min` to `max`. */
export function numberBetween(min: number, max: number, what = "a number"): (text: string) => number {
  return (text) => {
    if (text.trim() !== "" && +text >= min && +text <= max) return +text;
    throw new InvalidArgumentError(`It must be ${what} from ${min} to ${max}.`);
  };
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => numberBetween(min, max, "a whole number")(Number.isInteger(+text) ? text : "");
}

export const parseSeed: (text: string) => number = wholeNumber(0, 0xffffffff);
export const parseJobs: (text: string) => number = wholeNumber(1, 256);

export function jobsFlag(): Option {
  return new Option("--jobs <n>", "threads (default: one for each core)").argParser(parseJobs);
}
