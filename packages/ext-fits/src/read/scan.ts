import { checkLimit, createWarning, FormatError, isAsdfError } from "@asdf-ts/core";
import { CARD_LENGTH } from "../header/card.ts";
import { checkCard, keyOfText, splitCards } from "../header/parse-card.ts";
import { BLOCK_LENGTH, decodeLatin1, padded, startsLikeFits } from "../layout/bytes.ts";
import { DecodableHdu } from "./data.ts";
import type { Reading, StoredHdu } from "./stored-hdu.ts";

const MIN_WINDOW = 8 * BLOCK_LENGTH;
const MAX_WINDOW = 256 * BLOCK_LENGTH;
const UNPRINTABLE = /[^ -~]/;

/** What people take for FITS files, by how they start. */
const OTHER_FORMATS: [start: RegExp, description: string][] = [
  [/^#ASDF/, "an ASDF file, which open() reads"],
  [/^\xfd7zXZ/, "compressed with xz; decompress it first"],
  [/^\(\xb5\/\xfd/, "compressed with Zstandard; decompress it first"],
  [/^.\x9d/s, "compressed with Unix compress; decompress it first"],
  [/^PK\cC\cD/, "a ZIP archive; unpack it first"],
  [/^.{257}ustar/s, "a tar archive; unpack it first"],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer; run "git lfs pull" to get the data'],
  [/^\s*<(?:!doctype|html|\?xml)/i, "a web page, perhaps a login or error page"],
];

/** Reads ahead, further and further while headers lie close together, and little when they do not. */
class Window {
  readonly #reading: Reading;
  readonly #signal: AbortSignal | undefined;
  #start = 0;
  #bytes: Uint8Array = new Uint8Array(0);

  constructor(reading: Reading, signal: AbortSignal | undefined) {
    this.#reading = reading;
    this.#signal = signal;
  }

  /** The block at `offset`, cut short at the end of the file, if it has been read. */
  block(offset: number): Uint8Array | undefined {
    const end = Math.min(offset + BLOCK_LENGTH, this.#reading.source.size) - this.#start;
    return end <= this.#bytes.length ? this.#bytes.subarray(offset - this.#start, end) : undefined;
  }

  async load(offset: number): Promise<Uint8Array> {
    const { source } = this.#reading;
    const isClose = offset - this.#start < this.#bytes.length + MIN_WINDOW;
    const length = Math.max(MIN_WINDOW, isClose ? Math.min(4 * this.#bytes.length, MAX_WINDOW) : 0);
    this.#bytes = await source.read(offset, Math.min(length, source.size - offset), { signal: this.#signal });
    this.#start = offset;
    return this.#bytes.subarray(0, BLOCK_LENGTH);
  }
}

/** Reads every header, and no data. A file that is cut short gives the HDUs before the cut, if there are any. */
export async function scanHdus(reading: Reading, signal?: AbortSignal): Promise<StoredHdu[]> {
  const { source } = reading;
  const window = new Window(reading, signal);
  const head = await window.load(0);
  if (!startsLikeFits(head)) throw notFits(source.name, head);
  const hdus: StoredHdu[] = [];
  for (let offset = 0; offset < source.size; offset = hdus[hdus.length - 1].end) {
    const block = window.block(offset) ?? (await window.load(offset));
    if (offset > 0 && !"XTENSION".startsWith(String.fromCharCode(...block.subarray(0, 8)))) {
      const reason = `the ${source.size - offset} bytes after ${hdus[hdus.length - 1].label} are not an HDU, and are ignored`;
      reading.onWarning(createWarning("fits-trailing-bytes", reason, { file: source.name }));
      break;
    }
    try {
      hdus.push(await scanHdu(reading, window, offset, hdus.length));
    } catch (error) {
      if (!isAsdfError(error) || error.code !== "fits-truncated" || hdus.length === 0) throw error;
      const reason = `${error.reason}, so only the ${hdus.length === 1 ? "HDU before it is" : `${hdus.length} HDUs before it are`} read`;
      reading.onWarning(createWarning(error.code, reason, { file: source.name }));
      break;
    }
  }
  return hdus;
}

async function scanHdu(reading: Reading, window: Window, offset: number, index: number): Promise<StoredHdu> {
  const text = await readHeaderText(reading, window, offset, index);
  const hdu = new DecodableHdu(reading, index, splitCards(text), offset, offset + padded(text.length));
  checkExtent(hdu);
  checkCards(hdu, text);
  return hdu;
}

function notFits(file: string, head: Uint8Array): FormatError {
  const found = head.length === 0 ? "it is empty" : 'it does not start with "SIMPLE  ="';
  const start = decodeLatin1(head);
  const hint = OTHER_FORMATS.find(([pattern]) => pattern.test(start))?.[1];
  return new FormatError("not-fits", `not a FITS file: ${found}${hint ? `; it is ${hint}` : ""}`, { file });
}

/** A header's records, END included. */
async function readHeaderText(
  reading: Reading,
  window: Window,
  start: number,
  index: number,
): Promise<string> {
  const { source, limits } = reading;
  const place = { file: source.name };
  let text = "";
  for (let offset = start; offset < source.size; offset += BLOCK_LENGTH) {
    const block = window.block(offset) ?? (await window.load(offset));
    const end = findEnd(block);
    if (end !== undefined) return text + decodeLatin1(block.subarray(0, end + 3)).padEnd(end + CARD_LENGTH);
    const records = decodeLatin1(block);
    // Without this, a header that lost its END would take in the data and the next header.
    if (offset > start && records.startsWith("XTENSION=")) break;
    text += records;
    checkLimit(limits, "maxTreeBytes", text.length, `the header of HDU ${index}`, place);
  }
  const reason = `HDU ${index}: the header has no END card; the file is truncated or damaged`;
  throw new FormatError("fits-truncated", reason, place);
}

function findEnd(block: Uint8Array): number | undefined {
  for (let start = 0; start < block.length; start += CARD_LENGTH) {
    if (block[start] !== 0x45 || block[start + 1] !== 0x4e || block[start + 2] !== 0x44) continue;
    if (block.subarray(start + 3, start + 8).every((byte) => byte <= 0x20)) return start;
  }
  return undefined;
}

function checkExtent(hdu: StoredHdu): void {
  const { size } = hdu.reading.source;
  const held = Math.max(size - hdu.dataOffset, 0);
  if (hdu.dataSize > held) {
    const reason = `the header claims ${hdu.dataSize} bytes of data, but only ${held} follow; the file is truncated`;
    throw hdu.error("fits-truncated", reason);
  }
  if (hdu.end > size)
    hdu.warn("fits-short-record", `the last record lacks ${hdu.end - size} bytes of padding`);
}

/** One warning for each kind of fault, however many cards have it. */
function checkCards(hdu: StoredHdu, text: string): void {
  const name = (card: string): string => JSON.stringify(keyOfText(card));
  const unprintable = UNPRINTABLE.test(text) ? hdu.cards.filter((card) => UNPRINTABLE.test(card)) : [];
  if (unprintable.length > 0) {
    const reason = `card ${name(unprintable[0])} has a byte that is not printable ASCII, which is read as Latin-1`;
    hdu.warn("fits-non-ascii", reason + others(unprintable.length));
  }
  const problems = new Map<number, string>();
  let position = 0;
  const complain = (problem: string): unknown => problems.set(position, problem);
  for (; position < hdu.cards.length; position++) checkCard(hdu.cards[position], complain);
  if (problems.size > 0) {
    const [[first, problem]] = problems;
    hdu.warn(
      "fits-malformed-card",
      `card ${name(hdu.cards[first])} is malformed: ${problem}${others(problems.size)}`,
    );
  }
}

function others(count: number): string {
  return count > 1 ? ` (and ${count - 1} more)` : "";
}
