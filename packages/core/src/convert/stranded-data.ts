import type { BlockReference } from "../extension/serialization-context.ts";
import { standardTag } from "../standard/names.ts";
import { type Collection, getChild } from "../tree/collections.ts";
import type { Conversion } from "./context.ts";
import { originOf } from "./origin.ts";

/**
 * An unconverted ndarray may name data outside its file: an external block, or a part of its container.
 * If the file being written could not reach that data by the same name, this adds it as a block, and
 * returns the node's new `source`.
 */
export function carryStrandedData(node: Collection, conversion: Conversion): BlockReference | undefined {
  const { tag, home } = originOf(node) ?? {};
  const source = getChild(node, "source");
  if (!home || typeof source !== "string" || !tag?.startsWith(standardTag("core/ndarray", "")))
    return undefined;
  const contained = home.container?.getBlock(source, node);
  if (contained)
    return home.container === conversion.container ? undefined : conversion.addBlock?.(contained);
  const [before, after] = [home.source.url, conversion.url].map(
    (base) => URL.canParse(source, base) && new URL(source, base).href,
  );
  if (!before || before === after) return undefined;
  return conversion.addBlock?.(home.store.claim(source), {
    storage: conversion.url ? "external" : "internal",
  });
}
