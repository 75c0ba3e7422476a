import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";
import { examples, folderOf, pages, prepare, workFolderOf } from "./examples.ts";

const { root, ...separate } = await packs();
const usesSeparate = ({ code }) => code.includes('from "@asdf-ts/');

describe.each(
  [
    ["asdf-ts", [root], examples.filter((example) => !usesSeparate(example))],
    ["the separate packages", Object.values(separate), examples.filter(usesSeparate)],
  ].filter(([, , chosen]) => chosen.length > 0),
)("the manual's examples for %s", (_name, tarballs, chosen) => {
  const project = emptyProject();
  let complaints = new Map();
  beforeAll(async () => {
    await run("npm", ["install", ...tarballs, "zod@4", "apache-arrow@21"], project);
    complaints = prepare(chosen, project);
  });

  test.each(chosen)("$place compiles under strict tsc", ({ place }) => {
    expect(complaints.get(place)).toEqual([]);
  });

  test.each(chosen)("$place runs", async (example) => {
    const program = join(folderOf(example, project), "example.js");
    await expect(run("node", [program], workFolderOf(example, project))).resolves.toBeTypeOf("string");
  });

  const step = chosen.find(({ page }) => page.endsWith("tutorial.md"));
  test.runIf(step)("the tutorial's commands end in a picture", async () => {
    const folder = workFolderOf(step, project);
    const { text } = pages.find(({ name }) => name === step.page);
    for (const [, script] of text.matchAll(/^```sh\n(.*?)^```/gms)) await run("sh", ["-ec", script], folder);
    expect(existsSync(join(folder, "star.png"))).toBe(true);
  });
});

test.each(pages)("the links of $name lead somewhere", ({ name, text }) => {
  const links = [...text.replace(/^```.*?^```|`[^`\n]*`/gms, "").matchAll(/\]\((?!https?:)([^)#]+)/g)].map(
    (match) => match[1],
  );
  expect(links.filter((link) => !existsSync(join(repository, dirname(name), link)))).toEqual([]);
});
