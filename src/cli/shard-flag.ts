import { InvalidArgumentError } from "commander";
import type { Part } from "../verify/shards.js";

/** The parser of `--shard I/N`. */
export function parsePart(text: string): Part {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("It must be I/N with I from 1 to N, as in 2/8.");
}
