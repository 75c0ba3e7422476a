import fs from "node:fs";
import { IoError } from "../../errors.ts";
import type { ByteReadOptions } from "../../io/byte-source.ts";
import { isFolder } from "../../io/failures.ts";
import type { RawSource } from "../platform.ts";
import { allocate } from "./allocate.ts";
import { Descriptor } from "./descriptor.ts";
import { WatchedFile } from "./local-file.ts";
import { descriptorOf, realPath } from "./paths.ts";

/** Opens a regular file, whose reads fail once another program has written to it. */
export async function openFile(path: string, name: string): Promise<RawSource> {
  // Without O_NONBLOCK, opening a pipe would wait for a writer.
  const file = await Descriptor.open(path, name, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    const stats = file.stat();
    if (stats.isDirectory()) throw isFolder(name);
    if (!stats.isFile())
      throw new IoError("not-a-file", "it is a pipe or device, not a file", { file: name });
    const hasPath = descriptorOf(path) === undefined;
    return fileSource(file, new WatchedFile(hasPath ? realPath(path) : path, name, stats), hasPath);
  } catch (error) {
    await file.close();
    throw error;
  }
}

function fileSource(file: Descriptor, watched: WatchedFile, hasPath: boolean): RawSource {
  const check = (): void => watched.assertSameContents(file.stat());
  return {
    local: hasPath ? watched : undefined,
    get size(): number {
      return watched.size;
    },
    async read(offset: number, length: number, options: ByteReadOptions = {}): Promise<Uint8Array> {
      const bytes = options.into ?? allocate(length);
      await file.read(offset, bytes, options.signal, check);
      return bytes;
    },
    close: (): Promise<void> => file.close(),
  };
}

/** The contents of a pipe or device, or `undefined` if the path is neither. */
export function openPipe(path: string): AsyncIterable<Uint8Array> | undefined {
  const stats = fs.statSync(path);
  if (stats.isFile() || stats.isDirectory()) return undefined;
  // Standard input is often a socket, which cannot be opened again by name.
  return descriptorOf(path) === 0 ? process.stdin : fs.createReadStream(path);
}
