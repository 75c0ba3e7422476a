import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as asdf from "asdf-ts";
import { expect, test } from "vitest";
import { corpus } from "../support/environment.ts";

const shared = join(corpus, "..");
const { check, readCases } = await import(pathToFileURL(join(shared, "tools/wcs.mjs")).href);
const cases = readCases(shared);

test("the cases are there", () => expect(cases.length).toBeGreaterThan(900));

test.each(cases.map((one) => [one.name, one]))("%s", async (_, one) => {
  await expect(check(asdf, one, one.file && join(shared, one.file))).resolves.toBeUndefined();
});
