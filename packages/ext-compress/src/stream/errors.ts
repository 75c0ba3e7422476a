import { FormatError } from "@asdf-ts/core";

/** The stored bytes break their codec's rules. */
export function damaged(reason: string, cause?: unknown): FormatError {
  return new FormatError("damaged-compressed-data", `the compressed data is damaged: ${reason}`, { cause });
}

/** The stored bytes stop before their codec's end. */
export function truncated(): FormatError {
  return new FormatError("truncated-compressed-data", "the compressed data is truncated");
}

/** The stored bytes go on after their codec's end. */
export function trailing(): FormatError {
  return damaged("there are trailing bytes after its end");
}

/** The stored bytes use a part of their codec that we do not read. */
export function unsupported(feature: string): FormatError {
  return new FormatError(
    "unsupported-compression",
    `the compressed data uses ${feature}, which is not supported`,
  );
}

/** The data is longer than the block's header says. */
export function tooLong(declared: number): FormatError {
  const reason = `the data decodes to more than the declared size of ${declared} bytes`;
  return new FormatError("decoded-size-mismatch", reason);
}

/** The data is shorter than the block's header says. */
export function tooShort(actual: number, declared: number): FormatError {
  const reason = `the data decodes to ${actual} bytes, but the declared size is ${declared}`;
  return new FormatError("decoded-size-mismatch", reason);
}
