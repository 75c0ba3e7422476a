import { dumps, load } from "../file/functions.ts";
import type { OpenOptions, WriteOptions } from "../file/options.ts";
import { rootTag } from "../standard/core-extensions.ts";
import { STANDARD_TAG_PREFIX } from "../standard/names.ts";
import { DEFAULT_VERSION } from "../standard/versions.ts";
import type { AsdfWarning } from "../warnings.ts";

/** In a test a warning is a failure: a schema that is missing, for one, checks nothing. */
export function failOnWarning({ message }: AsdfWarning): never {
  throw new Error(message);
}

/**
 * Writes a value to a file in memory, and returns what is read back, with all its blocks loaded.
 * A warning is thrown as an error, unless there is an `onWarning`.
 */
export async function roundTrip<T>(value: T, options: OpenOptions & WriteOptions = {}): Promise<T> {
  const settings = { onWarning: failOnWarning, ...options };
  return (await load(await dumps({ value }, settings), settings)).value;
}

/** The bytes of a file whose root holds this YAML. `!` stands for the standard's tags. */
export function yamlToAsdf(
  yaml: string,
  options: { version?: string; tagHandles?: Readonly<Record<string, string>> } = {},
): Uint8Array {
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
