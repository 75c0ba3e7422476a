import { checkLimit, LimitError, type Limits } from "@asdf-ts/core";
import { countOf, extentOf, formatShape } from "../bytes/layout.ts";
import { type Element, valuesIn } from "../elements/element.ts";
import { type ArrayState, STATE } from "./state.ts";

/** What a string, a list or a field counts as, for `limits.maxDecodedBytes`. */
const BYTES_PER_VALUE = 32;

/** What a list or an object takes on the heap, besides its items. */
const CONTAINER_BYTES = 64;

/** V8 cannot grow a list much past this, however large its heap. */
const MAX_LIST_LENGTH = 1e8;

/** Refuses to hold elements of this shape in memory, as bytes or as this many values, if they would not fit. */
export function checkSize({ element, limits }: ArrayState, shape: readonly number[], values = 0): void {
  const bytes = Math.max(countOf(shape) * element.size, values * BYTES_PER_VALUE);
  if (values === 0 && bytes <= limits.maxDecodedBytes) return;
  const what = `the memory for the shape ${formatShape(shape)} (which slices and pieces() can read in parts)`;
  checkLimit(limits, "maxDecodedBytes", bytes, what);
  checkHeap(heapBytes(shape, element), countOf(shape), what);
}

/**
 * Work that is done in pieces is bounded only by the data. An array that is empty, or whose strides repeat
 * its bytes, can claim any shape, so all of it counts at once.
 */
export function checkRepeats(state: ArrayState): void {
  const { element, layout } = state;
  const [start, end] = extentOf(layout, element.size);
  const bytes = countOf(layout.shape) * element.size;
  if (bytes > 0 && bytes <= end - start) return;
  const what = `the size of the shape ${formatShape(layout.shape)}, whose elements are empty or repeated,`;
  const cost = bytes || valuesIn(layout.shape, element) * BYTES_PER_VALUE;
  checkLimit(state.limits, "maxDecodedBytes", cost, what);
}

/**
 * Throws a LimitError unless all the values of these arrays can be held at once, as `toList` gives them, in
 * `containers` more lists or objects. It reads nothing. `what` names the result in the message.
 */
export function checkListsFit(
  arrays: readonly { readonly [STATE]: ArrayState }[],
  containers: number,
  what: string,
): void {
  let [counted, heap, longest] = [containers * BYTES_PER_VALUE, containers * CONTAINER_BYTES, containers];
  let strictest: Limits | undefined;
  for (const array of arrays) {
    const { element, layout, limits } = array[STATE];
    const count = countOf(layout.shape);
    counted += Math.max(count * element.size, valuesIn(layout.shape, element) * BYTES_PER_VALUE);
    heap += heapBytes(layout.shape, element);
    longest = Math.max(longest, count);
    if (!strictest || limits.maxDecodedBytes < strictest.maxDecodedBytes) strictest = limits;
  }
  if (strictest) checkLimit(strictest, "maxDecodedBytes", counted, what);
  checkHeap(heap, longest, what);
}

/** A full heap ends the process, with no error to catch, and the heap is often smaller than the limit. */
function checkHeap(bytes: number, length: number, what: string): void {
  if (bytes < 2 ** 22) return;
  if (length <= MAX_LIST_LENGTH && bytes <= 0.8 * heapLimit()) return;
  const reason = `${what} is about ${Math.ceil(bytes / 2 ** 20)} MiB of values, more than JavaScript's heap holds`;
  throw new LimitError("out-of-memory", reason);
}

/** Node and Chromium tell the size of their heap. */
function heapLimit(): number {
  const { process, performance } = globalThis as {
    process?: { getBuiltinModule?(name: string): { getHeapStatistics(): { heap_size_limit: number } } };
    performance?: { memory?: { jsHeapSizeLimit: number } };
  };
  const v8 = process?.getBuiltinModule?.("node:v8");
  return v8?.getHeapStatistics().heap_size_limit ?? performance?.memory?.jsHeapSizeLimit ?? Infinity;
}

/** About what nested lists of these elements take on V8's heap, while they are being built. */
function heapBytes(shape: readonly number[], element: Element): number {
  return shape.reduceRight((inner, length) => CONTAINER_BYTES + length * inner, elementBytes(element));
}

function elementBytes(element: Element): number {
  if (element.kind === "string") return 48 + element.datatype[1] * (element.datatype[0] === "ucs4" ? 2 : 1);
  if (element.kind === "record") {
    return element.members.reduce(
      (sum, field) => sum + heapBytes(field.shape, field.element),
      CONTAINER_BYTES,
    );
  }
  const { family, size } = element.type;
  if (family === "complex") return 104;
  // Small integers lie in the list itself. Other numbers may each be an object.
  return family !== "float" && size < 4 ? 24 : 48;
}
