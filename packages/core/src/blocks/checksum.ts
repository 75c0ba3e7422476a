import { platform } from "#platform";
import type { Pieces } from "./bytes.ts";

let hexPairs: string[] | undefined;

/** Bytes in lower-case hexadecimal. */
export function toHex(bytes: Uint8Array): string {
  hexPairs ??= Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
  let text = "";
  for (const byte of bytes) text += hexPairs[byte];
  return text;
}

/** The MD5 of all the pieces, in hexadecimal. */
export async function checksumOf(pieces: Pieces): Promise<string> {
  const md5 = await platform.createMd5();
  for await (const piece of pieces) md5.update(piece);
  return toHex(md5.digest());
}
