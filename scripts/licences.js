import { readFileSync } from "node:fs";

/** The licences of packages that end up in a bundle, which ask to come along. */
export function notices(names) {
  return names
    .map((name) => {
      const text = readFileSync(`node_modules/${name}/${name === "fft.js" ? "README.md" : "LICENSE"}`, "utf8");
      return `${name}: ${text.slice(text.indexOf("Copyright")).trim()}`;
    })
    .join("\n\n");
}
