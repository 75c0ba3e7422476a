import { FormatError, UsageError } from "../base/errors.ts";
import { findMarker, hasMarker, isBlank, latin1, quote } from "../bytes/bytes.ts";
import { decodeText } from "../yaml/decode.ts";
import { BLOCK_MAGIC } from "./block-header.ts";
import type { FileHead } from "./file-head.ts";

/** The lines before the tree. */
export interface FileHeader {
  /** From the `#ASDF_STANDARD` line. */
  readonly standardVersion: string | undefined;
  /** The other comment lines, without their `#`. */
  readonly comments: string[];
  /** Whether the first line ends in CRLF. */
  readonly crlf: boolean;
  /** The offset and line of the first thing after the header that is not blank. */
  readonly end: number;
  readonly endLine: number;
}

const UTF8_BOM = "\xef\xbb\xbf";
const STANDARD_COMMENT = /^ASDF_STANDARD(?:\s+|$)/;
const VERSION = /^\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/;
const LINE_FEED = 0x0a;

/** Reads the `#ASDF` line, the comments, and any blank space among and after them. */
export async function readFileHeader(head: FileHead): Promise<FileHeader> {
  const file = head.source.name;
  const start = hasMarker(head.bytes, UTF8_BOM) ? UTF8_BOM.length : 0;
  if (!hasMarker(head.bytes, "#ASDF", start)) throw notAsdf(head.bytes.subarray(start), file);
  const firstLine = latin1(head.bytes.subarray(start, start + 256)).split("\n")[0];
  checkFormatVersion(firstLine, file);

  let standardVersion: string | undefined;
  const comments: string[] = [];
  let at = start + firstLine.length;
  let line = 1;
  while (at < head.bytes.length || (await head.grow())) {
    if (isBlank(head.bytes[at])) {
      if (head.bytes[at++] === LINE_FEED) line++;
    } else if (hasMarker(head.bytes, "#", at)) {
      const end = await findLineEnd(head, at, line);
      const comment = decodeText(head.bytes.subarray(at, end), { file, line }).slice(1).replace(/\r+$/, "");
      if (STANDARD_COMMENT.test(comment)) standardVersion ??= parseStandardVersion(comment, file, line);
      else comments.push(comment);
      at = end;
    } else {
      break;
    }
  }
  return { standardVersion, comments, crlf: firstLine.endsWith("\r"), end: at, endLine: line };
}

function checkFormatVersion(text: string, file: string): void {
  const place = { file, line: 1 };
  if (/\r[^\r]/.test(text)) {
    const reason = "lines end in a lone CR, as after a text-mode transfer; ASDF needs LF or CRLF";
    throw new FormatError("text-mode-damage", reason, place);
  }
  const version = /^#ASDF[ \t]+(\S+)\s*$/.exec(text)?.[1] ?? "";
  if (!VERSION.test(version)) {
    const reason = `the header ${quote(text.slice(0, 40))} gives no file format version; expected "#ASDF 1.0.0"`;
    throw new FormatError("bad-header", reason, place);
  }
  if (!version.startsWith("1.")) {
    const reason = `the header gives file format version ${version}, and only 1.x can be read`;
    throw new FormatError("unsupported-format-version", reason, place);
  }
}

function parseStandardVersion(comment: string, file: string, line: number): string {
  const version = comment.replace(STANDARD_COMMENT, "").trim();
  if (VERSION.test(version)) return version;
  const reason = `the #ASDF_STANDARD line gives ${quote(version.slice(0, 40))}, which is not a version such as 1.6.0`;
  throw new FormatError("bad-header", reason, { file, line });
}

async function findLineEnd(head: FileHead, start: number, line: number): Promise<number> {
  let end = head.bytes.indexOf(LINE_FEED, start);
  while (end < 0 && (await head.grow())) end = head.bytes.indexOf(LINE_FEED, start);
  if (end < 0) end = head.bytes.length;
  if (findMarker(head.bytes.subarray(start, end), BLOCK_MAGIC) < 0) return end;
  const reason = "a header line runs into a block, with no newline between";
  throw new FormatError("bad-header", reason, { file: head.source.name, line });
}

/** The text of a file, up to its padding. */
export interface FileText {
  /** Without one, the file has no `#ASDF_STANDARD` line. */
  readonly standardVersion: string | undefined;
  /** Without their `#`. */
  readonly comments: readonly string[];
  /** From `%YAML` to the end marker and its newline. */
  readonly tree: string;
}

/** The header's lines and the tree, as bytes. */
export function formatFileText({ standardVersion, comments, tree }: FileText): Uint8Array {
  const lines = ["#ASDF 1.0.0"];
  if (standardVersion !== undefined) lines.push(`#ASDF_STANDARD ${standardVersion}`);
  for (const comment of comments) {
    if (typeof comment !== "string" || /[\r\n]/.test(comment) || STANDARD_COMMENT.test(comment)) {
      const rule = "a comment is one line of text that does not start with ASDF_STANDARD";
      throw new UsageError("bad-comment", `cannot write the comment ${quote(String(comment))}: ${rule}`);
    }
    lines.push(`#${comment}`);
  }
  return new TextEncoder().encode(`${lines.join("\n")}\n${tree}`);
}

/** What people take for ASDF files, by how they start. */
const FORMATS: [start: RegExp, description: string][] = [
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer; run "git lfs pull" to get the data'],
  [/^(\.\.\/)*(\.git)?\/annex\/objects\//, 'it is a git-annex pointer; run "git annex get" to get the data'],
  [/^\x89HDF\r?\n/, "it is an HDF5 file, perhaps in the seismic format that is also called ASDF"],
  [/^SIMPLE {2}=/, "it is a FITS file; install @asdf-ts/ext-fits to read ASDF inside FITS"],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)/i,
    "it is an HTML page, perhaps a login or error page",
  ],
  [/^(\xef\xbb\xbf)?\s*<\?xml/, "it is an XML document, perhaps a server's error message"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "it is UTF-32 text; save it as UTF-8"],
  [/^PK\cC\cD/, "it is a ZIP archive; unpack it first"],
  [/^.\x8b\cH/s, "it is gzipped; decompress it first"],
  [/^BZh[1-9]/, "it is compressed with bzip2; decompress it first"],
  [/^\xfd7zXZ/, "it is compressed with xz; decompress it first"],
  [/^\(\xb5\/\xfd/, "it is compressed with Zstandard; decompress it first"],
  [/^.{257}ustar/s, "it is a tar archive; unpack it first"],
  [/^\x93NUMPY/, "it is a NumPy .npy file"],
  [/^(\xef\xbb\xbf)?(%YAML|---)/, 'it is YAML without the first line "#ASDF 1.0.0"'],
  [/^\s+#ASDF /, 'blank space comes before "#ASDF", which must start the file'],
  [/^\0+$/, "it starts with nothing but NULs, as a file does whose download or write never finished"],
];

/** The error for a file that does not start with `#ASDF`. It says what the file is, where that can be told. */
function notAsdf(head: Uint8Array, file: string): FormatError {
  if (head.length === 0) return new FormatError("empty-file", "the file is empty", { file });
  const start = latin1(head.subarray(0, 512));
  const description =
    FORMATS.find(([pattern]) => pattern.test(start))?.[1] ??
    `it starts with ${quote(start.slice(0, 16))} in place of "#ASDF"`;
  return new FormatError("not-asdf", `not an ASDF file: ${description}`, { file });
}
