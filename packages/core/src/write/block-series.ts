import { platform } from "#platform";
import { ConversionError, isAsdfError, messageOf, type Place } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { isBytes, PIECE_SIZE } from "../bytes/bytes.ts";
import { chunksOf } from "../bytes/chunks.ts";
import type { RawSource } from "../bytes/source.ts";
import type { BlockContent } from "../extension/block.ts";
import type { BlockMaker } from "../extension/converter.ts";
import { spool } from "../platform/spool.ts";

/** Runs a maker to its end. The bytes that it yields are set aside in `store`, which the caller closes. */
export async function spoolSeries(
  make: BlockMaker,
  target: { readonly name?: string; readonly url?: string },
  { place, limits, signal }: { place: Place; limits: Limits; signal: AbortSignal | undefined },
): Promise<{ contents: BlockContent[]; store: RawSource }> {
  const contents: BlockContent[] = [];
  // Blocks are written one after another, so all can pass through one buffer.
  let buffer = new Uint8Array();
  const spooled = (offset: number, size: number): BlockContent => ({
    size,
    async *chunks(): AsyncGenerator<Uint8Array> {
      for (let at = 0; at < size; at += PIECE_SIZE) {
        const length = Math.min(PIECE_SIZE, size - at);
        if (buffer.length < length) buffer = new Uint8Array(Math.min(2 * length, PIECE_SIZE));
        yield await store.read(offset + at, length, { into: buffer.subarray(0, length) });
      }
    },
  });
  async function* bytes(): AsyncGenerator<Uint8Array> {
    let offset = 0;
    try {
      for await (const content of make({ signal })) {
        signal?.throwIfAborted();
        contents.push(isBytes(content) ? spooled(offset, content.length) : content);
        if (!isBytes(content)) continue;
        offset += content.length;
        yield content;
      }
    } catch (cause) {
      signal?.throwIfAborted();
      if (isAsdfError(cause)) throw cause.at(place);
      throw new ConversionError("producer-failed", `the blocks could not be produced: ${messageOf(cause)}`, {
        ...place,
        cause,
      });
    }
  }
  // The target's disk has to have room for this much, and the system's temporary folder may be memory.
  const folder = target.url?.startsWith("file:")
    ? platform.files?.toPath(new URL(".", target.url))
    : undefined;
  const store = await spool(chunksOf(bytes(), signal), {
    name: target.name ?? "<bytes>",
    what: "a series of blocks",
    limits: folder ? { ...limits, maxDecodedBytes: Infinity } : limits,
    folder,
  });
  return { contents, store };
}
