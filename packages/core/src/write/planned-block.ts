import { ExtensionError, type Place, UsageError } from "../base/errors.ts";
import { canCompress, type FindCompressor, missingCodec } from "../blocks/codecs.ts";
import { type ClaimedBlock, type Resolved, resolveBlock } from "../blocks/edited-block.ts";
import type { BlockEdits } from "../blocks/edits.ts";
import type { StoredBlock } from "../blocks/stored-block.ts";
import { isBytes, quote } from "../bytes/bytes.ts";
import type {
  Block,
  BlockContent,
  BlockOptions,
  BlockProducer,
  CompressionOptions,
} from "../extension/block.ts";
import type { Compressor } from "../extension/compressor.ts";

/** A block to be written, with every choice made. */
export interface PlannedBlock {
  readonly content: BlockContent;
  /** The block of an open file that the content is. */
  readonly stored?: StoredBlock;
  /** What `stored` was read through. */
  readonly claim?: ClaimedBlock;
  /** The bytes of `stored` that are replaced, if any are. */
  readonly edited?: BlockEdits;
  /** Whether `stored` is copied as it is, with no codec. */
  readonly copied: boolean;
  /** The decoded length, if known. */
  readonly size: number | undefined;
  readonly compression: string | null;
  /** Set if the content has to be compressed. */
  readonly compressor?: Compressor;
  readonly options?: CompressionOptions;
  readonly itemSize?: number;
  readonly streamed: boolean;
  /** What the tree calls it, once the blocks are arranged. */
  number?: number;
}

/** The choices that hold for a whole file. */
export interface WholeFile {
  /** Overrides each block's own compression. Null means none. */
  readonly compression?: string | null;
  readonly compressionOptions?: CompressionOptions;
  readonly findCompressor: FindCompressor;
}

/** Whether content is a Block, which unlike a producer can be read more than once. */
export function isBlock(content: BlockContent): content is Block {
  return "describe" in content;
}

/** Whether any option is set. */
export function hasOptions(options: CompressionOptions | undefined): boolean {
  return options !== undefined && Object.values(options).some((value) => value !== undefined);
}

/** The block that holds a number which nothing else takes. */
export function emptyBlock(): PlannedBlock {
  return { content: new Uint8Array(), copied: false, size: 0, compression: null, streamed: false };
}

/** The plan for bytes that are stored as they are, which needs no waiting. Undefined for any other content. */
export function planPlainBytes(
  content: BlockContent,
  own: BlockOptions,
  file: WholeFile,
): PlannedBlock | undefined {
  if (!isBytes(content) || own.compression || file.compression || own.storage === "streamed")
    return undefined;
  return {
    content,
    copied: false,
    size: content.length,
    compression: null,
    streamed: false,
    number: undefined,
  };
}

/** Decides how content that a converter added is written. A streamed block is never compressed. */
export async function planAdded(
  added: BlockContent,
  own: BlockOptions,
  file: WholeFile,
  place: Place,
  signal?: AbortSignal,
): Promise<PlannedBlock> {
  const { stored, claim, edits } = isBlock(added)
    ? await resolveBlock(added, signal)
    : ({} as Partial<Resolved>);
  const edited = stored && edits?.end ? edits : undefined;
  const content: BlockContent = stored && !edited ? stored : added;
  const { dataSize: size, compression: present } = isBlock(content)
    ? await content.describe()
    : { dataSize: isBytes(content) ? content.length : (content as BlockProducer).size, compression: null };
  if (size !== undefined && !(Number.isSafeInteger(size) && size >= 0)) {
    throw new UsageError(
      "bad-block-content",
      `a block's size must be a whole number of bytes, not ${size}`,
      place,
    );
  }

  const streamed = own.storage === "streamed";
  const preferred = own.compression === undefined ? present : own.compression;
  const asked = file.compression === undefined || own.encoded ? preferred : file.compression;
  const compression = streamed ? null : asked;
  // A block's own options were meant for its own codec.
  const hasOwnOptions = compression === preferred && hasOptions(own.compressionOptions);
  const isOverridden = file.compression !== undefined && hasOptions(file.compressionOptions);
  let options = hasOwnOptions && !isOverridden ? own.compressionOptions : file.compressionOptions;
  if (own.encoded) options = own.compressionOptions;
  if (compression === null) options = undefined;

  const copied =
    !edited &&
    stored?.header.compression === compression &&
    !hasOptions(options) &&
    (await mayCopy(stored, file));
  const compressor = copied || compression === null ? undefined : await findEncoder(compression, file, place);
  return {
    content,
    stored,
    claim,
    edited,
    copied,
    size,
    compression,
    compressor,
    options,
    streamed,
    itemSize: own.itemSize,
  };
}

/** Decides how a block that no converter added is kept: as it is, unless the codecs for a change are there. */
export async function planKept(stored: StoredBlock, file: WholeFile): Promise<PlannedBlock> {
  const { dataSize: size, compression: present, streamed } = stored.header;
  const copy: PlannedBlock = { content: stored, stored, copied: true, size, compression: present, streamed };
  const compression = file.compression === undefined ? stored.compression : file.compression;
  const options = file.compression ? file.compressionOptions : undefined;
  if (streamed) return copy;
  if (compression === present && !hasOptions(options) && (await mayCopy(stored, file))) return copy;
  if (present !== null && !(await file.findCompressor(present))) return copy;
  if (compression === null) return { ...copy, copied: false, compression };
  const compressor = await file.findCompressor(compression);
  return canCompress(compressor) ? { ...copy, copied: false, compression, compressor, options } : copy;
}

/** False if the block's codec reads this form of it, but would write another. */
async function mayCopy(stored: StoredBlock, file: WholeFile): Promise<boolean> {
  const { compression, usedSize } = stored.header;
  const codec = compression === null ? undefined : await file.findCompressor(compression);
  if (!codec?.canCopy || !canCompress(codec) || usedSize === 0) return true;
  const head = new Uint8Array(Math.min(usedSize, 64));
  await stored.readStored(0, head, {});
  return codec.canCopy(head);
}

async function findEncoder(label: string, file: WholeFile, place: Place): Promise<Compressor> {
  const codec = await file.findCompressor(label);
  if (!codec) throw missingCodec(String(label), place, file.findCompressor);
  if (canCompress(codec)) return codec;
  const reason = `${quote(label)} compression can be read but not written; choose another compression`;
  throw new ExtensionError("read-only-compression", reason, place);
}
