import { formatPath, type TreePath } from "./path.ts";

/** Where something went wrong. Each layer adds the parts that it knows. */
export interface Place {
  /** The file's path or URL, as the caller gave it. */
  file?: string;
  path?: TreePath;
  /** Counted from 1, from the start of the file. */
  line?: number;
  block?: number;
}

const BRAND = Symbol.for("asdf-ts.error");

/** Joins a place and a cause in one line that is safe to print: `a.asdf, line 7, at meta.gain: …`. */
export function describeAt(place: Place, reason: string): string {
  return printable(placeText(place) + reason);
}

function placeText({ file, line, path, block }: Place): string {
  const parts = [
    file,
    line !== undefined && `line ${line}`,
    path !== undefined && `at ${formatPath(path)}`,
    block !== undefined && `block ${block}`,
  ].filter(Boolean);
  return parts.length > 0 ? `${parts.join(", ")}: ` : "";
}

/**
 * The base of every error that asdf-ts and its plugins throw. A message may quote a file, so its control
 * characters are escaped, line feeds too. Each of `details` gets a line of its own.
 *
 * @example
 * throw new FormatError("bad-tile", "the tile is cut short", ctx.place);
 */
export class AsdfError extends Error implements Place {
  override readonly name: string = "AsdfError";
  /** A stable kebab-case name for the cause, such as `checksum-mismatch`. */
  readonly code: string;
  /** The message without the place. */
  readonly reason: string;
  declare file?: string;
  declare path?: TreePath;
  declare line?: number;
  declare block?: number;

  constructor(
    code: string,
    reason: string,
    { cause, details = [], ...place }: Place & { cause?: unknown; details?: readonly string[] } = {},
  ) {
    const safeReason = [reason, ...details].map((line) => printable(String(line))).join("\n  ");
    super(describeAt(place, "") + safeReason, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = safeReason;
    Object.defineProperty(this, BRAND, { value: true });
    this.at(place);
  }

  /** Adds the parts of `place` that this error lacks, to its fields and its message. */
  at(place: Place): this {
    for (const key of ["file", "path", "line", "block"] as const) {
      if (this[key] === undefined && place[key] !== undefined) Object.assign(this, { [key]: place[key] });
    }
    const message = describeAt(this, "") + this.reason;
    if (message !== this.message) {
      this.stack = this.stack?.replace(this.message, () => message);
      this.message = message;
    }
    return this;
  }
}

/** The bytes are not a well-formed file: its header, YAML or blocks are damaged or of another kind. */
export class FormatError extends AsdfError {
  override readonly name: string = "FormatError";
}

/** A value could not be turned into a tree node, or a node into a value. */
export class ConversionError extends AsdfError {
  override readonly name: string = "ConversionError";
}

/** An extension is malformed, or one that the work needs is not installed. */
export class ExtensionError extends AsdfError {
  override readonly name: string = "ExtensionError";
}

/**
 * Bytes could not be read or written, or the file is closed or has changed. The codes:
 *
 * - `not-found`, `permission-denied`: from the system, or HTTP 404 and 410, 401 and 403;
 * - `is-folder`, `not-a-file`, `link-loop`: the path does not lead to a file;
 * - `closed`, `file-changed`;
 * - `read-past-end`, `short-read`: the file is truncated, or a source gave the wrong number of bytes;
 * - `network-error`, `http-error`, `bad-redirect`, `bad-range`: a request failed, or its answer cannot be used;
 * - `no-space`, `broken-pipe`, `too-many-files`;
 * - `read-failed`, `write-failed`: anything else; see `cause`.
 */
export class IoError extends AsdfError {
  override readonly name: string = "IoError";
}

/** A file goes past a limit or reaches outside itself. The message names the option that allows it. */
export class LimitError extends AsdfError {
  override readonly name: string = "LimitError";
}

/** A function was called with arguments that it cannot work with. */
export class UsageError extends AsdfError {
  override readonly name: string = "UsageError";
}

/** Like `instanceof AsdfError`, but also true for errors from another copy of core. */
export function isAsdfError(error: unknown): error is AsdfError {
  return typeof error === "object" && error !== null && BRAND in error;
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Text from a file, made safe for one line of a terminal: control and direction characters are escaped. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
