import { viewOf } from "../bytes/buffers.ts";
import { countOf } from "../bytes/layout.ts";
import type { ByteOrder } from "./datatype.ts";
import type { Element } from "./element.ts";

/** The order in which typed arrays hold their numbers. */
export const HOST_ORDER: ByteOrder = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "little" : "big";

/** Short loops keep offsets small integers, and let the engine optimise between calls. */
const SWAP_BYTES = 2 ** 18;

const SWAPS: Record<number, (view: DataView, start: number, end: number) => void> = {
  2(view, start, end) {
    for (let at = start; at < end; at += 2) view.setInt16(at, view.getInt16(at), true);
  },
  4(view, start, end) {
    for (let at = start; at < end; at += 4) view.setInt32(at, view.getInt32(at), true);
  },
  8(view, start, end) {
    for (let at = start; at < end; at += 8) {
      const first = view.getInt32(at);
      view.setInt32(at, view.getInt32(at + 4), true);
      view.setInt32(at + 4, first, true);
    }
  },
};

/** Rewrites whole packed elements, in place, so that every number in them has this order. */
export function reorder(bytes: Uint8Array, element: Element, order: ByteOrder): void {
  if (!differs(element, order)) return;
  const step = Math.ceil(SWAP_BYTES / element.size) * element.size;
  for (let start = 0; start < bytes.length; start += step) {
    const view = viewOf(bytes.subarray(start, start + step));
    swap(view, 0, view.byteLength, element, order);
  }
}

function unitOf(element: Exclude<Element, { kind: "record" }>): number {
  if (element.kind === "string") return element.datatype[0] === "ucs4" ? 4 : 1;
  return element.type.family === "complex" ? element.size / 2 : element.size;
}

function differs(element: Element, order: ByteOrder): boolean {
  if (element.size === 0) return false;
  if (element.kind === "record") return element.members.some((member) => differs(member.element, order));
  return element.byteorder !== order && unitOf(element) > 1;
}

function swap(view: DataView, start: number, end: number, element: Element, order: ByteOrder): void {
  if (element.kind !== "record") {
    SWAPS[unitOf(element)](view, start, end);
    return;
  }
  for (const member of element.members) {
    if (!differs(member.element, order)) continue;
    const length = countOf(member.shape) * member.element.size;
    for (let at = start + member.offset; at < end; at += element.size) {
      swap(view, at, at + length, member.element, order);
    }
  }
}
