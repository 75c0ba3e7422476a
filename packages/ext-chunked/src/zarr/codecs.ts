// Zarr's compressors, served by the compressors of ASDF blocks.
import {
  type CompressionOptions,
  type Compressor,
  checkLimit,
  ExtensionError,
  type ExtensionManager,
  FormatError,
  gunzipInto,
  isAsdfError,
  joinBytes,
  type Limits,
} from "@asdf-ts/core";
import { FILTERS, type Stage } from "./filters.ts";
import { badMetadata, type CodecConfig } from "./metadata.ts";

/** The label of the block compressor for each of Zarr's. Gzip is zlib's deflate in another wrapping. */
const LABELS = new Map([
  ["zlib", "zlib"],
  ["gzip", "zlib"],
  ["bz2", "bzp2"],
  ["lz4", "lz4"],
  ["zstd", "zstd"],
  ["blosc", "blsc"],
]);

/** The id that an index gives to ASDF's lz4 blocks. Zarr has no such codec, so its readers must register one. */
export const ASDF_LZ4 = "asdf_lz4";

/** Whether a codec is a compressor that we know, and not a filter. */
export function isCompressor({ id }: CodecConfig): boolean {
  return LABELS.has(id) || id === ASDF_LZ4;
}

/** The block label that matches the compressor among these codecs; or its id, if none does. */
export function labelOf(codecs: readonly CodecConfig[]): string | null {
  const id = codecs.findLast((codec) => !Object.hasOwn(FILTERS, codec.id))?.id;
  return id === undefined ? null : (LABELS.get(id) ?? id);
}

/** `room` lends as many bytes as the result has, which may then lie in them. */
export type Decode = (stored: Uint8Array, room: () => Uint8Array) => Promise<Uint8Array>;

/** Makes the function that turns a chunk as it is stored into its `size` bytes. */
export function createDecoder(
  codecs: readonly CodecConfig[],
  size: number,
  manager: ExtensionManager,
  limits: Limits,
): Decode {
  const steps: { id: string; stage: Stage; size: number }[] = [];
  let storedSize: number | undefined = size;
  checkLimit(limits, "maxDecodedBytes", size, "the size of one chunk");
  for (const config of codecs) {
    const { id } = config;
    const stage = Object.hasOwn(FILTERS, id) ? FILTERS[id](config) : decompression(id, manager);
    if (storedSize === undefined) throw unsupported(`${id} after a compressor`);
    steps.unshift({ id, stage, size: storedSize });
    storedSize = stage.encodedSize?.(storedSize);
    if (!Number.isInteger(storedSize ?? 0))
      throw badMetadata(`the type of its ${id} does not divide its chunks`);
    checkLimit(limits, "maxDecodedBytes", storedSize ?? 0, "the size of one chunk");
  }
  return async (stored, room) => {
    checkSize(stored.length, storedSize ?? stored.length);
    let bytes = stored;
    for (const { id, stage, size } of steps) {
      try {
        bytes = await stage.decode(
          bytes,
          size,
          stage === steps[steps.length - 1].stage ? room : () => new Uint8Array(size),
        );
      } catch (cause) {
        if (isAsdfError(cause)) throw cause;
        const reason = `its ${id} data is damaged: ${(cause as Error).message}`;
        throw new FormatError("damaged-compressed-data", reason, { cause });
      }
    }
    return bytes;
  };
}

function checkSize(found: number, wanted: number): void {
  if (found === wanted) return;
  throw new FormatError("decoded-size-mismatch", `it holds ${found} bytes, where ${wanted} are needed`);
}

function unsupported(what: string): ExtensionError {
  const known = [...LABELS.keys(), ...Object.keys(FILTERS)].join(", ");
  const reason = `the chunks are encoded with Zarr's ${what}, which is not supported; ${known} are`;
  return new ExtensionError("unsupported-codec", reason);
}

function compressorFor(label: string, manager: ExtensionManager): Compressor {
  const compressor = manager.getCompressor(label);
  if (compressor) return compressor;
  throw new ExtensionError(
    "missing-package",
    `chunks compressed with ${label} need @asdf-ts/ext-compress; install it`,
  );
}

function decompression(id: string, manager: ExtensionManager): Stage {
  if (id === "gzip") return { decode: gunzip };
  const label = LABELS.get(id);
  if (!label) throw unsupported(`codec ${id.slice(0, 40)}`);
  const compressor = compressorFor(label, manager);
  async function* pieces(stored: Uint8Array): AsyncGenerator<Uint8Array> {
    // ASDF's lz4 is a series of what Zarr stores, each after its length.
    if (id === "lz4") yield Uint8Array.of(...[24, 16, 8, 0].map((shift) => stored.length >>> shift));
    yield stored;
  }
  return {
    async decode(stored, size, room) {
      const bytes = room();
      checkSize(await compressor.decompress(pieces(stored), bytes), size);
      return bytes;
    },
  };
}

async function gunzip(stored: Uint8Array, size: number, room: () => Uint8Array): Promise<Uint8Array> {
  const bytes = room();
  checkSize(await gunzipInto(stored, bytes), size);
  return bytes;
}

/** How new chunks are compressed. */
export interface Encoder {
  /** What `.zarray` says of it. */
  readonly config: CodecConfig;
  encode(chunk: Uint8Array): Promise<Uint8Array>;
}

/** The Zarr compressor for a label, or undefined if Zarr has none. */
export function createEncoder(
  label: string,
  given: CompressionOptions,
  itemSize: number,
  manager: ExtensionManager,
): Encoder | undefined {
  const { level = given.compresslevel ?? given.clevel, cname = "lz4", shuffle = 1, blocksize = 0 } = given;
  const config = [
    { id: "zlib", level: level ?? 5 },
    { id: "bz2", level: level ?? 9 },
    { id: "lz4", acceleration: given.acceleration ?? 1 },
    { id: "zstd", level: level ?? 3 },
    { id: "blosc", cname, clevel: level ?? 5, shuffle, blocksize },
  ].find(({ id }) => LABELS.get(id) === label);
  if (!config) return undefined;
  const compressor = compressorFor(label, manager);
  const options = { ...given };
  if (label === "lz4") options.chunkSize = MAX_CHUNK_BYTES;

  async function encode(chunk: Uint8Array): Promise<Uint8Array> {
    if (!compressor.compress)
      throw new ExtensionError("read-only-compression", `${label} can be read but not written`);
    const pieces: Uint8Array[] = [];
    for await (const piece of compressor.compress(chunk, options, { itemSize })) pieces.push(piece);
    return (pieces.length === 1 ? pieces[0] : joinBytes(pieces)).subarray(label === "lz4" ? 4 : 0);
  }
  return { config, encode };
}

/** The most that we put in one chunk, which is the most that one LZ4 block of ours holds. */
export const MAX_CHUNK_BYTES = 2 ** 30;
