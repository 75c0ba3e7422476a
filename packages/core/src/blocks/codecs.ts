import {
  type AsdfError,
  ExtensionError,
  FormatError,
  isAsdfError,
  messageOf,
  type Place,
} from "../base/errors.ts";
import { quote } from "../bytes/bytes.ts";
import type { Compressor } from "../extension/compressor.ts";

/** Looks up the codec for a compression label. */
export interface FindCompressor {
  (label: string): Promise<Compressor | undefined> | Compressor | undefined;
  /** All that it would find. */
  labels?(): string[];
}

const LABELS_OF_EXT_COMPRESS = ["zlib", "bzp2", "lz4", "lz4f", "zstd", "blsc"];

/** The error for a label that no extension serves. */
export function missingCodec(label: string, place: Place, find: FindCompressor): ExtensionError {
  const labels = find.labels?.() ?? [];
  const known = labels.length > 0 ? `, only for ${labels.join(", ")}` : "";
  const remedy = LABELS_OF_EXT_COMPRESS.includes(label)
    ? "install @asdf-ts/ext-compress"
    : "install or pass an extension with a compressor for that label";
  return new ExtensionError(
    "unknown-compression",
    `no codec for ${quote(label)} compression${known}; ${remedy}`,
    place,
  );
}

/** Whether a codec can write as well as read. */
export function canCompress(codec: Compressor | undefined): codec is Compressor {
  return codec?.compress !== undefined || codec?.compressStream !== undefined;
}

/** What a codec threw while decoding, with the block and label. A failure to read or a limit stays what it is. */
export function decodingFailure(error: unknown, label: string, place: Place): AsdfError {
  if (isAsdfError(error) && error.name !== "FormatError") return error.at(place);
  const [code, detail] = isAsdfError(error)
    ? [error.code, error.reason]
    : ["corrupt-block", messageOf(error)];
  const reason = `cannot decompress the ${quote(label)} data: ${detail}`;
  return new FormatError(code, reason, { ...place, cause: error });
}
