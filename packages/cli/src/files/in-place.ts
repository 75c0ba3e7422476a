// Saving a file over itself, on disk or in a store.
import { IoError, type OpenSource, openSource, UsageError } from "@asdf-ts/core";
import type { Settings } from "./input.ts";
import { piecesOf } from "./pieces.ts";

/** The path or the store's URL at which a source can be replaced. */
export function placeOf({ local, inStore, url }: OpenSource): string | undefined {
  return local?.path ?? (inStore && url);
}

/** Where a command that changes its input writes: to `-o`, or else back to where the input came from. */
export function outputFor(name: string, source: OpenSource, output: string | undefined): string {
  const place = output ?? (name === "-" ? name : placeOf(source));
  if (place !== undefined) return place;
  throw new UsageError("no-output", "this is not a local file; name the output with -o", {
    file: source.name,
  });
}

/** Throws if someone has changed the file since it was opened. In a store with no versions, the bytes are compared. */
export async function assertUnchanged(source: OpenSource, settings: Settings): Promise<void> {
  if (!source.inStore || !source.url) return source.local?.assertUnchanged();
  const { version } = source.inStore;
  const now = await openSource(source.url, settings);
  try {
    const isSame = now.size === source.size && now.inStore?.version === version;
    if (isSame && (version !== undefined || (await haveSameBytes(now, source)))) return;
  } finally {
    await now.close();
  }
  throw new IoError("file-changed", "the file has changed since it was opened", { file: source.name });
}

async function haveSameBytes(one: OpenSource, other: OpenSource): Promise<boolean> {
  let offset = 0;
  for await (const piece of piecesOf(one)) {
    if (Buffer.compare(piece, await other.read(offset, piece.length)) !== 0) return false;
    offset += piece.length;
  }
  return true;
}
