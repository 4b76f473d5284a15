#!/usr/bin/env node
// Starts the command from the bytecode that the build has kept, which saves a third of the time before the first sample.
// Another version of Node refuses that bytecode, and compiles the source as usual.
import { existsSync, readFileSync } from "node:fs";
import { Script } from "node:vm";

const SOURCE = `${__dirname}/command.cjs`;
export const BYTECODE = `${__dirname}/command.bytecode`;

export const script: Script = new Script(readFileSync(SOURCE, "latin1"), {
  filename: SOURCE,
  cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
});

// Such a script has no `require` or `import` of its own.
script.runInThisContext()(require, (name: string) => import(name), __filename);
