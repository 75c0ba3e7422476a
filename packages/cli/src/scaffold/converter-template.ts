import { arrayPackage } from "./library.ts";
import type { Names } from "./names.ts";
import type { Template } from "./package-files.ts";

const schemaPath = (name: string): string => `resources/schemas/${name}-1.0.0.yaml`;

/** Schemas are kept as files, which other languages read too. Code cannot read a file in a bundle or a browser. */
const EMBED_SCHEMAS = `// Puts the text of each schema in a module, which unlike a file also reaches bundles and browsers.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const schemas = {};
for (const name of readdirSync("resources/schemas").filter((name) => name.endsWith(".yaml"))) {
  const text = readFileSync(\`resources/schemas/\${name}\`, "utf8");
  const id = /^id: *["']?([^\\s"']+)/m.exec(text)?.[1];
  if (!id) throw new Error(\`resources/schemas/\${name} has no id\`);
  schemas[id] = text;
}
writeFileSync("src/schemas.generated.ts", \`export const schemas = \${JSON.stringify(schemas, null, 2)};\\n\`);
`;

/** A package with two classes, one of which holds an array, and their schemas and converters. */
export function converterTemplate(names: Names, library: string): Template {
  const { base } = names;
  const entry = (name: string): string =>
    `- tag_uri: ${base}/tags/${name}-1.0.0\n  schema_uri: ${base}/schemas/${name}-1.0.0\n`;
  return {
    description: "Points and tracks in ASDF files",
    files: {
      "src/shapes.ts": shapes(library),
      "src/converters.ts": converters(names, library),
      "src/index.ts": index(names, library),
      [schemaPath("point")]: pointSchema(names),
      [schemaPath("track")]: trackSchema(names),
      "embed-schemas.js": EMBED_SCHEMAS,
      "test/plugin.test.js": tests(names, library),
    },
    beforeBuild: "node embed-schemas.js",
    usesArrays: true,
    manifestTags: `tags:\n${entry("point")}${entry("track")}`,
    guide: `| \`src/shapes.ts\` | The classes. |
| \`src/converters.ts\` | How each becomes a node of the tree, and back. |
| \`resources/schemas\` | What a valid node is, with an example that the tests run. |
| \`embed-schemas.js\` | Copies the schemas into the code, at each build. |
`,
    usage: `import { dump, load } from "${library}";
import { Point } from "${names.package}";

await dump({ origin: new Point(1, 2) }, "point.asdf");
console.log((await load("point.asdf")).origin);
`,
  };
}

function shapes(library: string): string {
  return `// With \`import type\`, nothing is imported when this runs. README.md says how to import the class itself.
import type { NDArray } from "${arrayPackage(library)}";

/** A point in a plane. */
export class Point {
  readonly x: number;
  readonly y: number;

  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }
}

/** Steps from a point. A typed array is written as an array, and read back as a lazy NDArray. */
export class Track {
  readonly start: Point;
  readonly steps: NDArray | Float64Array;

  constructor(start: Point, steps: NDArray | Float64Array) {
    this.start = start;
    this.steps = steps;
  }
}
`;
}

function converters({ base }: Names, library: string): string {
  return `import type { Converter } from "${library}";
import { Point, Track } from "./shapes.js";

export const pointConverter: Converter<Point, { x: number; y: number }> = {
  tags: ["${base}/tags/point-*"],
  types: [Point],
  toTree: (point) => ({ x: point.x, y: point.y }),
  fromTree: (node) => new Point(node.x, node.y),
};

/** The point and the array inside are left to their own converters. */
export const trackConverter: Converter<Track, Pick<Track, "start" | "steps">> = {
  tags: ["${base}/tags/track-*"],
  types: [Track],
  toTree: (track) => ({ start: track.start, steps: track.steps }),
  fromTree: (node) => new Track(node.start, node.steps),
};
`;
}

function index({ base, extensionUri }: Names, library: string): string {
  return `import type { Extension } from "${library}";
import { pointConverter, trackConverter } from "./converters.js";
import { schemas } from "./schemas.generated.js";

export { Point, Track } from "./shapes.js";

const extension: Extension = {
  extensionUri: "${extensionUri}",
  tags: ["point-1.0.0", "track-1.0.0"].map((name) => ({
    tagUri: \`${base}/tags/\${name}\`,
    schemaUris: [\`${base}/schemas/\${name}\`],
  })),
  resources: schemas,
  converters: [pointConverter, trackConverter],
};

export default extension;
`;
}

function pointSchema({ base }: Names): string {
  return `%YAML 1.1
---
$schema: http://stsci.edu/schemas/yaml-schema/draft-01
id: ${base}/schemas/point-1.0.0
title: A point in a plane
examples:
- - A point on the x axis
  - |
    !<${base}/tags/point-1.0.0> {x: 1.5, y: 0}
type: object
properties:
  x: {type: number}
  y: {type: number}
required: [x, y]
additionalProperties: false
...
`;
}

function trackSchema({ base }: Names): string {
  return `%YAML 1.1
---
$schema: http://stsci.edu/schemas/yaml-schema/draft-01
id: ${base}/schemas/track-1.0.0
title: Steps from a point
type: object
properties:
  start: {tag: "${base}/tags/point-1.*"}
  steps: {tag: "tag:stsci.edu:asdf/core/ndarray-1.*"}
required: [start, steps]
additionalProperties: false
...
`;
}

function tests({ base, manifestUri }: Names, library: string): string {
  return `import assert from "node:assert/strict";
import { test } from "node:test";
import { directoryMapping, dumps, ManifestExtension } from "${library}";
import { checkConverter, checkSchemaExamples, roundTrip } from "${library}/testing";
import plugin, { Point, Track } from "../dist/index.js";

test("the converter keeps its contract", async () => {
  await checkConverter(plugin, [new Point(1, 2), new Point(-0.5, 1e300)]);
});

test("the schema's examples are valid", async () => {
  assert.ok((await checkSchemaExamples("${base}/schemas/point-1.0.0")) > 0);
});

test("an invalid point is refused", async () => {
  await assert.rejects(dumps({ point: new Point("one", 2) }), { code: "validation-failed" });
});

test("the plugin is discovered, and a track keeps its point and its array", async () => {
  const { start, steps } = await roundTrip(new Track(new Point(3, 4), Float64Array.of(0.5, 2)));
  assert.deepEqual([start, await steps.toList()], [new Point(3, 4), [0.5, 2]]);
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
