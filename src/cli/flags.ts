import { type Command, Option } from "commander";

/** `--format`, which has text and JSON and perhaps more, and `-o`. */
export function addOutputFlags(command: Command, moreFormats: readonly string[] = [], output?: Option): Command {
  return command
    .addOption(
      new Option("--format <format>", "the form of the result, text by default").choices([
        "text",
        "json",
        ...moreFormats,
      ]),
    )
    .addOption(output ?? outputFlag());
}

export function outputFlag(about = "write the result there instead of to stdout"): Option {
  return new Option("-o, --output <file>", about);
}

/** The parser of a flag that may be repeated. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The first flag that is set although it is not among `allowed`, as the user writes it. */
export function strayFlag(command: Command, allowed: readonly string[]): string | undefined {
  return command.options.find((it) => it.attributeName() in command.opts() && !allowed.includes(it.attributeName()))
    ?.long;
}
