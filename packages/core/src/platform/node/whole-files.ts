import fs from "node:fs";
import { join } from "node:path";
import { ioFailure } from "../../io/failures.ts";
import { toPath } from "./paths.ts";

function pathOf(location: string | URL): string {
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

/** The paths of all files below a folder, sorted. Links to files count; links to folders, which can loop, do not. */
export async function listFiles(location: string | URL): Promise<string[]> {
  try {
    return (await walk(pathOf(location))).sort();
  } catch (error) {
    throw ioFailure(error, "list the folder", String(location));
  }
}

async function walk(folder: string, found: string[] = []): Promise<string[]> {
  for (const entry of await fs.promises.readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) await walk(path, found);
    else if (entry.isFile() || fs.statSync(path, { throwIfNoEntry: false })?.isFile()) found.push(path);
  }
  return found;
}
