import { damaged, trailing } from "../errors.ts";
import type { ByteReader } from "./byte-reader.ts";

/** LZ4 and Zstandard share sixteen magic numbers for frames that hold no data. */
const SKIPPABLE_MAGIC = 0x184d2a5;

/** Reads one or more frames that start with `magic`, calling `decodeFrame` just after each one's magic. */
export async function* decodeFrames(
  reader: ByteReader,
  format: { name: string; magic: number },
  decodeFrame: () => AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  do {
    const first = reader.position === 0;
    if (!first && (await reader.peek(4)).length < 4) throw trailing();
    const magic = await reader.readUint32("little");
    if (magic === format.magic) yield* decodeFrame();
    else if (magic >>> 4 === SKIPPABLE_MAGIC) await reader.skip(await reader.readUint32("little"));
    else throw first ? damaged(`it does not start as ${format.name} frames do`) : trailing();
    // Even a run of frames with no data gives the caller a chance to pause.
    yield new Uint8Array(0);
  } while (!(await reader.atEnd()));
}
