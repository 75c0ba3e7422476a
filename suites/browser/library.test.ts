import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { load } from "asdf-ts";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launchChromium } from "./chromium.ts";
import { type Site, serveFolder, viteBuild, watchForFaults } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "asdf-ts-app-"));
let browser: Browser;
let server: Site;
let page: Page;
let warnings: string;
let faults: string[];

beforeAll(async () => {
  warnings = await viteBuild("suites/browser/app", folder);
  [browser, server] = [await launchChromium(), await serveFolder(folder)];
  page = await browser.newPage();
  await page.goto(server.url, { timeout: 120_000 });
  faults = watchForFaults(page);
});

afterEach(() => expect(faults.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  server?.close();
  rmSync(folder, { recursive: true });
});

const call = (name, ...args) => page.evaluate(([name, args]) => app[name](...args), [name, args]);

test("the build needs nothing of Node, and the page may not eval", async () => {
  expect(warnings).not.toMatch(/externalized|node:/);
  expect(await page.evaluate(() => app.evalIsAllowed)).toBe(false);
});

test.each([
  ...[null, "zlib", "bzp2", "lz4", "zstd"].map((compression) => ({ compression })),
  { compression: null, gzip: true },
  { compression: "zlib", version: "1.5.0" },
])("a file written with %j is read from every kind of source, and by Node", async (options) => {
  const bytes = await call("write", options);
  const name = `${Object.values(options).join("-")}.asdf`;
  writeFileSync(join(folder, name), Uint8Array.from(bytes));
  const expected = {
    compression: options.compression,
    corner: [59_998 % 1001, 59_999 % 1001],
    speed: 3000,
    start: "2020-01-02T03:04:05.000Z",
    names: ["a", "b"],
  };
  for (const kind of ["bytes", "blob", "stream"]) expect(await call("read", kind, bytes)).toEqual(expected);
  expect(await call("read", "url", name)).toEqual(expected);
  const { image } = await load(join(folder, name), { validateChecksums: true });
  expect((await image.read()).data.every((value, at) => value === at % 1001)).toBe(true);
});

test("an invalid file is refused, with the path of its problem", async () => {
  const text =
    "#ASDF 1.0.0\n#ASDF_STANDARD 1.6.0\n%YAML 1.1\n---\na: !<tag:stsci.edu:asdf/core/software-1.0.0> {name: [], version: a}\n...\n";
  expect(await call("refusal", text)).toEqual({ code: "validation-failed", paths: [["a", "name"]] });
});

test("FITS is written and read", async () => {
  expect(await call("fits")).toEqual([1, -2, 3]);
});
