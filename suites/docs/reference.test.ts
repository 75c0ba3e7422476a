import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/environment.ts";
import { emptyProject, run } from "../support/packs.ts";

test("npm run docs builds the API reference, with no broken link in a doc comment", async () => {
  const out = join(emptyProject(), "reference");
  await run("npm", ["run", "docs", "--", "--out", out], repository);
  expect(readFileSync(join(out, "classes/index.NDArray.html"), "utf8")).toContain("An n-dimensional array");
});
