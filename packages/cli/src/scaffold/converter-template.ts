import type { Names } from "./names.ts";
import type { Template } from "./package-files.ts";

const SCHEMA_PATH = "resources/schemas/point-1.0.0.yaml";

const POINT = `/** A point in a plane. */
export class Point {
  readonly x: number;
  readonly y: number;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }
}
`;

/** A package with one class, its schema and its converter. */
export function converterTemplate(names: Names, library: string): Template {
  const tag = `${names.base}/tags/point-1.0.0`;
  const schemaUri = `${names.base}/schemas/point-1.0.0`;
  return {
    description: "Points in ASDF files",
    files: {
      "src/point.ts": POINT,
      "src/converter.ts": converter(names, library),
      "src/index.ts": index(names, library, tag, schemaUri),
      [SCHEMA_PATH]: schema(tag, schemaUri),
      "test/plugin.test.js": tests(names, library),
    },
    manifestTags: `tags:\n- tag_uri: ${tag}\n  schema_uri: ${schemaUri}\n`,
    guide: `| \`src/point.ts\` | The class. |
| \`src/converter.ts\` | How it becomes a node of the tree, and back. |
| \`${SCHEMA_PATH}\` | What a valid node is, with an example that the tests run. For browsers, put its text in \`src/index.ts\`. |
`,
    usage: `import { dump, load } from "${library}";
import { Point } from "${names.package}";

await dump({ origin: new Point(1, 2) }, "point.asdf");
console.log((await load("point.asdf")).origin);
`,
  };
}

function converter({ base }: Names, library: string): string {
  return `import type { Converter } from "${library}";

export const pointConverter: Converter<Point, { x: number; y: number }> = {
  tags: ["${base}/tags/point-*"],
  types: [Point],
  toTree: (point) => ({ x: point.x, y: point.y }),
  fromTree: (node) => new Point(node.x, node.y),
};
`;
}

function index({ extensionUri }: Names, library: string, tag: string, schemaUri: string): string {
  return `import { readFileSync } from "node:fs";
import type { Extension } from "${library}";


const schemaUri = "${schemaUri}";

const extension: Extension = {
  extensionUri: "${extensionUri}",
  tags: [{ tagUri: "${tag}", schemaUris: [schemaUri] }],
  resources: {
    [schemaUri]: readFileSync(new URL("../${SCHEMA_PATH}", import.meta.url), "utf8"),
  },
  converters: [pointConverter],
};

export default extension;
`;
}

function schema(tag: string, schemaUri: string): string {
  return `%YAML 1.1
---
$schema: http://stsci.edu/schemas/yaml-schema/draft-01
id: ${schemaUri}
title: A point in a plane
examples:
- - A point on the x axis
  - |
    !<${tag}> {x: 1.5, y: 0}
type: object
properties:
  x: {type: number}
  y: {type: number}
required: [x, y]
additionalProperties: false
...
`;
}

function tests({ base, manifestUri }: Names, library: string): string {
  return `import assert from "node:assert/strict";
import { test } from "node:test";
import { directoryMapping, dumps, ManifestExtension } from "${library}";
import { checkConverter, checkSchemaExamples, roundTrip } from "${library}/testing";
import plugin, { Point } from "../dist/index.js";

test("the converter keeps its contract", async () => {
  await checkConverter(plugin, [new Point(1, 2), new Point(-0.5, 1e300)]);
});

test("the schema's examples are valid", async () => {
  assert.ok((await checkSchemaExamples("${base}/schemas/point-1.0.0")) > 0);
});

test("an invalid point is refused", async () => {
  await assert.rejects(dumps({ point: new Point("one", 2) }), { code: "validation-failed" });
});

test("the plugin is discovered", async () => {
  assert.deepEqual(await roundTrip(new Point(3, 4)), new Point(3, 4));
});

test("the manifest agrees with the extension", async () => {
  const resources = directoryMapping(new URL("../resources", import.meta.url));
  const manifest = await ManifestExtension.fromUri("${manifestUri}", { resources });
  assert.equal(manifest.extensionUri, plugin.extensionUri);
  assert.deepEqual(
    manifest.tags.map(({ tagUri, schemaUris }) => ({ tagUri, schemaUris })),
    plugin.tags,
  );
});
`;
}
