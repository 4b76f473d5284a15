// The floor: a Node script that only reads the file.
import { openSync, readSync } from "node:fs";

const file = openSync(process.argv[2]);
const block = new Uint8Array(1 << 20);
while (readSync(file, block) > 0);
