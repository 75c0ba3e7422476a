import { createHash } from "node:crypto";
import type { BlockHeader } from "@asdf-ts/core";
import type { Input } from "../files/input.ts";
import { piecesOf } from "../files/pieces.ts";

/** The blocks of a file, for nodes whose tags we have no converter for, and which seem to point to one. */
export class OpaqueBlocks {
  readonly #input: Input;
  readonly #gists = new Map<BlockHeader, string>();
  #headers: BlockHeader[] | undefined;

  constructor(input: Input) {
    this.#input = input;
  }

  /** Whether a key of a tagged map, with this value, looks like a block's number. */
  static isReference(key: unknown, value: unknown): value is number {
    return (
      Number.isInteger(value) && (key === "source" || (Number(value) >= 0 && /block/i.test(String(key))))
    );
  }

  /** Text that is equal for blocks that are stored alike. Undefined if there is no such block. */
  async gistOf(number: number): Promise<string | undefined> {
    this.#headers ??= (await this.#input.asdf?.blocks()) ?? [];
    const header = this.#headers.at(number);
    if (!header) return undefined;
    const gist =
      this.#gists.get(header) ??
      `a block of ${header.dataSize} bytes, ${header.compression ?? "not compressed"}, MD5 ${await this.#digest(header)}`;
    this.#gists.set(header, gist);
    return gist;
  }

  async #digest({ dataOffset, usedSize, checksum }: BlockHeader): Promise<string> {
    // Inside FITS, offsets do not count from the start of the source.
    if (this.#input.fits) return checksum ?? "unknown";
    const hash = createHash("md5");
    for await (const piece of piecesOf(this.#input.source, dataOffset, dataOffset + usedSize))
      hash.update(piece);
    return hash.digest("hex");
  }
}
