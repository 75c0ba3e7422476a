import { readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { IoError, messageOf } from "../../errors.ts";
import { systemCode } from "../../io/failures.ts";
import { displayUrl } from "../../io/urls.ts";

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
  const climbs = path.split(/[\\/]/).includes("..");
  return pathToFileURL(climbs ? join(realPath(dirname(path)), basename(path)) : path);
}

/** Where a path leads: absolute, with every link followed, even one to a file that does not exist yet. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    // Any other failure, such as a loop of links, recurs when the path is used, and is reported then.
    if (systemCode(error) !== "ENOENT" || dirname(path) === path) return resolve(path);
  }
  const folder = realPath(dirname(path));
  const link = readLink(path);
  if (link === undefined) return join(folder, basename(path));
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
  return pathToFileURL(realPath(toPath(url)) + (url.pathname.endsWith("/") ? sep : ""));
}
