import {
  type ByteSink,
  createWarning,
  getConfig,
  isAsdfError,
  type TaskOptions,
  UsageError,
  type WarningHandler,
} from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import type { Table } from "@asdf-ts/ext-table";
import { Hdu, headerOfData, isTabular, storedOf, withPrimary } from "../hdu.ts";
import { CARD_LENGTH } from "../header/card.ts";
import { formatHeader, Header } from "../header/header.ts";
import type { Complain } from "../header/parse-card.ts";
import { encodeLatin1, padded } from "../layout/bytes.ts";
import { BLANK_CHECKSUM, encodeChecksum, OnesComplementSum } from "../layout/checksum.ts";
import { textOf } from "../layout/keywords.ts";
import { kindOf, labelOf } from "../layout/kind.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";
import { storedChunks, sumChunks } from "../read/verify.ts";
import { isCompressionKeyword } from "../tiles/compressed-image.ts";
import { encodeAsciiTable } from "./ascii-table.ts";
import { encodeBinaryTable } from "./binary-table.ts";
import { asTable, followColumns, timesLosingMeaning } from "./columns.ts";
import { cannotWrite, type Encoded, restructure, structureIn } from "./encoded.ts";
import { encodeImage } from "./image.ts";

/** How HDUs are written. */
export interface HduWriteOptions extends TaskOptions {
  /**
   * True gives every HDU a CHECKSUM and a DATASUM, and false takes them from HDUs that have changed.
   * By default those that a header has are kept right.
   */
  checksums?: boolean;
  onWarning?: WarningHandler;
}

/** An HDU that only has to be put somewhere. */
interface ReadyHdu {
  size: number;
  chunks(): AsyncIterable<Uint8Array>;
}

/** Checks every header and chooses how data is stored, then gives the function that writes the file. */
export async function prepareHdus(
  given: readonly Hdu[],
  options: HduWriteOptions,
): Promise<(sink: ByteSink) => Promise<void>> {
  const { onProgress, onWarning = getConfig().settings.onWarning } = options;
  if (!given.every(Hdu.is)) throw cannotWrite("the list of HDUs holds something that is not an Hdu");
  const hdus = withPrimary(given);
  const ready: ReadyHdu[] = [];
  for (const [index, hdu] of hdus.entries()) {
    const warn = (code: string, problem: string): void =>
      onWarning(createWarning(code, `${labelOf(index, hdu.header)}: ${problem}`));
    const complain = (problem: string): void => warn("fits-comment-cut", problem);
    if (!storedOf(hdu)) for (const loss of timesLosingMeaning(hdu.data)) warn("fits-time-column", loss);
    ready.push(await naming(hdu, index, () => prepareHdu(hdu, index, hdus.length, options, complain)));
  }
  const total = ready.reduce((sum, { size }) => sum + size, 0);
  return async (sink) => {
    for (const [index, { chunks }] of ready.entries()) {
      await naming(hdus[index], index, async () => {
        for await (const chunk of chunks()) {
          options.signal?.throwIfAborted();
          await sink.write(chunk);
          onProgress?.({ done: sink.position, total });
        }
      });
    }
  };
}

/** Says which HDU could not be written. */
async function naming<T>(hdu: Hdu, index: number, task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (!isAsdfError(error) || !["fits-bad-card", "fits-cannot-write"].includes(error.code)) throw error;
    throw new UsageError(error.code, `${labelOf(index, hdu.header)}: ${error.reason}`);
  }
}

async function prepareHdu(
  hdu: Hdu,
  index: number,
  count: number,
  options: HduWriteOptions,
  complain: Complain,
): Promise<ReadyHdu> {
  const { signal, checksums } = options;
  const origin = storedOf(hdu);
  if (origin?.kind === "groups" && index > 0) throw cannotWrite("random groups can only be the first HDU");
  const stored = origin && (origin.index === 0) === (index === 0) ? origin : undefined;
  const lacksSums = checksums && !(hdu.header.has("CHECKSUM") && hdu.header.has("DATASUM"));
  if (stored && !lacksSums && formatHeader(hdu.header) === stored.cards.join("")) {
    return {
      size: stored.end - stored.offset,
      chunks: () => storedChunks(stored, stored.offset, stored.end, signal),
    };
  }
  const encoded = stored ? keepData(hdu.header, stored, signal) : await encode(hdu, index === 0, signal);
  const isNewPrimary = index === 0 && count > 1 && !hdu.header.has("SIMPLE");
  const header = isNewPrimary ? announceExtensions(encoded.header) : encoded.header;
  const data = (): AsyncIterable<Uint8Array> => withPadding(encoded, kindOf(header) === "table" ? 0x20 : 0);
  // A stored DATASUM is not taken again, which would hide damage to the data.
  const known =
    stored && /^\d+$/.test(textOf(stored.header, "DATASUM"))
      ? Number(textOf(stored.header, "DATASUM"))
      : undefined;
  await updateChecksums(header, checksums, async () => known ?? sumChunks(data()));
  const head = headerBytes(header, complain);
  return {
    size: head.length + padded(encoded.size),
    async *chunks() {
      yield head;
      yield* data();
    },
  };
}

/** The stored bytes, under an edited header in which the keywords that say where they lie are as they were. */
function keepData(edited: Header, stored: StoredHdu, signal: AbortSignal | undefined): Encoded {
  const { header: original, dataOffset, dataSize, kind } = stored;
  const placesData = (keyword: string): boolean =>
    /^(?:TFORM\d+|TBCOL\d+|THEAP)$/.test(keyword) || (kind === "compressed" && isCompressionKeyword(keyword));
  const header = restructure(
    edited,
    structureIn(original),
    (keyword) => placesData(keyword) && !original.has(keyword),
  );
  for (const keyword of Object.keys(original.toObject()).filter(placesData))
    header.set(keyword, original.get(keyword) ?? null);
  return {
    header,
    size: dataSize,
    chunks: () => storedChunks(stored, dataOffset, dataOffset + dataSize, signal),
  };
}

async function encode(hdu: Hdu, isPrimary: boolean, signal: AbortSignal | undefined): Promise<Encoded> {
  const { data } = hdu;
  if (!isTabular(data)) return encodeImage(data as NDArray | null, headerOfData(hdu), isPrimary, signal);
  if (hdu.kind === "groups") throw cannotWrite("random groups can be copied, but not changed");
  const table = asTable(data as Table | NDArray);
  const header = followColumns(hdu.header, table);
  if (kindOf(header) !== "table") return encodeBinaryTable(table, header, signal);
  const isOfText = (keyword: string): boolean => /^T(?:FORM|BCOL|NULL|SCAL|ZERO)\d+$/.test(keyword);
  return (
    (await encodeAsciiTable(table, header, signal)) ??
    encodeBinaryTable(table, new Header(header.cards.filter(({ keyword }) => !isOfText(keyword))), signal)
  );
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
