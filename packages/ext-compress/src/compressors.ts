import type { CompressionOptions, Compressor } from "@asdf-ts/core";
import type { Decode, Encode } from "./codec/codec.ts";
import { decodeAll, paced } from "./codec/codec.ts";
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

  return [
    readingAndWriting("zlib", () => import("./codec/zlib.ts")),
    readingAndWriting("bzp2", () => import("./bzip2/bzip2.ts")),
    {
      ...readingAndWriting("lz4", () => import("./lz4/lz4.ts")),
      async decompressRange(stored, offset, out, dataSize): Promise<void> {
        const { decodeRange } = await import("./lz4/range.ts");
        await decodeRange(stored, offset, out, dataSize, platform);
      },
    },
    readingAndWriting("zstd", () => import("./zstd/zstd.ts")),
    reading("lz4f", () => import("./lz4/frame.ts")),
    reading("blsc", () => import("./blosc/read.ts")),
  ];
}
