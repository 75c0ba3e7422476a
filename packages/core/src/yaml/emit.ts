import type { TaggedDocument } from "../tree/tags.ts";
import { Emitter } from "./emit/emitter.ts";
import { TagSpeller } from "./emit/strings.ts";
import { explainExhaustion } from "./text/source.ts";

/**
 * Writes a valid tagged tree as a YAML 1.1 document, from `%YAML` to `...`. The `yaml` library is not used:
 * it writes `1.0` as `1`, leaves strings plain that PyYAML reads otherwise, and is quadratic in anchors.
 */
export function emitYaml(document: TaggedDocument, options: { tagHandles: Record<string, string> }): string {
  const tags = new TagSpeller(options.tagHandles);
  try {
    return `%YAML 1.1\n${tags.directives}${new Emitter(document.shared, tags).emit(document.root)}\n...\n`;
  } catch (error) {
    throw explainExhaustion(error);
  }
}
