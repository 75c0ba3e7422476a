import { latin1, quote } from "../blocks/bytes.ts";
import { FormatError } from "../errors.ts";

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
export function notAsdf(head: Uint8Array, file: string): FormatError {
  if (head.length === 0) return new FormatError("empty-file", "the file is empty", { file });
  const start = latin1(head.subarray(0, 512));
  const description =
    FORMATS.find(([pattern]) => pattern.test(start))?.[1] ??
    `it starts with ${quote(start.slice(0, 16))} in place of "#ASDF"`;
  return new FormatError("not-asdf", `not an ASDF file: ${description}`, { file });
}
