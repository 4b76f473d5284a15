import { expect, test } from "vitest";
import { html, staticPage } from "../../src/common/html.js";

test("users' text stays text in an element and in an attribute, and markup stays markup", () => {
  const name = `<b a="1">&'\n`;
  const items = [name, 0].map((value) => html`<li title="${value}">${value}</li>`);
  const text = "&lt;b a=&quot;1&quot;&gt;&amp;&#39;\\u000a";
  expect(html`<ul>${items}${false}${null}</ul>`.text).toBe(
    `<ul><li title="${text}">${text}</li><li title="0">0</li></ul>`,
  );
});

test("a static page escapes its title, and keeps its style", () => {
  const page = staticPage({ title: "</title>", style: "p > b {}", body: html`<p>a</p>` });
  expect(page).toMatch(/<title>&lt;\/title&gt;<\/title>.*p > b \{\}.*<p>a<\/p>/s);
});
