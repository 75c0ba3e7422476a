import {
  type ByteSink,
  createWarning,
  getConfig,
  isAsdfError,
  type TaskOptions,
  UsageError,
  type WarningHandler,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { Hdu, storedOf, withPrimary } from "../hdu/hdu.ts";
import { CARD_LENGTH, type Complain } from "../header/card.ts";
import { formatHeader, type Header } from "../header/header.ts";
import { encodeLatin1, padded } from "../layout/bytes.ts";
import { BLANK_CHECKSUM, encodeChecksum, OnesComplementSum } from "../layout/checksum.ts";
import { kindOf, labelOf, textOf } from "../layout/keywords.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";
import { storedChunks, sumChunks, verifyStored, warnOfDamage } from "../read/verify.ts";
import { checkTileOptions, type TileOptions } from "./compressed-image.ts";
import { cannotWrite, type Encoded, restructure, structureIn, type Writing } from "./encoded.ts";
import { arrange, encodeData, keepData, type Placement } from "./storage.ts";
import { unmetWishes } from "./unmet-wishes.ts";

/** How HDUs are written. */
export interface HduWriteOptions extends TaskOptions {
  /**
   * True gives every HDU a correct CHECKSUM and DATASUM, and warns where the old ones were wrong. False removes those
   * cards from HDUs that have changed. By default, only the cards that a header already has are updated. The DATASUM
   * of data that is copied unchanged is then not recomputed, since that would hide damage.
   */
  checksums?: boolean;
  /**
   * True compresses, without loss, each image that is not tile-compressed yet. An object compresses every image with
   * those options. False decompresses images and tables. By default each stays as it is, but a name that ends in
   * `.fz` means true. As with fpack and funpack, a primary image moves behind an empty HDU and back, except in ASDF
   * in FITS.
   */
  tiles?: boolean | TileOptions;
  onWarning?: WarningHandler;
}

/** An HDU that only has to be put somewhere. */
interface ReadyHdu {
  size: number;
  /** The header's bytes, as they will be written. */
  head(): Uint8Array;
  chunks(): AsyncIterable<Uint8Array>;
}

/** Checks every header and chooses how data is stored, then gives the function that writes the file. */
export async function prepareHdus(
  given: readonly Hdu[],
  options: HduWriteOptions,
  name?: string,
  onHeaders?: (headers: Uint8Array[]) => void,
): Promise<(sink: ByteSink) => Promise<void>> {
  const { signal, tiles, checksums, onProgress, onWarning = getConfig().settings.onWarning } = options;
  if (!given.every(Hdu.is)) throw cannotWrite("the list of HDUs holds something that is not an Hdu");
  if (tiles !== undefined && typeof tiles !== "boolean") checkTileOptions(tiles);
  const placements = arrange(withPrimary(given), tiles);
  for (const reason of unmetWishes(placements, options, name))
    onWarning(createWarning("fits-option-unused", reason, { file: name }));
  const ready: ReadyHdu[] = [];
  for (const placement of placements) {
    const said = new Set<string>();
    const warn = (code: string, reason: string): void => {
      if (!said.has(reason))
        onWarning(createWarning(code, `${labelOf(placement.index, placement.hdu.header)}: ${reason}`));
      said.add(reason);
    };
    ready.push(
      await naming(placement, () => prepareHdu(placement, placements.length, checksums, { signal, warn })),
    );
  }
  const total = ready.reduce((sum, { size }) => sum + size, 0);
  onHeaders?.(ready.map(({ head }) => head()));
  return async (sink) => {
    for (const [index, { size, chunks }] of ready.entries()) {
      await naming(placements[index], async () => {
        const start = sink.position;
        for await (const chunk of chunks()) {
          signal?.throwIfAborted();
          await sink.write(chunk);
          onProgress?.({ done: sink.position, total });
        }
        // A failure here comes before the file takes its name.
        if (sink.position - start !== size)
          throw cannotWrite(`${sink.position - start} of its ${size} bytes were written`);
      });
    }
  };
}

/** Says which HDU could not be written. */
async function naming<T>({ hdu, index }: Placement, task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (!isAsdfError(error) || !["fits-bad-card", "fits-cannot-write"].includes(error.code)) throw error;
    throw new UsageError(error.code, `${labelOf(index, hdu.header)}: ${error.reason}`);
  }
}

