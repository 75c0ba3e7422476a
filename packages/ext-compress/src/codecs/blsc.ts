import { HEADER_SIZE } from "../blosc/chunk-header.ts";
import { readChunk } from "../blosc/read-chunk.ts";
import type { Decode } from "../codec.ts";
import { damaged } from "../errors.ts";
import { viewOf } from "../stream/bytes.ts";

/** Reads one bare Blosc chunk (asdf-compression), or chunks that each follow their length (Abacus). */
export const decode: Decode = async function* (reader, output, platform) {
  const start = await reader.peek(4 + HEADER_SIZE);
  if (start.length > 0 && !startsWithLength(start, output.size)) {
    yield* readChunk(reader, output, platform);
    return;
  }
  while (!(await reader.atEnd())) {
    const length = await reader.readUint32("big");
    const before = reader.position;
    yield* readChunk(reader, output, platform);
    if (reader.position - before !== length) throw damaged("a Blosc chunk does not have its stated length");
  }
};

/** A chunk has its decoded size at byte 4 and its stored length at byte 12. */
function startsWithLength(start: Uint8Array, dataSize: number): boolean {
  if (start.length < 4 + HEADER_SIZE) return false;
  const view = viewOf(start);
  // The first bytes of data that is stored as it is could look like the length by chance.
  const isCopy = view.getUint32(4, true) === dataSize && view.getUint32(12, true) === HEADER_SIZE + dataSize;
  return !isCopy && view.getUint32(16, true) === view.getUint32(0);
}
