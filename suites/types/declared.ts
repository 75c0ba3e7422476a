// Compiled, never run: each line that follows `@ts-expect-error` must be refused, and all the others accepted.
import { defineTag, NDArray, Quantity } from "asdf-ts";
import { z } from "zod";

declare function expectType<T>(value: T): void;

class Well {
  constructor(
    readonly volume: number,
    readonly note?: string,
  ) {}
}
const first = z.object({ litres: z.number() });
const second = z.object({ ml: z.number() });
const newest = z.object({ volume: z.number().default(1), note: z.string().optional() });

const well = defineTag({
  name: "well",
  type: Well,
  versions: {
    "1.0.0": { schema: first, upgrade: ({ litres }) => ({ ml: litres * 1000 }) },
    "1.10.0": { schema: newest },
    "1.9.0": { schema: second, upgrade: ({ ml }) => ({ volume: ml * 1000 }) },
  },
  toTree: ({ volume, note }) => ({ volume, note }),
  fromTree: ({ volume, note }) => new Well(volume, note),
});

const sound = { name: "well", type: Well, toTree: () => ({}), fromTree: () => new Well(1) };
const versions = { "1.0.0": { schema: newest } };

// @ts-expect-error a misspelt field of the node
defineTag({ ...sound, versions, fromTree: (node) => new Well(node.volum) });
// @ts-expect-error a misspelt field of the class
defineTag({ ...sound, versions, toTree: (value) => ({ volume: value.volum }) });
// @ts-expect-error a misspelt optional field that is written
defineTag({ ...sound, versions, toTree: ({ volume, note }) => ({ volume, notes: note }) });
// @ts-expect-error a field of the wrong type
defineTag({ ...sound, versions, toTree: ({ note }) => ({ volume: note }) });
// @ts-expect-error another class
defineTag({ ...sound, versions, fromTree: () => new Date() });

defineTag({
  ...sound,
  versions: {
    // @ts-expect-error an upgrade that skips a version
    "1.0.0": { schema: first, upgrade: ({ litres }) => ({ volume: litres }) },
    // @ts-expect-error a misspelt field of the old node
    "2.0.0": { schema: second, upgrade: (node) => ({ volume: node.mls }) },
    "3.0.0": { schema: newest },
  },
});

defineTag({
  ...sound,
  versions: {
    // @ts-expect-error a misspelt optional field of the next version
    "2.0.0": { schema: second, upgrade: ({ ml }) => ({ volume: ml, notes: "old" }) },
    "3.0.0": { schema: newest },
  },
});

defineTag({
  name: "plate",
  type: Well,
  versions: {
    "1.0.0": {
      schema: z.object({ id: z.string() }),
      fields: { blank: well.field(), trace: NDArray.field({ datatype: "float32", ndim: 1 }) },
      optionalFields: { heat: Quantity.field({ ndim: 0 }) },
    },
  },
  toTree: (blank) => ({ id: "a", blank, trace: Float32Array.of(1), heat: new Quantity(3, "K") }),
  async fromTree({ id, blank, trace, heat }) {
    expectType<[string, Float32Array, number | undefined]>([id, (await trace.read()).data, heat?.value]);
    // @ts-expect-error it may be absent
    heat.value;
    return blank;
  },
});

defineTag({
  name: "json",
  type: Well,
  versions: {
    "1.0.0": {
      schema: {
        type: "object",
        properties: {
          row: { enum: ["A", "B"] },
          sizes: { type: "array", items: { type: "number" } },
          note: { type: ["string", "null"] },
          trace: NDArray.field(),
        },
        required: ["row", "sizes"],
      },
    },
  },
  toTree: ({ volume }) => ({ row: "A", sizes: [volume] }),
  fromTree(node) {
    expectType<{ row: "A" | "B"; sizes: number[]; note?: string | null; trace?: NDArray }>(node);
    // @ts-expect-error a misspelt field of a JSON Schema
    return new Well(node.size[0]);
  },
});

const kinds = z.object({
  kind: z.enum(["a", "b"]),
  pair: z.tuple([z.number(), z.literal(2)]),
  all: z.array(z.number()),
});
defineTag({
  ...sound,
  versions: {
    "1.0.0": { schema: first, upgrade: ({ litres }) => ({ kind: "a", pair: [litres, 2], all: [litres] }) },
    "2.0.0": { schema: kinds },
  },
  toTree: ({ volume }) => ({ kind: "b", pair: [volume, 2], all: [1, 2] }),
});

// A node may be a string or a list.
defineTag({
  name: "link",
  type: URL,
  versions: { "1.0.0": { schema: z.url() } },
  toTree: String,
  fromTree: (text) => new URL(text),
});
defineTag({
  ...sound,
  versions: { "1.0.0": { schema: { items: [{ type: "number" }, { type: "string" }] } } },
  toTree: ({ volume }) => [volume, "ml"],
  fromTree: ([volume, note]) => new Well(volume, note),
});