async function prepareHdu(
  placement: Placement,
  count: number,
  checksums: boolean | undefined,
  writing: Writing,
): Promise<ReadyHdu> {
  const { hdu, index, stored } = placement;
  const { signal, warn } = writing;
  const hasRightSums = checksums && stored && (await checkSums(hdu.header, stored, writing));
  if (stored && (hasRightSums || !checksums) && formatHeader(hdu.header) === stored.cards.join("")) {
    return {
      size: stored.end - stored.offset,
      head: () => headerBytes(hdu.header),
      chunks: () => storedChunks(stored, stored.offset, stored.end, signal),
    };
  }
  if (!stored && checksums !== false) await verifyData(hdu, signal);
  const encoded = stored ? keepData(hdu.header, stored, signal) : await encodeData(placement, writing);
  const isNewPrimary = index === 0 && count > 1 && !hdu.header.has("SIMPLE");
  const header = isNewPrimary ? announceExtensions(encoded.header) : encoded.header;
  const data = (): AsyncIterable<Uint8Array> => withPadding(encoded, kindOf(header) === "table" ? 0x20 : 0);
  // Unless new sums are asked for, a stored DATASUM is not taken again, which would hide damage to the data.
  const datasum = textOf(header, "DATASUM");
  const isKnown =
    !checksums && stored && /^\d+$/.test(datasum) && datasum === textOf(stored.header, "DATASUM");
  await updateChecksums(header, checksums, async () => (isKnown ? Number(datasum) : sumChunks(data())));
  const head = headerBytes(header, (problem, code = "fits-bad-card") => warn(code, problem));
  return {
    size: head.length + padded(encoded.size),
    head: () => head,
    async *chunks() {
      yield head;
      yield* data();
    },
  };
}

/** Data that is encoded anew loses its old checksums, so they are checked first. */
async function verifyData(hdu: Hdu, signal: AbortSignal | undefined): Promise<void> {
  const stored = storedOf(hdu);
  if (stored) return warnOfDamage(stored, 1, signal);
  const arrays = Table.is(hdu.data) ? hdu.data.expand().columns.map(({ data }) => data) : [hdu.data];
  for (const array of arrays) if (NDArray.is(array)) await array.verifyChecksums({ signal });
}

/** Whether a stored HDU has both sums, and they are right. Wrong ones are not replaced in silence. */
async function checkSums(header: Header, stored: StoredHdu, { signal, warn }: Writing): Promise<boolean> {
  const kept = ["CHECKSUM", "DATASUM"].filter((keyword) => textOf(header, keyword) !== "");
  try {
    return kept.length > 0 && (await verifyStored(stored, { signal })) && kept.length === 2;
  } catch (error) {
    if (!isAsdfError(error) || error.code !== "checksum-mismatch") throw error;
    warn(
      error.code,
      "its checksums were wrong, and are taken anew; it has been changed or damaged since they were made",
    );
    return false;
  }
}

/** Puts EXTEND right after the axes of a new primary header. */
function announceExtensions(header: Header): Header {
  return restructure(header, [...structureIn(header), ["EXTEND", true]], () => false);
}

async function* withPadding({ size, chunks }: Encoded, padding: number): AsyncIterable<Uint8Array> {
  let written = 0;
  for await (const chunk of chunks()) {
    written += chunk.length;
    yield chunk;
  }
  if (written !== size) throw cannotWrite(`the data gave ${written} bytes, where ${size} were expected`);
  yield new Uint8Array(padded(size) - size).fill(padding);
}

function headerBytes(header: Header, complain?: Complain): Uint8Array {
  const text = formatHeader(header, complain) + "END".padEnd(CARD_LENGTH);
  return encodeLatin1(text.padEnd(padded(text.length)));
}

async function updateChecksums(
  header: Header,
  wanted: boolean | undefined,
  sumData: () => Promise<number>,
): Promise<void> {
  if (wanted === false) for (const keyword of ["CHECKSUM", "DATASUM"]) header.delete(keyword);
  const [hasChecksum, hasDatasum] = [wanted || header.has("CHECKSUM"), wanted || header.has("DATASUM")];
  if (!hasChecksum && !hasDatasum) return;
  const dataSum = await sumData();
  if (hasChecksum) header.set("CHECKSUM", BLANK_CHECKSUM, header.card("CHECKSUM")?.comment ?? "HDU checksum");
  if (hasDatasum)
    header.set("DATASUM", String(dataSum), header.card("DATASUM")?.comment ?? "data unit checksum");
  if (hasChecksum)
    header.set("CHECKSUM", encodeChecksum(new OnesComplementSum(dataSum).add(headerBytes(header)).value));
}
