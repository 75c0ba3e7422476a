import { unlinkSync } from "node:fs";
import { join } from "node:path";
import { ioFailure } from "../../bytes/failures.ts";
import type { ByteReadOptions, GrowingSource } from "../../bytes/source.ts";
import { allocate, Descriptor } from "./descriptor.ts";

/** A hidden name that is unlikely to be taken. Files are created exclusively, so it need not be secret. */
export function temporaryName(stem: string): string {
  // Cut by characters, to stay within the 255 bytes that a name may have.
  return `.${[...stem].slice(0, 48).join("")}.${Math.random().toString(36).slice(2)}.tmp`;
}

/** An empty file that is unlinked at once, so that not even a crash leaves it behind. */
export async function createTemporary(name: string, chosen?: string): Promise<GrowingSource> {
  const folder = chosen ?? (await import("node:os")).tmpdir();
  const fail = (error: unknown): never => {
    throw ioFailure(error, `keep a temporary copy in ${folder}`, name);
  };
  const file = await openUnlinked(join(folder, temporaryName("asdf-ts")), name).catch(fail);
  let size = 0;
  return {
    get size(): number {
      return size;
    },
    async append(bytes: Uint8Array): Promise<void> {
      await file.write(size, bytes).catch(fail);
      size += bytes.length;
    },
    async read(offset: number, length: number, options: ByteReadOptions = {}): Promise<Uint8Array> {
      const bytes = options.into ?? allocate(length);
      await file.read(offset, bytes, options.signal);
      return bytes;
    },
    close: (): Promise<void> => file.close(),
  };
}

async function openUnlinked(path: string, name: string): Promise<Descriptor> {
  const file = await Descriptor.open(path, name, "wx+", 0o600);
  try {
    unlinkSync(path);
    return file;
  } catch (error) {
    await file.close();
    throw error;
  }
}
