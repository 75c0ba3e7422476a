import type { ByteReadOptions, ByteSource } from "./byte-source.ts";
import { checkRange } from "./failures.ts";

/** A range of a source as a source of its own, with the same name and URL. It leaves the whole one open. */
export function sliceSource(source: ByteSource, offset: number, length: number): ByteSource {
  checkRange(offset, length, source.size, source.name);
  return {
    size: length,
    name: source.name,
    url: source.url,
    async read(start: number, count: number, options?: ByteReadOptions): Promise<Uint8Array> {
      checkRange(start, count, length, source.name);
      return source.read(offset + start, count, options);
    },
  };
}
