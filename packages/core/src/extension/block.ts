import type { TaskOptions } from "../bytes/sink.ts";

/** What a block's header says. */
export interface BlockHeader {
  /** The block's number in its file. */
  readonly index: number;
  /** The file offset at which the block starts, with its magic bytes. */
  readonly offset: number;
  /** The file offset of the block's stored bytes, after its header. */
  readonly dataOffset: number;
  readonly allocatedSize: number;
  /** Bytes as stored. */
  readonly usedSize: number;
  /** Bytes once decoded. */
  readonly dataSize: number;
  /** The compression label, or null. */
  readonly compression: string | null;
  /** The MD5 in hexadecimal, or null. */
  readonly checksum: string | null;
  /** Whether the block is streamed, and so runs to the end of the file. */
  readonly streamed: boolean;
}

/** Which decoded bytes to read: by default all. */
export interface BlockRange extends TaskOptions {
  offset?: number;
  length?: number;
}

/** Binary data that is read when asked for. All offsets and lengths count decoded bytes. */
export interface Block {
  /** The decoded length, and how the block is stored. It reads no data. */
  describe(): Promise<Pick<BlockHeader, "dataSize" | "compression" | "streamed">>;
  /**
   * Fills and returns `into`, which must have exactly the range's length. Without `into`, it returns a new Uint8Array
   * whose `byteOffset` is 0.
   */
  read(options?: BlockRange & { into?: Uint8Array }): Promise<Uint8Array>;
  /** The same bytes in pieces, in bounded memory if the codec can stream. The caller owns each piece. */
  chunks(options?: BlockRange): AsyncIterable<Uint8Array>;
  /**
   * Throws if the stored data that holds this range fails its checksum. A writer calls it before it gives the data a
   * new checksum. It may skip the check for a small part of a large block.
   */
  verify?(options?: BlockRange): Promise<void>;
  /** For a block of an ASDF file: its header, and the URL of the file that the header's offsets count in. */
  location?(): Promise<{ header: BlockHeader; url: string | undefined }>;
  /**
   * Keys that replace those of the array's node. A container sets them where its own header decides, as for
   * `datatype`.
   */
  readonly overrides?: Readonly<Record<string, unknown>>;
}

/** Bytes that are made while the file is being written. */
export interface BlockProducer {
  /** The length, if known in advance. */
  readonly size?: number;
  /** Allows `chunks` to be called more than once in a write, to find out whether the bytes have changed. */
  readonly repeatable?: boolean;
  /** Called once for each write. A piece may be reused after the next is asked for. */
  chunks(options: TaskOptions): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** What can be written as a block. A Block of an ASDF file is copied as stored, where that is possible. */
export type BlockContent = Uint8Array | Block | BlockProducer;

/** Where an array's data goes: a block, a file of its own, the YAML, or a last block that can grow. */
export type Storage = "internal" | "external" | "inline" | "streamed";

/** Settings that a compressor understands, such as `level`. */
export type CompressionOptions = Readonly<Record<string, unknown>>;

/** How to write a block. */
export interface BlockOptions {
  /** By default `internal`. */
  storage?: Exclude<Storage, "inline">;
  /** A label, or null or "none" for none. By default a Block keeps what it has, and other content has none. */
  compression?: string | null;
  compressionOptions?: CompressionOptions;
  /** The bytes in one element, for the compressor. */
  itemSize?: number;
  /**
   * True if the converter has already encoded the content. The file's `compression` option is then not applied to
   * this block.
   */
  encoded?: boolean;
  /**
   * Called after an update, with the Block that now holds the content, so that the converter can drop its own copy.
   * For `addBlocks` it is called for each block, in order.
   */
  onSaved?(block: Block): void;
}
