import type { Decode, Encode } from "./codec.ts";
import { readOptions } from "./options.ts";

/** Writes one zlib stream. */
export const encode: Encode = async function* (input, options, platform) {
  const { level = -1 } = readOptions("zlib", options, { level: { min: -1, max: 9 } });
  const { deflate, DEFAULT_LEVEL } = await platform.loadZlib();
  yield* deflate(input, level === -1 ? DEFAULT_LEVEL : level);
};

/** Reads one zlib stream. */
export const decode: Decode = async function* (reader, output, platform) {
  for await (const piece of (await platform.loadZlib()).inflate(reader, output.size))
    yield output.copy(piece);
};
