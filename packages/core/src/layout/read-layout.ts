import { FormatError } from "../base/errors.ts";
import { checkLimit, type Limits } from "../base/limits.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import { findMarker, hasMarker, isBlank, latin1, quote, skipBlank } from "../bytes/bytes.ts";
import { decodeText } from "../yaml/decode.ts";
import { BLOCK_MAGIC, HEADER_LENGTH } from "./block-header.ts";
import { INDEX_MARKER, readBlockIndex } from "./block-index.ts";
import type { BlockSource } from "./block-source.ts";
import { detectUtf16, FileHead, transcodeUtf16 } from "./file-head.ts";
import { type FileHeader, readFileHeader } from "./file-header.ts";

/** The parts of a file, as far as its first block. */
export interface Layout extends Pick<FileHeader, "standardVersion" | "comments" | "crlf"> {
  /** The YAML, with its end marker, and the line of the file on which it starts. */
  readonly tree: { text: string; firstLine: number } | undefined;
  /** The offset after the tree's end marker, or after the header if there is no tree. */
  readonly treeEnd: number;
  /** Where the first block is, and the bytes of its header. */
  readonly firstBlock: { offset: number; header: Uint8Array } | undefined;
}

/** How a layout is read. */
export interface LayoutOptions {
  readonly limits: Limits;
  readonly signal?: AbortSignal;
  readonly onWarning: WarningHandler;
}

const END_MARKER = "\n...";

/** A block header whose magic was re-encoded as text or overwritten. The "0" is its size field, 48. */
const DAMAGED_MAGIC = /^(?:.{0,3}BLK(?:\0| 0 {3})|(?:.{0,8}\0|\xd3.{0,6})?0\0\0\0)/s;

/** Reads a file's header and the text of its tree, and finds its first block. */
export async function readLayout(source: BlockSource, options: LayoutOptions): Promise<Layout> {
  const head = new FileHead(source, options.limits, options.signal);
  await head.grow();
  const utf16 = detectUtf16(head.bytes);
  if (utf16) return readLayout(await transcodeUtf16(head, utf16), options);

  const header = await readFileHeader(head);
  const { standardVersion, comments, crlf, end: start, endLine: firstLine } = header;
  let tree: Layout["tree"];
  let treeEnd = start;
  if (await startsTree(head, header)) {
    const place = { file: source.name };
    treeEnd = await findTreeEnd(head, start);
    checkLimit(options.limits, "maxTreeBytes", treeEnd - start, "the size of the tree", place);
    tree = {
      text: decodeText(head.bytes.subarray(start, treeEnd), { ...place, line: firstLine }),
      firstLine,
    };
  }
  const firstBlock = await findFirstBlock(head, treeEnd, options);
  return { standardVersion, comments, crlf, tree, treeEnd, firstBlock };
}

async function startsTree(head: FileHead, { end, endLine }: FileHeader): Promise<boolean> {
  await head.reach(end + 16);
  const start = latin1(head.bytes.subarray(end, end + 16));
  if (start.startsWith("%") || start.startsWith("---")) return true;
  if (start === "" || start.startsWith(BLOCK_MAGIC) || DAMAGED_MAGIC.test(start)) return false;
  const reason = `the header is followed by ${quote(start)} in place of "%YAML 1.1" or a block`;
  throw new FormatError("bad-header", reason, { file: head.source.name, line: endLine });
}

/** The offset after the `...` line. The magic is not UTF-8, so the search never goes on into a block. */
async function findTreeEnd(head: FileHead, start: number): Promise<number> {
  const place = { file: head.source.name };
  // What decides a match, or a marker itself, may be cut off at the end of the bytes read so far.
  const overlap = END_MARKER.length + BLOCK_MAGIC.length;
  for (let from = start; ; ) {
    const { bytes } = head;
    const isAll = bytes.length === head.source.size;
    const magic = findMarker(bytes, BLOCK_MAGIC, from);
    const text = magic < 0 ? bytes : bytes.subarray(0, magic);
    const last = magic >= 0 || isAll ? text.length : text.length - overlap;
    for (
      let at = findMarker(text, END_MARKER, from);
      at >= 0 && at < last;
      at = findMarker(text, END_MARKER, at + 1)
    ) {
      const end = at + END_MARKER.length;
      if (end === text.length || isBlank(text[end])) return end + lineBreakLength(text, end);
    }
    if (magic >= 0) {
      throw new FormatError(
        "missing-end-marker",
        'the tree has no "..." end marker before the first block',
        place,
      );
    }
    if (!(await head.grow())) {
      const reason = 'the tree has no "..." end marker: the file is truncated, or its last line was removed';
      throw new FormatError("missing-end-marker", reason, place);
    }
    from = Math.max(start, last);
  }
}

function lineBreakLength(bytes: Uint8Array, at: number): number {
  if (hasMarker(bytes, "\r\n", at)) return 2;
  return hasMarker(bytes, "\n", at) ? 1 : 0;
}

async function findFirstBlock(
  head: FileHead,
  treeEnd: number,
  options: LayoutOptions,
): Promise<Layout["firstBlock"]> {
  let offset = findMarker(head.bytes, BLOCK_MAGIC, treeEnd);
  while (offset < 0 && (await head.grow())) offset = findMarker(head.bytes, BLOCK_MAGIC, treeEnd);
  const padding = head.bytes.subarray(treeEnd, offset < 0 ? undefined : offset);
  const junk = padding.subarray(skipBlank(padding));
  if (junk.length > 0) await checkPadding(head.source, junk, offset, options);
  if (offset < 0) return undefined;
  await head.reach(offset + HEADER_LENGTH);
  return { offset, header: head.bytes.slice(offset, offset + HEADER_LENGTH) };
}

/** Padding may hold anything. But if it is a block that lost its magic, block 1 would pass for block 0. */
async function checkPadding(
  source: BlockSource,
  junk: Uint8Array,
  firstBlock: number,
  { signal, onWarning }: LayoutOptions,
): Promise<void> {
  const place = { file: source.name, block: 0 };
  const start = latin1(junk.subarray(0, 16));
  if (DAMAGED_MAGIC.test(start)) {
    const reason =
      "the block's magic is damaged, as by a text-mode transfer or an editor that re-encoded the file";
    throw new FormatError("text-mode-damage", reason, place);
  }
  if (firstBlock >= 0 && (await readBlockIndex(source, signal)).indexOf(firstBlock) > 0) {
    const reason = `the block header is damaged: the index lists blocks before the first magic, at byte ${firstBlock}`;
    throw new FormatError("bad-block-header", reason, place);
  }
  if (firstBlock < 0 && !hasMarker(junk, INDEX_MARKER)) {
    const reason = `what follows the tree's "..." end marker is ignored: ${quote(start)}`;
    onWarning(createWarning("text-after-tree", reason, { file: source.name }));
  }
}
