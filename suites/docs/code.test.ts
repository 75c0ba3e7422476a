import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";

const below = (folder) =>
  readdirSync(join(repository, folder), { recursive: folder === "docs" }).map((name) => join(folder, name));
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...below("docs"),
  ...[...below("packages"), ...below("examples")].map((folder) => join(folder, "README.md")),
]
  .filter((name) => name.endsWith(".md") && existsSync(join(repository, name)))
  .map((name) => ({ name, text: readFileSync(join(repository, name), "utf8") }));

const blocks = pages.flatMap(({ name, text }) =>
  [...text.matchAll(/^```js\n(.*?)^```/gms)].map(({ 1: code, index }) => ({
    place: `${name}:${text.slice(0, index).split("\n").length}`,
    code,
  })),
);

describe("the docs' code runs", () => {
  const projects = {};
  beforeAll(async () => {
    const { root, ...separate } = await packs();
    for (const [kind, tarballs] of Object.entries({ root: [root], separate: Object.values(separate) })) {
      projects[kind] = emptyProject();
      await run("npm", ["install", ...tarballs, "zod@4", "apache-arrow@21"], projects[kind]);
    }
  });

  test.each(blocks)("$place", async ({ code }) => {
    const folder = mkdtempSync(
      join(projects[code.includes('from "@asdf-ts/') ? "separate" : "root"], "block-"),
    );
    writeFileSync(join(folder, "block.js"), code);
    await expect(run("node", ["block.js"], folder)).resolves.toBeTypeOf("string");
  });
});

test.each(pages)("the links of $name lead somewhere", ({ name, text }) => {
  const links = [...text.replace(/^```.*?^```|`[^`\n]*`/gms, "").matchAll(/\]\((?!https?:)([^)#]+)/g)].map(
    (match) => match[1],
  );
  expect(links.filter((link) => !existsSync(join(repository, dirname(name), link)))).toEqual([]);
});
