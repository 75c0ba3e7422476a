// A whole file in bzip2, through the codec that ASDF's blocks use.

import {
  type ByteSink,
  type Compressor,
  ExtensionError,
  FormatError,
  getExtensionManager,
  isAsdfError,
  LimitError,
  type Limits,
  type OpenSource,
  openSource,
  type PluginOptions,
  writeToTarget,
} from "@asdf-ts/core";
import { decodeLatin1, STEP_BYTES } from "./layout/bytes.ts";

type Codec = Required<Pick<Compressor, "compressStream" | "decompressStream">>;

export async function isBzipped(source: OpenSource, signal?: AbortSignal): Promise<boolean> {
  return /^BZh[1-9]/.test(decodeLatin1(await source.read(0, Math.min(source.size, 4), { signal })));
}

async function findCodec(
  { extensions, discover, project }: PluginOptions,
  file: string | undefined,
): Promise<Codec> {
  const codec = (await getExtensionManager({ extensions, discover, project })).getCompressor("bzp2");
  if (codec?.compressStream && codec.decompressStream) return codec as Codec;
  throw new ExtensionError("missing-compressor", "a bzip2 file needs @asdf-ts/ext-compress; install it", {
    file,
  });
}

/** The decoded file, which takes the place of `source` and closes it. */
export async function bunzip(
  source: OpenSource,
  options: PluginOptions & { signal?: AbortSignal; limits: Limits },
): Promise<OpenSource> {
  const { signal, limits } = options;
  const { name, size, url } = source;
  const codec = await findCodec(options, name);
  async function* stored(): AsyncIterable<Uint8Array> {
    for (let at = 0; at < size; at += STEP_BYTES)
      yield source.read(at, Math.min(STEP_BYTES, size - at), { signal });
  }
  const decoded = await openSource(codec.decompressStream(stored(), Infinity), { signal, limits }).catch(
    (cause) => {
      signal?.throwIfAborted();
      if (isAsdfError(cause) && cause.name === "LimitError")
        throw new LimitError(cause.code, cause.reason, { file: name });
      const reason = `the file is compressed with bzip2, but damaged or truncated (${isAsdfError(cause) ? cause.reason : cause})`;
      throw new FormatError("damaged-bzip2", reason, { file: name, cause });
    },
  );
  await source.close();
  return openSource({
    name,
    url,
    size: decoded.size,
    read: (...range) => decoded.read(...range),
    close: () => decoded.close(),
  });
}

/** Gives a function that writes, in bzip2, what `write` writes. */
export async function bzipping(
  write: (sink: ByteSink) => Promise<void>,
  options: PluginOptions & { signal?: AbortSignal },
  file: string | undefined,
): Promise<(sink: ByteSink) => Promise<void>> {
  const codec = await findCodec(options, file);
  return async (sink) => {
    // The writer reuses its buffers.
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
      transform: (chunk, out) => out.enqueue(new Uint8Array(chunk)),
    });
    const reader = readable.getReader();
    async function* plain(): AsyncIterable<Uint8Array> {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    }
    const encode = async (): Promise<void> => {
      try {
        for await (const chunk of codec.compressStream(plain(), {})) await sink.write(chunk);
      } catch (error) {
        await reader.cancel(error).catch(() => {});
        throw error;
      }
    };
    const results = await Promise.allSettled([
      encode(),
      writeToTarget(writable, write, { signal: options.signal }),
    ]);
    for (const result of results) if (result.status === "rejected") throw result.reason;
  };
}
