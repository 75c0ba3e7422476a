import { arrayPackage } from "./library.ts";
import type { Names } from "./names.ts";
import type { Template } from "./package-files.ts";

/** A package with two declared classes, one of which holds an array and has an older version. */
export function converterTemplate(names: Names, library: string): Template {
  return {
    description: "Points and tracks in ASDF files",
    files: {
      "src/shapes.ts": shapes(library),
      "src/index.ts": index(names, library),
      "test/plugin.test.js": tests(names, library),
    },
    usesArrays: true,
    guide: `| \`src/shapes.ts\` | The classes. |
| \`src/index.ts\` | Their tags and schemas, and how each becomes a node of the tree and back. |
`,
    usage: `import { dump, load } from "${library}";
import { Point } from "${names.package}";

await dump({ origin: new Point(1, 2) }, "point.asdf");
console.log((await load("point.asdf")).origin);
`,
  };
}

function shapes(library: string): string {
  return `// With \`import type\`, nothing is imported when this runs.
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

function index({ base }: Names, library: string): string {
  const arrays = arrayPackage(library);
  return `import type * as asdf from "${library}";
${arrays === library ? "" : `import type * as arrays from "${arrays}";\n`}import { Point, Track } from "./shapes.js";

export { Point, Track };

const number = { type: "number" } as const;

/** The plugin takes all that it needs from its host, so it works however its user has installed asdf-ts. */
export default async function plugin(host: asdf.Host): Promise<asdf.Extension> {
  const NDArray = await host.classFor<typeof ${arrays === library ? "asdf" : "arrays"}.NDArray>("core/ndarray");

  const point = host.defineTag({
    name: "point",
    title: "A point in a plane",
    type: Point,
    // A schema is JSON Schema, as here, or one from Zod or the like. Every version is read, and the newest written.
    versions: {
      "1.0.0": {
        schema: { type: "object", properties: { x: number }, required: ["x"] },
        examples: [{ x: 1.5 }],
        upgrade: ({ x }) => ({ x, y: 0 }),
      },
      "2.0.0": { schema: { type: "object", properties: { x: number, y: number }, required: ["x", "y"] } },
    },
    toTree: ({ x, y }) => ({ x, y }),
    fromTree: ({ x, y }) => new Point(x, y),
  });

  const track = host.defineTag({
    name: "track",
    title: "Steps from a point",
    type: Track,
    versions: {
      "1.0.0": { fields: { start: point.field(), steps: NDArray.field({ datatype: "float64", ndim: 1 }) } },
    },
    toTree: ({ start, steps }) => ({ start, steps }),
    fromTree: ({ start, steps }) => new Track(start, steps),
  });

  return host.defineExtension({ base: "${base}", version: "1.0.0", tags: [point, track] });
}
`;
}

function tests({ base }: Names, library: string): string {
  return `import assert from "node:assert/strict";
import { test } from "node:test";
import { dumps, loads } from "${library}";
import { checkConverter, roundTrip, yamlToAsdf } from "${library}/testing";
import plugin, { Point, Track } from "../dist/index.js";

test("the converters keep their contract, in every version", async () => {
  await checkConverter(plugin, [new Point(-0.5, 1e300), new Track(new Point(3, 4), Float64Array.of(0.5, 2))]);
});

test("an old point is upgraded", async () => {
  const { point } = await loads(yamlToAsdf("point: !<${base}/tags/point-1.0.0> {x: 7}"));
  assert.deepEqual(point, new Point(7, 0));
});

test("an invalid point is refused", async () => {
  await assert.rejects(dumps({ point: new Point("one", 2) }), { code: "validation-failed" });
});

test("the plugin is discovered, and a track keeps its point and its array", async () => {
  const { start, steps } = await roundTrip(new Track(new Point(3, 4), Float64Array.of(0.5, 2)));
  assert.deepEqual([start, await steps.toList()], [new Point(3, 4), [0.5, 2]]);
});
`;
}
