import { ExtensionError, isAsdfError, UsageError } from "@asdf-ts/core";
import { MemoryBlock } from "../bytes/blocks.ts";
import { formatValue } from "../bytes/buffers.ts";
import { countOf, createLayout, formatShape, type Layout } from "../bytes/layout.ts";
import { type Box, type BoxOptions, TiledBlock } from "../bytes/tiles.ts";
import { reorder } from "../elements/byte-order.ts";
import { formatDatatype } from "../elements/datatype.ts";
import type { Element } from "../elements/element.ts";
import { checkTile } from "./create.ts";
import { readStored } from "./read.ts";
import { encodeRows, type Rows } from "./rows.ts";
import { type ArrayReader, type ArrayState, stateOf } from "./state.ts";

type InMemory = { block: MemoryBlock; layout: Layout };

/** The block of an array whose values a plugin's reader gives. */
export function blockOver(reader: ArrayReader, element: Element, shape: readonly number[]): TiledBlock {
  if (typeof reader?.read !== "function") {
    throw new UsageError(
      "bad-reader",
      `a reader is an object with a read method, not ${formatValue(reader)}`,
    );
  }
  const tile = reader.tile && checkTile(reader.tile, shape, "tile");

  async function read(box: Box, options: BoxOptions): Promise<InMemory> {
    const lengths = box.map(([start, stop]) => stop - start);
    try {
      const values = await reader.read(box, options);
      const array = stateOf(values);
      return array ? await elementsOf(array, element, lengths) : packed(values as Rows, element, lengths);
    } catch (cause) {
      if (isAsdfError(cause) || options.signal?.aborted) throw cause;
      const reason = `the array's reader failed: ${cause instanceof Error ? cause.message : String(cause)}`;
      throw new ExtensionError("reader-failed", reason, { cause });
    }
  }
  return new TiledBlock({ shape, itemSize: element.size, tile, read, verify: reader.verify?.bind(reader) });
}

function packed(rows: Rows, element: Element, shape: number[]): InMemory {
  const bytes = encodeRows(rows, element, shape.slice(1));
  if (bytes.length !== countOf(shape) * element.size)
    throw wrongResult(`${bytes.length} bytes`, element, shape);
  return { block: new MemoryBlock(bytes), layout: createLayout(shape, element.size) };
}

/** An array in memory is used where it lies, whatever its strides. */
async function elementsOf(array: ArrayState, element: Element, shape: number[]): Promise<InMemory> {
  const { block, layout } = array;
  const found = `${formatDatatype(array.element.datatype)} ${formatShape(layout.shape)}`;
  if (found !== `${formatDatatype(element.datatype)} ${formatShape(shape)}`)
    throw wrongResult(found, element, shape);
  const isSameOrder = array.element.byteorder === element.byteorder && element.kind !== "record";
  if (MemoryBlock.is(block) && isSameOrder) return { block, layout };
  const bytes = await readStored(array, {});
  // Swapping undoes itself, so the second call turns little-endian numbers into the order that is wanted.
  reorder(bytes, array.element, "little");
  reorder(bytes, element, "little");
  return packed(bytes, element, shape);
}

function wrongResult(found: string, element: Element, shape: number[]): ExtensionError {
  const wanted = `${formatDatatype(element.datatype)} ${formatShape(shape)}`;
  return new ExtensionError("bad-reader-result", `the array's reader gave ${found} for a box of ${wanted}`);
}
