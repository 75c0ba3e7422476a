import type { Decode, Input } from "../codec.ts";
import { tooShort, trailing } from "../errors.ts";
import type { Platform } from "../platform/platform.ts";
import { ByteReader } from "./byte-reader.ts";
import type { Output } from "./output.ts";
import { paced } from "./pacing.ts";

/** Runs a decoder, and checks that it used all its input and filled all its output. */
export async function* decodeAll(
  decode: Decode,
  input: Input,
  output: Output,
  platform: Platform,
): AsyncIterable<Uint8Array> {
  const reader = new ByteReader(input);
  try {
    yield* paced(decode(reader, output, platform));
    if (!(await reader.atEnd())) throw trailing();
    if (output.remaining > 0) throw tooShort(output.size - output.remaining, output.size);
  } finally {
    await reader.close();
  }
}
