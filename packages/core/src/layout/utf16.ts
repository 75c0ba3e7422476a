import type { BlockSource } from "../blocks/block-source.ts";
import { hasMarker } from "../blocks/bytes.ts";
import { FormatError } from "../errors.ts";
import type { FileHead } from "./file-head.ts";

/** The encoding of a file that is ASDF saved as UTF-16, with or without a byte-order mark. */
export function detectUtf16(bytes: Uint8Array): string | undefined {
  if (hasMarker(bytes, "#\0A\0", hasMarker(bytes, "\xff\xfe") ? 2 : 0)) return "utf-16le";
  if (hasMarker(bytes, "\0#\0A", hasMarker(bytes, "\xfe\xff") ? 2 : 0)) return "utf-16be";
  return undefined;
}

/** The same text in UTF-8. Blocks do not survive being saved as text, so a file that had any is refused. */
export async function transcodeUtf16(head: FileHead, encoding: string): Promise<BlockSource> {
  const { name } = head.source;
  await head.reach(head.source.size);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(head.bytes);
  } catch (cause) {
    const reason = "the file starts as UTF-16 but does not go on so; ASDF files are UTF-8";
    throw new FormatError("bad-encoding", reason, { file: name, cause });
  }
  if (/BLK(\0| 0 {3})/.test(text)) {
    const reason = "the file was saved as UTF-16 text, which destroyed its binary blocks";
    throw new FormatError("text-mode-damage", reason, { file: name });
  }
  const bytes = new TextEncoder().encode(text);
  return {
    name,
    size: bytes.length,
    closed: false,
    read: async (offset, length, { into = new Uint8Array(length) } = {}) => {
      into.set(bytes.subarray(offset, offset + length));
      return into;
    },
  };
}
