import { Call } from "../config/call.ts";
import { originOf } from "../convert/origin.ts";
import type { Source } from "../io/byte-source.ts";
import { openSource } from "../io/open-source.ts";
import { nodesOf } from "../tree/walk.ts";
import { dumps, load, loads, open } from "./functions.ts";
import type { OpenOptions, Tree, WriteOptions } from "./options.ts";
import { closeStoredFile, openStoredFile } from "./stored-file.ts";

/** A file's tagged tree, as its YAML has it: no converter runs, no default is filled in, nothing is validated. */
export async function readTaggedTree(source: Source, options?: OpenOptions): Promise<Tree> {
  const file = await open(source, { validate: false, fillDefaults: false, ...options, raw: true });
  await file.close();
  return file.tree;
}

/** The text of a file's YAML, from `%YAML` to `...`, unparsed. It is empty if the file has no tree. */
export async function readYaml(input: Source, options: OpenOptions = {}): Promise<string> {
  const call = new Call(options);
  const source = await openSource(input, call.settings);
  try {
    const stored = await openStoredFile(source, call);
    await closeStoredFile(stored);
    return stored.layout.tree?.text ?? "";
  } finally {
    await source.close();
  }
}

/**
 * The validated, tagged form of any value, as a file would hold it. Its blocks stay in memory behind its
 * tagged nodes, so that {@link taggedTreeToCustomTree} finds them.
 */
export async function customTreeToTaggedTree(value: unknown, options: WriteOptions = {}): Promise<unknown> {
  const bytes = await dumps({ value }, options);
  return (await load(bytes, { ...options, raw: true, validate: false, fillDefaults: false })).value;
}

/** Validates a tagged tree and runs the converters on a copy of it. */
export async function taggedTreeToCustomTree(value: unknown, options: WriteOptions = {}): Promise<unknown> {
  const home = [...nodesOf(value)].map((node) => originOf(node)?.home).find(Boolean);
  const bytes = await dumps({ value }, { version: home?.version, ...options });
  return (await loads(bytes, { ...options, validate: false })).value;
}
