import { dumps, type Tree } from "asdf-ts";

const HEAD = "#ASDF 1.0.0\n#ASDF_STANDARD 1.5.0\n%YAML 1.1\n--- !<tag:stsci.edu:asdf/core/asdf-1.1.0>\n";

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function fileOf(lines: string[]): Uint8Array {
  return new TextEncoder().encode(`${HEAD}items:\n${lines.join("\n")}\n...\n`);
}

/** Files of any size, in the shapes that tend to make a reader or a writer quadratic. */
export const SHAPES: Record<string, (count: number) => Uint8Array | Promise<Uint8Array>> = {
  "keys in one map": (count) => fileOf(times(count, (index) => `  key${index}: ${index}`)),
  arrays: (count) => dumps({ items: times(count, (index) => Float64Array.of(index, 1, 2)) }),
  aliases: (count) => fileOf(times(count, (index) => `- &a${index} {x: ${index}}\n- *a${index}`)),
  "unknown tags": (count) =>
    fileOf(times(count, (index) => `- !<asdf://example.org/tags/kind${index}-1.0.0> {x: ${index}}`)),
  "one long line": (count) => fileOf([`  [${times(count, (index) => `${index}.5, word`).join(", ")}]`]),
};

/** Trees that each side builds for itself, so that a first write follows no read; see python/trees.py. */
export const TREES: Record<string, (count: number) => Tree> = {
  arrays(count) {
    const entry = (index: number): [string, Float64Array] => [
      `array${index}`,
      new Float64Array(8).map((_, at) => (index + at) / 7),
    ];
    return { arrays: Object.fromEntries(times(count, entry)) };
  },
  rows: (count) => ({
    rows: times(count, (id) => ({
      id,
      name: `source_${id}`,
      ra: (id + 0.5) / 23,
      dec: (id + 0.5) / -97,
      valid: id % 3 > 0,
    })),
  }),
};
