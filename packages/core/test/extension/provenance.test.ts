import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { directoryMapping, dumps, loads, ManifestExtension, withConfig } from "@asdf-ts/core";
import { expect, onTestFinished, test } from "vitest";
import { failureOf, listening, Point, shapes } from "../support/shapes.ts";

const from = (version) => ({ ...shapes, package: { name: "asdf-shapes", version } });

test.each([
  ["1.10.0", "1.9.0", true],
  ["1.0.0", "1.0.0-rc.1", true],
  ["1.0.0-rc.10", "1.0.0-rc.9", true],
  ["1.0.0-rc.1", "1.0.0", false],
  ["1.0.0", "1.0.0", false],
  ["1.9.0", "1.10.0", false],
])("a file that %s wrote, read with %s, gives a warning: %s", async (writer, reader, warns) => {
  const options = listening({ extensions: from(reader) });
  await loads(await dumps({ p: new Point(1, 2) }, { extensions: from(writer) }), options);
  const warning = { code: "newer-package", message: expect.stringContaining(`asdf-shapes ${writer}`) };
  expect(options.warnings).toMatchObject(warns ? [warning] : []);
});

test("a second copy of a plugin's class is refused with the package's name", async () => {
  const copy = new (class Point {})();
  expect(await failureOf(dumps({ copy }, { extensions: from("1.0.0") }))).toMatch(
    /asdf-shapes writes another class/,
  );
});

test("a manifest whose id is not its URI gives a warning", async () => {
  const options = listening();
  const resources = { "asdf://e.org/m": { id: "asdf://e.org/other", extension_uri: "e" } };
  await withConfig(options, () => ManifestExtension.fromUri("asdf://e.org/m", { resources }));
  expect(options.warnings).toMatchObject([{ code: "manifest-uri-mismatch" }]);
});

test("a folder is mapped by a prefix, for schemas with no id", async () => {
  const folder = mkdtempSync(join(tmpdir(), "asdf 100% "));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "shapes"));
  writeFileSync(join(folder, "shapes/point-1.0.0.yaml"), "type: object");
  const mapping = directoryMapping(`${folder}/`, { uriPrefix: "asdf://e.org/schemas/" });
  expect([...(await mapping.keys())]).toEqual(["asdf://e.org/schemas/shapes/point-1.0.0"]);
  expect(await mapping.get("asdf://e.org/schemas/shapes/point-1.0.0")).toBe("type: object");
});
