import { isAsdfError, isWorthVerifying, type TaskOptions } from "@asdf-ts/core";
import { BLOCK_LENGTH, STEP_BYTES } from "../layout/bytes.ts";
import { GOOD_SUM, OnesComplementSum } from "../layout/checksum.ts";
import { textOf } from "../layout/keywords.ts";
import type { StoredHdu } from "./stored-hdu.ts";

/** The bytes of an HDU from `start` to `end`, with any padding that the file lacks. Pieces share a buffer. */
export async function* storedChunks(
  hdu: StoredHdu,
  start: number,
  end: number,
  signal?: AbortSignal,
): AsyncIterable<Uint8Array> {
  const { source } = hdu.reading;
  const held = Math.max(start, Math.min(end, source.size));
  const buffer = new Uint8Array(Math.min(4 * STEP_BYTES, held - start));
  for (let offset = start; offset < held; offset += buffer.length) {
    const into = buffer.subarray(0, held - offset);
    yield await source.read(offset, into.length, { into, signal });
  }
  const isText = held < hdu.dataOffset || hdu.kind === "table";
  if (held < end) yield new Uint8Array(Math.min(end - held, BLOCK_LENGTH)).fill(isText ? 0x20 : 0);
}

export async function sumChunks(chunks: AsyncIterable<Uint8Array>, start = 0): Promise<number> {
  const sum = new OnesComplementSum(start);
  for await (const chunk of chunks) sum.add(chunk);
  return sum.value;
}

const verified = new WeakSet<StoredHdu>();

/**
 * Warns if an HDU fails its sums, before a `share` of its data is written in another form. It is not an error,
 * because many programs edit FITS files and leave their sums stale.
 */
export async function warnOfDamage(hdu: StoredHdu, share: number, signal?: AbortSignal): Promise<void> {
  const isLocal = hdu.reading.source.local !== undefined;
  if (verified.has(hdu) || !isWorthVerifying(share * hdu.dataSize, hdu.dataSize, isLocal)) return;
  try {
    await verifyStored(hdu, { signal });
  } catch (error) {
    if (!isAsdfError(error) || error.code !== "checksum-mismatch") throw error;
    const cause = error.reason.replace(`${hdu.label}: `, "");
    hdu.warn(
      error.code,
      `${cause}; it was changed or damaged, and the checksums of the copy will not show that`,
    );
  }
  verified.add(hdu);
}

/** Checks DATASUM and CHECKSUM, and says whether the HDU has either. */
export async function verifyStored(hdu: StoredHdu, { signal }: TaskOptions = {}): Promise<boolean> {
  const [datasum, checksum] = [textOf(hdu.header, "DATASUM"), textOf(hdu.header, "CHECKSUM")];
  if (!datasum && !checksum) return false;
  const dataSum = await sumChunks(storedChunks(hdu, hdu.dataOffset, hdu.end, signal));
  if (datasum && Number(datasum) !== dataSum) {
    throw hdu.error("checksum-mismatch", `the data's checksum is ${dataSum}, but DATASUM says ${datasum}`);
  }
  if (
    checksum &&
    (await sumChunks(storedChunks(hdu, hdu.offset, hdu.dataOffset, signal), dataSum)) !== GOOD_SUM
  ) {
    throw hdu.error(
      "checksum-mismatch",
      `CHECKSUM does not match the ${datasum ? "header" : "header and data"}`,
    );
  }
  return true;
}
