import { isTaggedString } from "../tree/tags.ts";
import { NodeContext } from "./context.ts";
import type { OriginNotes } from "./origin.ts";

/**
 * Sets `origin.isConstant`, by converting the value's node once more and seeing if the same object results. It is
 * needed only for a value that was read under an old tag and is then written in another tree.
 */
export async function learnIfConstant(value: unknown, origin: OriginNotes): Promise<void> {
  const { node, tag = "", conversion } = origin;
  origin.isConstant = false;
  if (!conversion) return;
  const ctx = new NodeContext(
    { ...conversion, settings: { ...conversion.settings, onWarning(): void {} } },
    undefined,
  );
  const reader = conversion.active.manager.getConverterForTag(tag)?.delegate;
  try {
    const again = conversion.active.inScope(() =>
      reader?.fromTree(isTaggedString(node) ? node.value : node, tag, ctx),
    );
    origin.isConstant = (await again) === value;
  } catch {
    // The file may be closed. A converter that needs the file makes a new object each time.
  }
}
