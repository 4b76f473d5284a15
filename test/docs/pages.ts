import { readdirSync, readFileSync } from "node:fs";

const FENCED = /^ *```(\w*)\n(.*?)^ *```$/gms;

export const PAGES = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith(".md"),
);

const read = (page) => readFileSync(page, "utf8");

/** The lines of a page's fenced blocks in one language, in order. */
export const linesIn = (page, language) =>
  [...read(page).matchAll(FENCED)].filter((block) => block[1] === language).flatMap((block) => block[2].split("\n"));

/** A page without its fenced blocks. */
export const proseOf = (page) => read(page).replace(FENCED, "");
