import { CORE_PACKAGE, packageForTag } from "../base/packages.ts";
import { createWarning } from "../base/warnings.ts";
import type { BlockReference } from "../extension/converter.ts";
import { containedBlock } from "../extension/guards.ts";
import { STANDARD_TAG_PREFIX, uriMatch } from "../standard/uris.ts";
import { type Collection, getChild, isCollection } from "../tree/collections.ts";
import { getTag } from "../tree/tags.ts";
import { childrenOf } from "../tree/walk.ts";
import type { BlockPlan } from "../write/block-plan.ts";
import type { Conversion } from "./context.ts";
import { originOf, type SourceFile } from "./origin.ts";

/**
 * Keeps track of the tagged nodes that are written as they are, with no converter. We cannot tell what
 * they mean, so the blocks that they may point to must stay at their numbers.
 */
export class OpaqueNodes {
  readonly #conversion: Conversion;
  /** For each file that such nodes came from, the numbers in them that look like block numbers. */
  readonly #hints = new Map<SourceFile, Set<number>>();
  /** The files with a node whose tag no built-in plugin vouches for, which may point to any block. */
  readonly #doubted = new Set<SourceFile>();
  readonly #searched = new Set<object>();

  constructor(conversion: Conversion) {
    this.#conversion = conversion;
  }

  /** Takes note of a node, or says why it cannot be written. */
  add(node: object, tag: string): string | undefined {
    const home = originOf(node)?.home;
    if (!home) return undefined;
    if (!this.suits(node)) return this.#whyUnsuited(tag);
    const { manager } = this.#conversion.active;
    // Core's own tags hold no blocks, but a constant can hold anything.
    if (manager.getExtensionForTag(tag)?.package === CORE_PACKAGE && !tag.includes("/constant-"))
      return undefined;
    const hints = this.#hints.get(home) ?? new Set();
    this.#hints.set(home, hints);
    this.#findHints(node, hints);
    if (!this.#doubted.has(home) && !this.#hasBuiltInMeaning(tag)) this.#doubted.add(home);
    for (const key of this.#blockKeys(tag)) {
      const source = isCollection(node) && getChild(node, key);
      if (Number.isInteger(source)) hints.add(source as number);
    }
    return undefined;
  }

  /** Whether a node that was read can be written, with the same tag, under the standard being written. */
  suits(node: object): boolean {
    const { version, active } = this.#conversion;
    if (originOf(node)?.home?.version === version) return true;
    const tag = getTag(node) ?? "";
    return active.manager.getExtensionForTag(tag)?.supports(version) ?? packageForTag(tag) === undefined;
  }

  #whyUnsuited(tag: string): string {
    const { version, active } = this.#conversion;
    const what = `a node tagged ${tag} under standard ${version}`;
    if (active.manager.getConverterForTag(tag)) return `${what}: only a converted node can change its tag`;
    if (active.manager.getTagDefinition(tag)) return `${what}, which has no such tag`;
    return `${what}: changing its version needs ${packageForTag(tag)}`;
  }

  /** Not recursive, since aliases can nest deeper than any limit that has been checked so far. */
  #findHints(node: object, hints: Set<number>): void {
    const pending: [key: unknown, value: unknown][] = [[undefined, node]];
    for (const [key, value] of pending) {
      if (
        Number.isInteger(value) &&
        (key === "source" || ((value as number) >= 0 && /block/i.test(String(key))))
      ) {
        hints.add(value as number);
      }
      if (!isCollection(value) || this.#searched.has(value)) continue;
      // A tagged child is added in its turn, or is converted.
      if (key !== undefined && getTag(value) !== undefined) continue;
      this.#searched.add(value);
      for (const [childKey, child] of childrenOf(value) ?? []) {
        pending.push([Array.isArray(value) ? (key ?? "") : childKey, child]);
      }
    }
  }

  /** Whether a built-in plugin has a transform or a model for a tag. Such nodes keep their data in arrays. */
  #hasBuiltInMeaning(tag: string): boolean {
    return this.#conversion.active.all.some(
      ({ isBuiltIn, delegate: { contributes } }) =>
        isBuiltIn &&
        Object.keys({ ...contributes?.transforms, ...contributes?.models }).some((key) => uriMatch(key, tag)),
    );
  }

  #blockKeys(tag: string): readonly string[] {
    const declared = this.#conversion.active.manager.getTagDefinition(tag)?.blockKeys;
    return declared ?? (tag.startsWith(STANDARD_TAG_PREFIX) ? ["source"] : []);
  }

  /**
   * A node may name data outside its file: an external block, or a part of its container. Where the file being
   * written could not reach that data by the same name, this adds it as a block, and gives the key's new value.
   */
  *carryOutsideBlocks(node: Collection, tag: string): Generator<[key: string, block: BlockReference]> {
    const { blocks, container, url } = this.#conversion;
    const home = originOf(node)?.home;
    if (!home || !blocks) return;
    for (const key of this.#blockKeys(tag)) {
      const source = getChild(node, key);
      if (typeof source !== "string") continue;
      const contained = containedBlock(home.container, source, node);
      const [before, after] = [home.source.url, url].map(
        (base) => URL.canParse(source, base) && new URL(source, base).href,
      );
      if (contained) {
        if (home.container !== container) yield [key, blocks.add(contained)];
      } else if (before && before !== after) {
        yield [key, blocks.add(home.store.claim(source), { storage: url ? "external" : "internal" })];
      }
    }
  }

  /** Tells the plan which blocks to keep. The file being rewritten, `own`, always keeps its unclaimed ones. */
  keepBlocks(plan: BlockPlan, own: SourceFile | undefined): void {
    if (own && !this.#hints.has(own)) plan.keepUnclaimed(own.store, []);
    for (const [home, hints] of this.#hints) {
      // Looking for unclaimed blocks reads every block's header, which for a remote file in chunks is all of it.
      if (home !== own && hints.size === 0 && !this.#doubted.has(home)) continue;
      if (home === own || !home.source.closed || !home.store.hasBlocks || hints.size > 0) {
        plan.keepUnclaimed(home.store, [...hints]);
      } else {
        const reason = `${home.source.name} is closed, so any blocks that only its unknown tags point to are not copied`;
        this.#conversion.settings.onWarning(
          createWarning("blocks-not-copied", reason, { file: this.#conversion.file }),
        );
      }
    }
  }
}
