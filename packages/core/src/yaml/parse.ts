import type { Limits } from "../limits.ts";
import type { TaggedDocument } from "../tree/document.ts";
import type { WarningHandler } from "../warnings.ts";
import { readTree } from "./read.ts";
import { YamlSource } from "./source.ts";

export interface ParseOptions {
  limits: Limits;
  /** The file to name in errors and warnings. */
  file?: string;
  /** The line of the file on which the text starts. The default is 1. */
  firstLine?: number;
  onWarning?: WarningHandler;
  /** Warns of keys other than strings, integers and booleans, which standard 1.6.0 forbids. */
  strictKeys?: boolean;
}

/** Reads one YAML document, or JSON, as PyYAML means it. */
export async function parseYaml(text: string, options: ParseOptions): Promise<TaggedDocument> {
  const tree = await readTree(new YamlSource(text, options), options);
  for (const warning of tree.warnings.values()) options.onWarning?.(warning);
  return tree.document;
}
