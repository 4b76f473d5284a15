import { existsSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { PAGES, proseOf } from "./pages.js";

/** The links and pictures of a page that stay within the project. */
const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)]
    .filter(([, file]) => !/^https?:/.test(file))
    .map(([, file, anchor]) => ({ path: file ? posix.join(posix.dirname(page), file) : page, anchor }));

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("every link and picture of %s resolves", (page) => {
  const resolves = ({ path, anchor }) => existsSync(path) && (!anchor || anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter((link) => !resolves(link))).toEqual([]);
});

test("the README links to every page", () => {
  const linked = ["README.md", ...linksOf("README.md").map(({ path }) => path)];
  expect(linked).toEqual(expect.arrayContaining(PAGES));
});
