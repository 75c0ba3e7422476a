import { dumps, loads } from "@asdf-ts/core";

export const TAGS = "asdf://example.org/shapes/tags/";

export class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}

export const pointConverter = {
  tags: [`${TAGS}point-*`],
  types: [Point],
  toTree: ({ x, y }) => ({ x, y }),
  fromTree: ({ x, y }) => new Point(x, y),
};

/** An extension with these converters, and a tag for each name. */
export function extensionOf(names, converters, more = {}) {
  return {
    extensionUri: "asdf://example.org/shapes/extensions/shapes-1.0.0",
    tags: names.map((name) => TAGS + name),
    converters,
    ...more,
  };
}

export const shapes = extensionOf(["point-1.0.0"], [pointConverter]);

/** A file whose tree is this YAML. `!s!` stands for the shapes tags. */
export function fileOf(yaml, version = "1.6.0") {
  const head = `#ASDF 1.0.0\n#ASDF_STANDARD ${version}\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n%TAG !s! ${TAGS}\n`;
  return new TextEncoder().encode(`${head}--- !core/asdf-1.1.0\n${yaml}\n...\n`);
}

export const textOf = async (tree, options) => new TextDecoder().decode(await dumps(tree, options));
export const again = async (tree, options) => loads(await dumps(tree, options), options);

/** Options that collect warnings in `warnings`. */
export function listening(options = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  // Not enumerable, or it would be taken for an option.
  return Object.defineProperty({ ...options, onWarning }, "warnings", { value: warnings });
}

/** What a promise rejects with, as `code: message`. */
export const failureOf = (promise) =>
  promise.then(
    () => "no failure",
    (error) => `${error.code}: ${error.message}`,
  );

/** Bytes that a converter keeps in a block of their own. */
export class Payload {
  constructor(content, options?) {
    this.content = content;
    if (options) this.options = options;
  }
}

export const payloads = extensionOf(
  ["payload-1.0.0"],
  [
    {
      tags: [`${TAGS}payload-*`],
      types: [Payload],
      toTree: ({ content, options }, _tag, ctx) => ({ at: ctx.addBlock(content, options) }),
      fromTree: ({ at }, _tag, ctx) => new Payload(ctx.getBlock(at)),
    },
  ],
);
