// One declaration serves both languages: Python installs the exported package, and gives the same verdicts.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newPythonPath } from "../support/environment.ts";
import { emptyProject, packs, run } from "../support/packs.ts";
import { BASE, fileOf, WELLS } from "./wells.ts";

const array = (datatype, data) => `!core/ndarray-1.1.0 {datatype: ${datatype}, data: ${data}}`;
const quantity = (value) => `!unit/quantity-1.2.0 {value: ${value}, unit: !unit/unit-1.0.0 K}`;
const well = (fields) => `!w!well-2.0.0 {row: A, volume: 1, ${fields}}`;
const VERDICTS = {
  "!w!well-1.0.0 {row: A, ml: 2}": true,
  "!w!well-1.0.0 {row: A}": false,
  "!w!well-2.0.0 {row: Z, volume: 1}": false,
  "!w!well-2.0.0 {row: A, volume: 1.0e-7}": false,
  "!w!well-2.0.0 {row: A, volume: 1.1e-7}": true,
  "!w!well-2.0.0 [A, 1]": false,
  [well('kind: "y", count: null')]: true,
  [well("kind: true")]: false,
  [well("count: 1.5")]: false,
  [well("other: 1")]: false,
  [well(`trace: ${array("float32", "[1.5]")}`)]: true,
  [well(`trace: ${array("int16", "[1]")}`)]: false,
  [well(`trace: ${array("float32", "[[1.5]]")}`)]: false,
  [well("trace: [1.5]")]: false,
  [well(`heat: ${quantity(3)}`)]: true,
  [well(`heat: ${quantity(array("float32", "[1.5]"))}`)]: false,
  [well("heat: 3")]: false,
};
const names = Object.keys(VERDICTS).map((_, index) => `${index}.asdf`);

const project = emptyProject({
  "wells.js": WELLS,
  ...Object.fromEntries(Object.keys(VERDICTS).map((yaml, index) => [names[index], fileOf(`well: ${yaml}`)])),
});
await run("npm", ["install", (await packs()).root, "zod@4"], project);
const cli = (...args) => run(join(project, "node_modules/.bin/asdf-ts"), args, project);
const verdicts = (list) =>
  Object.fromEntries(Object.keys(VERDICTS).map((yaml, index) => [yaml, list[index]]));

test("the declaration, and its exported files without it, give the same verdicts", async () => {
  await cli("export-schemas", "./wells.js", "-o", "resources");
  expect(readdirSync(join(project, "resources"), { recursive: true }).sort()).toEqual([
    "manifests",
    "manifests/wells-1.0.0.yaml",
    "schemas",
    "schemas/well-1.0.0.yaml",
    "schemas/well-2.0.0.yaml",
  ]);
  for (const options of ["{ extensions: wells }", '{ schemas: "resources" }']) {
    const program = `import { load } from "asdf-ts"; import wells from "./wells.js";
      const judge = (name) => load(name, { ...${options}, strict: true }).then(() => true, ({ code }) => code !== "validation-failed" && code);
      console.log(JSON.stringify(await Promise.all(process.argv.slice(1).map(judge))));`;
    expect(
      verdicts(JSON.parse(await run("node", ["--input-type=module", "-e", program, ...names], project))),
    ).toEqual(VERDICTS);
  }
});

test("an export is repeated freely, but replaces a changed file only with --force", async () => {
  await cli("export-schemas", "./wells.js", "-o", "twice");
  await cli("export-schemas", "./wells.js", "-o", "twice");
  writeFileSync(join(project, "twice/schemas/well-1.0.0.yaml"), "edited");
  await expect(cli("export-schemas", "./wells.js", "-o", "twice")).rejects.toThrow(
    /well-1\.0\.0\.yaml.*--force/,
  );
});

test.runIf(newPythonPath)(
  "Python installs the package, gives the same verdicts, and writes what we read",
  async () => {
    await cli("export-schemas", "./wells.js", "-o", "python", "--python");
    const pip = [
      "-m",
      "pip",
      "install",
      "--no-index",
      "--no-deps",
      "--no-build-isolation",
      "--target",
      "site",
      "./python",
    ];
    await run(newPythonPath, pip, project);
    const script = `
import json, sys, warnings
sys.path.insert(0, "site")
import asdf, numpy
warnings.simplefilter("error")
def judge(name):
    try:
        asdf.open(name).close()
        return True
    except asdf.ValidationError:
        return False
for version in ["1.0.0", "2.0.0"]:
    asdf.schema.check_schema(asdf.schema.load_schema(f"${BASE}/schemas/well-{version}"))
from asdf_wells_schemas import tagged
node = {"row": "B", "volume": 2.5, "trace": numpy.ones(2, "float32")}
asdf.AsdfFile({"well": tagged("${BASE}/tags/well-2.0.0", node)}).write_to("from-python.asdf")
print(json.dumps([judge(name) for name in sys.argv[1:]]))`;
    expect(verdicts(JSON.parse(await run(newPythonPath, ["-c", script, ...names], project)))).toEqual(
      VERDICTS,
    );
    const program = `import { load } from "asdf-ts"; import wells from "./wells.js";
    const { well } = await load("from-python.asdf", { extensions: wells });
    console.log(well.constructor.name, well.volume, await well.trace.toList());`;
    expect(await run("node", ["--input-type=module", "-e", program], project)).toBe("Well 2.5 [ 1, 1 ]\n");
  },
);
