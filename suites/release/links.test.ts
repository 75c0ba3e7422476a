import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { run } from "../support/packs.ts";

const read = (page) => readFileSync(join(repository, page), "utf8");
const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("each link of the installed manual leads to a file and a heading that are installed too", async () => {
  const listing = await run(
    "npx",
    ["--yes", "pnpm@10.34.9", "pack", "--dry-run", "--json", "--config.ignore-scripts=true"],
    repository,
  );
  const installed = JSON.parse(listing).files.map(({ path }) => path);
  const pages = installed.filter((path) => path.endsWith(".md"));
  const dead = [];
  for (const page of pages) {
    for (const [, link, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)) {
      const target = link ? posix.join(posix.dirname(page), link).replace(/\/$/, "") : page;
      const exists = installed.some((path) => path === target || path.startsWith(`${target}/`));
      if (!exists || (anchor && !anchorsOf(target).includes(anchor)))
        dead.push(`${page}: ${link}#${anchor ?? ""}`);
    }
  }
  expect(pages).toContain("docs/guides.md");
  expect(dead).toEqual([]);
});
