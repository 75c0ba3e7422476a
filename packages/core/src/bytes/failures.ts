import { type AsdfError, IoError, isAsdfError, messageOf, UsageError } from "../base/errors.ts";

const SYSTEM_ERRORS: Record<string, [code: string, cause: string]> = {
  ENOENT: ["not-found", "no such file or folder"],
  ENOTDIR: ["not-found", "a part of the path is not a folder"],
  EISDIR: ["is-folder", "it is a folder"],
  EACCES: ["permission-denied", "permission denied"],
  EPERM: ["permission-denied", "the system does not permit it"],
  EROFS: ["permission-denied", "the file system is read-only"],
  ENOSPC: ["no-space", "no space is left on the device"],
  EDQUOT: ["no-space", "the disk quota is used up"],
  EFBIG: ["no-space", "the file is larger than the system allows"],
  EPIPE: ["broken-pipe", "the reader has closed the pipe"],
  EMFILE: ["too-many-files", "too many files are open"],
  ELOOP: ["link-loop", "its symbolic links form a loop"],
};

/** The `code` of a system error, such as `ENOENT`. */
export function systemCode(error: unknown): string {
  return String((error as { code?: unknown } | null | undefined)?.code);
}

/** Anything that was thrown while we tried to `action` a file, as one of our errors. */
export function ioFailure(error: unknown, action: string, file: string): AsdfError {
  if (isAsdfError(error)) return error.at({ file });
  const fallback = action === "write" ? "write-failed" : "read-failed";
  const [code, cause] = SYSTEM_ERRORS[systemCode(error)] ?? [fallback, messageOf(error)];
  return new IoError(code, `cannot ${action}: ${cause}`, { file, cause: error });
}

/** The error for using a source after `close()`. */
export function closedError(file: string | undefined): IoError {
  return new IoError("closed", "the file is closed; read what you need before closing it", { file });
}

/** The error for a file that is no longer what we opened. */
export function fileChanged(file: string, how: string): IoError {
  return new IoError("file-changed", `the file has changed since it was opened (${how}); open it again`, {
    file,
  });
}

/** The error for a folder where a file should be. */
export function isFolder(file: string): IoError {
  return new IoError("is-folder", "it is a folder, not a file", { file });
}

/** The error for a local path in a browser. */
export function noFileSystem(file: string): UsageError {
  return new UsageError("no-file-system", "a browser has no local paths; use a Blob, bytes or a stream", {
    file,
  });
}

/** Throws unless `length` bytes at `offset` lie within `size`. */
export function checkRange(offset: number, length: number, size: number, file: string | undefined): void {
  if (offset + length > size) {
    const reason = `${length} bytes at offset ${offset} are needed, but the file ends at ${size}; it may be truncated`;
    throw new IoError("read-past-end", reason, { file });
  }
  if (!Number.isInteger(offset) || !Number.isInteger(length) || offset < 0 || length < 0) {
    throw new UsageError("invalid-range", `${length} bytes at offset ${offset} is not a range`, { file });
  }
}
