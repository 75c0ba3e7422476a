import { isAsdfError } from "../base/errors.ts";
import type { AsdfWarning } from "../base/warnings.ts";
import type { Bytes } from "../bytes/bytes.ts";
import { checkOptions } from "../config/config.ts";
import type { InventoryOptions } from "../config/list-extensions.ts";
import { dumps, load, open } from "../file/functions.ts";
import type { OpenOptions, Tree, WriteOptions } from "../file/options.ts";
import { checkSchema, loadSchema, validateNode } from "../file/schema-functions.ts";
import { rootTag } from "../resources/core-extensions.ts";
import { STANDARD_TAG_PREFIX } from "../standard/uris.ts";
import { DEFAULT_VERSION } from "../standard/versions.ts";
import { ensure, step } from "./bytes.ts";

/** In a test a warning is a failure: a schema that is missing, for one, checks nothing. */
export function failOnWarning({ message }: AsdfWarning): never {
  throw new Error(message);
}

/** What comes back as another type: a typed array as an NDArray, a Map as an object, a small bigint as a number. */
type Changing = ArrayBufferView | ReadonlyMap<unknown, unknown> | bigint;
type Collection = Record<string, unknown> | readonly unknown[];

/** The type of a value that has been written and read. Where that is for plugins to decide, it is `any`, as a tree is. */
export type ReadBack<T> = T extends Changing
  ? Tree[string]
  : T extends Collection
    ? { [Key in keyof T]: ReadBack<T[Key]> }
    : T;

/**
 * Writes a value to a file in memory, and returns what is read back, with all its blocks loaded.
 * A warning is thrown as an error, unless there is an `onWarning`.
 */
export function roundTrip<T extends Changing | Collection, Result = ReadBack<T>>(
  value: T,
  options?: OpenOptions & WriteOptions,
): Promise<Result>;
/** An instance of a class with a converter comes back as one. */
export function roundTrip<T>(value: T, options?: OpenOptions & WriteOptions): Promise<T>;
export async function roundTrip(value: unknown, options: OpenOptions & WriteOptions = {}): Promise<unknown> {
  const settings = checkOptions("roundTrip", { onWarning: failOnWarning, ...options });
  return (await load(await dumps({ value }, settings), settings)).value;
}

/** The bytes of a file whose root holds this YAML. `!` stands for the standard's tags. */
export function yamlToAsdf(
  yaml: string,
  options: { version?: string; tagHandles?: Readonly<Record<string, string>> } = {},
): Bytes {
  checkOptions("yamlToAsdf", options, ["tagHandles"]);
  const { version = DEFAULT_VERSION, tagHandles } = options;
  const handles = Object.entries({ "!": STANDARD_TAG_PREFIX, ...tagHandles });
  const lines = [
    "#ASDF 1.0.0",
    `#ASDF_STANDARD ${version}`,
    "%YAML 1.1",
    ...handles.map(([handle, prefix]) => `%TAG ${handle} ${prefix}`),
    `--- !<${rootTag(version)}>`,
    yaml.trim() === "" ? "{}" : yaml.replace(/\n$/, ""),
    "...\n",
  ];
  return new TextEncoder().encode(lines.join("\n"));
}

/**
 * Checks a schema, given by URI or path, then validates and converts each of its `examples`, and returns
 * how many there are. An example is `[title, yaml]` or `[title, "asdf-standard-1.5.0", yaml]`.
 * A schema with none passes, so compare the count.
 */
export async function checkSchemaExamples(
  schema: string | URL,
  options: InventoryOptions = {},
): Promise<number> {
  const settings = checkOptions("checkSchemaExamples", { onWarning: failOnWarning, ...options });
  const examples = await step(`the schema ${schema}`, async () => {
    await checkSchema(schema, settings);
    const { examples = [] } = await loadSchema(schema, settings);
    ensure(Array.isArray(examples), "examples must be a list");
    return examples;
  });
  for (const [index, example] of examples.entries()) {
    await step(`examples[${index}] of ${schema}`, () => checkExample(example, schema, settings));
  }
  return examples.length;
}

/** A file that holds one of a schema's examples under the key `example`, and its version of the standard. */
export function exampleFile(example: unknown, standard?: string): { bytes: Bytes; version?: string } {
  const parts: unknown[] = [example].flat();
  const yaml = parts.at(-1);
  ensure(
    parts.length > 1 && typeof yaml === "string",
    "it must be a list of a title and the YAML, as a string",
  );
  const version = parts.length > 2 ? String(parts[1]).replace("asdf-standard-", "") : standard;
  return { bytes: yamlToAsdf(`example:\n${yaml.replace(/^(?=.)/gm, "  ")}`, { version }), version };
}

async function checkExample(
  example: unknown,
  schema: string | URL,
  options: InventoryOptions,
): Promise<void> {
  const { bytes, version } = exampleFile(example, options.version);
  const raw = await open(bytes, { ...options, raw: true });
  await raw.close();
  // Its tag may lead to another schema, or it may have no tag.
  await validateNode(raw.tree.example, schema, { ...options, version });
  try {
    await (await open(bytes, { ...options, lazyLoad: true, lazyTree: false })).close();
  } catch (error) {
    // An example cannot hold the blocks that it names, so a converter that reads them gets no further.
    if (!isAsdfError(error) || error.code !== "no-such-block") throw error;
  }
}
