// Where the parts of an exploded file go: beside it, in its folder or in its store.

import { platform } from "#platform";
import { FormatError, isAsdfError, UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { ClaimedBlock } from "../blocks/edited-block.ts";
import type { StoredBlock } from "../blocks/stored-block.ts";
import { ioFailure } from "../bytes/failures.ts";
import { ignore } from "../bytes/tasks.ts";
import { openSource } from "../io/open-source.ts";
import type { StoreOptions } from "../io/stores.ts";
import { parseBlockHeader } from "../layout/block-header.ts";
import { readLayout } from "../layout/read-layout.ts";
import type { FileSystem } from "../platform/platform.ts";

/** The place of one main file's parts. Each `uri` is relative to the main file. */
export interface PartPlace {
  /** Where the main file really is. */
  readonly main: URL;
  /** The path or URL to write a part to. */
  targetOf(uri: string): string;
  /** Takes a name for a new part, or gives false if it is in use. */
  reserve(uri: string, signal?: AbortSignal): Promise<boolean>;
  remove(uri: string): Promise<void>;
  /** A text that differs once a part is changed or removed, where that can be seen at no cost. */
  stampOf(uri: string): string | undefined;
  /** Whether the file being replaced names this part already, and the part is as it was read. */
  hasPart(claim: ClaimedBlock, stored: StoredBlock, signal?: AbortSignal): Promise<boolean>;
}

export function partPlaceOf(
  { name, url }: { readonly name?: string; readonly url?: string },
  options: StoreOptions & { limits: Limits },
): PartPlace {
  if (platform.files && url?.startsWith("file:"))
    return inFolder(platform.files, new URL(url), options.limits);
  if (url && !/^(file|https?):/.test(url) && URL.canParse("part", url)) return inStore(new URL(url), options);
  const reason =
    "external blocks need files of their own, so the target must be a path or a store's URL; or use internal storage";
  throw new UsageError("external-needs-path", reason, { file: name });
}

function inStore(main: URL, options: StoreOptions & { limits: Limits }): PartPlace {
  const stores = (): Promise<typeof import("../io/stores.ts")> => import("../io/stores.ts");
  return {
    main,
    targetOf: (uri) => new URL(uri, main).href,
    reserve: async (uri, signal) =>
      !(await (await stores()).isInStore(new URL(uri, main), { ...options, signal })),
    remove: async (uri) => (await stores()).removeFromStore(new URL(uri, main), options),
    stampOf: () => undefined,
    hasPart: async ({ fileUrl }) => fileUrl === main.href,
  };
}

function inFolder(files: FileSystem, named: URL, limits: Limits): PartPlace {
  const main = files.realUrl(named);
  const targetOf = (uri: string): string => files.toPath(new URL(uri, main));
  // A new part is no more open to others than the old main file, or than the last of its parts.
  const models = [files.toPath(main)];

  async function reserve(uri: string): Promise<boolean> {
    const path = targetOf(uri);
    // A reader who comes through a link looks beside the link first.
    const isFree = files.stampOf(files.toPath(new URL(uri, named))) === undefined;
    const isCreated =
      isFree &&
      (await files
        .createEmpty(path, models)
        .catch((error) => Promise.reject(ioFailure(error, "write", path))));
    if (!isCreated) models[1] = path;
    return isCreated;
  }

  async function hasPart(
    { source, fileUrl }: ClaimedBlock,
    stored: StoredBlock,
    signal?: AbortSignal,
  ): Promise<boolean> {
    const partUrl = stored.source.url;
    try {
      if (!fileUrl?.startsWith("file:") || files.realUrl(new URL(fileUrl)).href !== main.href) return false;
      if (!partUrl?.startsWith("file:")) return true;
      if (files.realUrl(new URL(partUrl)).href !== files.realUrl(new URL(String(source), main)).href)
        return false;
      const options = { signal, limits, onWarning: ignore };
      const part = await openSource(partUrl, options);
      const { firstBlock } = await readLayout(part, options).finally(() => part.close());
      if (!firstBlock || part.size !== stored.source.size) return false;
      const header = parseBlockHeader(firstBlock.header, firstBlock.offset, part.size, { block: 0 });
      return header.checksum === stored.header.checksum;
    } catch (error) {
      if (error instanceof FormatError || (isAsdfError(error) && error.code === "not-found")) return false;
      throw error;
    }
  }

  const remove = (uri: string): Promise<void> => files.remove(targetOf(uri));
  return { main, targetOf, reserve, hasPart, remove, stampOf: (uri) => files.stampOf(targetOf(uri)) };
}
