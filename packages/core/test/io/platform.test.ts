import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { platform as browser } from "../../src/platform/browser.ts";
import { platform as node } from "../../src/platform/node.ts";
import { failsWith, folder } from "./support.ts";

test.each(Object.entries({ node, browser }))("MD5 in pieces (%s)", async (_, platform) => {
  const md5 = await platform.createMd5();
  for (const piece of ["a", "", "bc"]) md5.update(new TextEncoder().encode(piece));
  expect(Buffer.from(md5.digest()).toString("hex")).toBe("900150983cd24fb0d6963f7d28e17f72");
});

test.each([
  ["across await in Node", node, [1, 2]],
  ["until the first await in a browser", browser, [undefined, undefined]],
])("a scope holds %s, and does not leak", async (_, platform, expected) => {
  const scope = platform.createScope();
  const later = () => new Promise((resolve) => setTimeout(resolve)).then(() => scope.get());
  expect(scope.run(3, () => scope.get())).toBe(3);
  expect(await Promise.all([scope.run(1, later), scope.run(2, later)])).toEqual(expected);
  expect(scope.get()).toBeUndefined();
});

test("whole files and folders are read in Node alone", async () => {
  const home = folder();
  fs.mkdirSync(join(home, "a"));
  const paths = [join(home, "a", "z.yaml"), join(home, "b.json")];
  for (const path of paths) fs.writeFileSync(path, "x");
  expect((await node.readSchemaFiles(home)).map(({ path }) => path)).toEqual(paths);
  expect(await node.readFile(paths[0])).toEqual(Uint8Array.of(120));
  await failsWith(node.readFile(join(home, "none")), "not-found");
  await failsWith(browser.readFile(paths[0]), "no-file-system");
});
