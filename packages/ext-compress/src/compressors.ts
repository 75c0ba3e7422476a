import type { ByteSource, CompressionOptions, Compressor } from "@asdf-ts/core";
import type { Decode, Encode } from "./codec/codec.ts";
import { decodeAll, paced, startsLz4Frame } from "./codec/codec.ts";
import type { Platform } from "./platform/platform.ts";
import type { Input } from "./stream/input.ts";
import { Output } from "./stream/output.ts";

/** One compressor for each label. A codec's code is imported when a block first needs it. */
export function createCompressors(platform: Platform): Compressor[] {
  function reading(label: string, load: () => Promise<{ decode: Decode }>): Compressor {
    return {
      label,
      async decompress(chunks, out): Promise<number> {
        for await (const _ of decodeAll(
          (await load()).decode,
          chunks,
          new Output(out.length, out),
          platform,
        ));
        return out.length;
      },
      async *decompressStream(chunks, dataSize): AsyncIterable<Uint8Array> {
        yield* decodeAll((await load()).decode, chunks, new Output(dataSize), platform);
      },
    };
  }

  function readingAndWriting(
    label: string,
    load: () => Promise<{ decode: Decode; encode: Encode }>,
  ): Compressor {
    async function* compress(input: Input, options: CompressionOptions = {}): AsyncIterable<Uint8Array> {
      yield* paced((await load()).encode(input, options, platform));
    }
    return { ...reading(label, load), compress, compressStream: compress };
  }

  const lz4 = {
    ...readingAndWriting("lz4", () => import("./lz4/lz4.ts")),
    // Python cannot read a frame under this label, so a rewrite turns it into chunks.
    canCopy: (head: Uint8Array): boolean => !startsLz4Frame(head),
    async decompressRange(
      stored: ByteSource,
      offset: number,
      out: Uint8Array,
      dataSize: number,
    ): Promise<void> {
      const { decodeRange } = await import("./lz4/range.ts");
      await decodeRange(stored, offset, out, dataSize, platform);
    },
  };

  return [
    readingAndWriting("zlib", () => import("./codec/zlib.ts")),
    readingAndWriting("bzp2", () => import("./bzip2/bzip2.ts")),
    lz4,
    readingAndWriting("zstd", () => import("./zstd/zstd.ts")),
    reading("lz4f", () => import("./lz4/frame.ts")),
    {
      ...reading("blsc", () => import("./blosc/read.ts")),
      async *compress(data, given = {}, { itemSize } = {}): AsyncIterable<Uint8Array> {
        const typesize = given.typesize ?? (itemSize && (itemSize <= 255 ? itemSize : 1));
        const options = { ...given, typesize: typesize || undefined };
        yield* paced((await import("./blosc/write.ts")).encode(data, options, platform));
      },
    },
  ];
}
