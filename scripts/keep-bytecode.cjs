// Runs the built command, and keeps the bytecode of all that it has run for src/cli/launch.ts.
const { writeFileSync } = require("node:fs");
const { BYTECODE, script } = require("../dist/cli.cjs");

process.on("exit", () => writeFileSync(BYTECODE, script.createCachedData()));
