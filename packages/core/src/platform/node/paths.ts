import fs, { existsSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { IoError, messageOf } from "../../base/errors.ts";
import { ioFailure, systemCode } from "../../bytes/failures.ts";
import { displayUrl } from "../../bytes/urls.ts";

/** The number of the open descriptor that a path such as `/dev/stdout` or `/dev/fd/3` stands for. */
export function descriptorOf(path: string): number | undefined {
  const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
  if (standard >= 0) return standard;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

/** The path that a `file:` URL names. */
export function toPath(url: URL): string {
  try {
    return fileURLToPath(url);
  } catch (cause) {
    throw new IoError("invalid-url", `the URL names no local file (${messageOf(cause)})`, {
      file: displayUrl(url),
    });
  }
}

/** The URL of a path. A descriptor has none, since it is in no folder. */
export function toUrl(path: string): URL | undefined {
  if (descriptorOf(path) !== undefined) return undefined;
  // `link/..` is the parent of the link's target, which only the file system knows.
  const climbs = path.split(/[\\/]/).includes("..") && existsSync(dirname(path));
  return pathToFileURL(climbs ? join(realpathSync.native(dirname(path)), basename(path)) : path);
}

/**
 * Where a path leads: absolute, with every link followed. Only the file itself may be missing. Any other
 * failure is thrown, because a path that is resolved in part could still hold a link to anywhere.
 */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (systemCode(error) !== "ENOENT") throw error;
  }
  const folder = realpathSync.native(dirname(path));
  const last = join(folder, basename(path));
  const link = readLink(last);
  if (link === undefined) return last;
  return realPath(isAbsolute(link) ? link : folder + sep + link);
}

function readLink(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** `realPath` for URLs. A folder's keeps its final slash. */
export function realUrl(url: URL): URL {
  const path = toPath(url);
  try {
    return pathToFileURL(realPath(path) + (url.pathname.endsWith("/") ? sep : ""));
  } catch (error) {
    throw ioFailure(error, "read", path);
  }
}

export function pathOf(location: string | URL): string {
  return typeof location === "string" && !/^file:/i.test(location) ? location : toPath(new URL(location));
}

/** Reads a whole local file. */
export async function readFile(location: string | URL): Promise<Uint8Array> {
  try {
    const { buffer, byteOffset, length } = await fs.promises.readFile(pathOf(location));
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    throw ioFailure(error, "read", String(location));
  }
}

/** A text that differs once the file at a path is replaced or changed. Undefined if there is none to see. */
export function stampOf(path: string): string | undefined {
  try {
    const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats && `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeNs}`;
  } catch {
    return undefined;
  }
}
