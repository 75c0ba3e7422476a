import type { Input } from "../codec.ts";
import { ByteReader } from "./byte-reader.ts";

/** Cuts `input` into slices of `size` bytes and a shorter last one. They stay valid, and none is empty. */
export async function* slices(input: Input, size: number): AsyncIterable<Uint8Array> {
  if (ArrayBuffer.isView(input)) {
    for (let start = 0; start < input.length; start += size) yield input.subarray(start, start + size);
    return;
  }
  const reader = new ByteReader(input);
  try {
    while (!(await reader.atEnd())) {
      const slice = (await reader.peek(size)).slice();
      reader.advance(slice.length);
      yield slice;
    }
  } finally {
    await reader.close();
  }
}
