import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { getResourceManager } from "../../src/index.ts";
import { folder } from "../io/support.ts";

const schema = (name) => `id: asdf://example.org/schemas/${name}\ntype: object\n`;
const FILES = {
  "lab/resources/well.yaml": schema("well"),
  "lab/tests/broken.yaml": schema("broken"),
  "lab-1.0.dist-info/entry_points.txt":
    "[console_scripts]\nx = other:main\n\n[asdf.resource_mappings]\nlab = lab.integration:mappings\n",
  "other/stray.yaml": schema("stray"),
  "other-1.0.dist-info/entry_points.txt": "[console_scripts]\nx = other:main\n",
};
const namesIn = async (schemas) =>
  (await (await getResourceManager({ schemas })).keys())
    .filter((uri) => uri.includes("example.org"))
    .map((uri) => uri.split("/").at(-1));

test("an environment gives only the packages that declare schemas, without their tests", async () => {
  const prefix = folder();
  const site = join(prefix, "lib/python3.12/site-packages");
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(site, name)), { recursive: true });
    writeFileSync(join(site, name), text);
  }
  expect([await namesIn(prefix), await namesIn(site)]).toEqual([["well"], ["well"]]);
});

test("a wheel is read as it is, and one that is cut short is named", async () => {
  const home = folder();
  const wheel = zipSync(
    Object.fromEntries(
      Object.entries(FILES)
        .slice(0, 3)
        .map(([name, text]) => [name, Buffer.from(text)]),
    ),
  );
  writeFileSync(join(home, "lab.whl"), wheel);
  writeFileSync(join(home, "cut.whl"), wheel.subarray(0, 100));
  expect(await namesIn(join(home, "lab.whl"))).toEqual(["well"]);
  await expect(namesIn(join(home, "cut.whl"))).rejects.toThrow(/cut\.whl: this is not a whole zip archive/);
});
