import { BlockStore } from "../blocks/block-store.ts";
import type { Call } from "../config/call.ts";
import type { Toolkit } from "../config/toolkit.ts";
import type { Home } from "../convert/origin.ts";
import type { Container } from "../extension/container.ts";
import type { OpenSource } from "../io/byte-source.ts";
import { openSource } from "../io/open-source.ts";
import { type Layout, readLayout } from "../layout/read-layout.ts";
import { DEFAULT_VERSION, STANDARD_VERSIONS } from "../standard/versions.ts";
import { createWarning } from "../warnings.ts";
import type { OpenOptions } from "./options.ts";

const HEAD_BYTES = 512;
/** The version of a file that states none. */
const OLDEST_VERSION = STANDARD_VERSIONS[0];

/** A file as it is stored: its layout and blocks, with the tree still text. */
export interface StoredFile extends Home {
  /** The whole file, which for a container is more than the ASDF file inside it. */
  readonly source: OpenSource;
  readonly layout: Layout;
  readonly toolkit: Toolkit;
}

/** Finds the ASDF file in a source, and its tree and first block. The caller closes `source` on failure. */
export async function openStoredFile(source: OpenSource, call: Call<OpenOptions>): Promise<StoredFile> {
  const { limits, signal, onWarning, validateChecksums, ioBlockSize } = call.settings;
  const contained = await openContainer(source, call);
  const bytes = contained?.embedded ?? source;
  const layout = await readLayout(bytes, { limits, signal, onWarning });
  const version = layout.standardVersion ?? OLDEST_VERSION;
  if (!STANDARD_VERSIONS.includes(version)) {
    const reason = `ASDF Standard ${version} is unknown, so the file is read as the nearest version that is known`;
    onWarning(createWarning("unknown-standard", reason, { file: source.name }));
  }
  const toolkit = await call.toolkit(version);
  const findCompressor = toolkit.findCompressor.bind(toolkit);
  const options = { limits, validateChecksums, ioBlockSize, signal, onWarning, findCompressor };
  const store = await BlockStore.open(bytes, layout, options);
  return { source, layout, version, store, toolkit, container: contained?.container };
}

async function openContainer(
  source: OpenSource,
  call: Call<OpenOptions>,
): Promise<{ container: Container; embedded: OpenSource } | undefined> {
  const { limits, signal, onWarning, validateChecksums, lazyLoad } = call.settings;
  const head = await source.read(0, Math.min(source.size, HEAD_BYTES), { signal });
  if (String.fromCharCode(...head.subarray(0, 5)) === "#ASDF") return undefined;
  const toolkit = await call.toolkit(DEFAULT_VERSION);
  await toolkit.require({ everything: true });
  const format = toolkit.manager.extensions
    .flatMap(({ containers }) => containers)
    .find((one) => one.recognizes(head));
  if (!format) return undefined;
  const { container, embedded } = await format.open(source, {
    limits,
    signal,
    onWarning,
    validateChecksums,
    lazyLoad,
  });
  const inside = await openSource(
    { size: embedded.size, name: source.name, url: source.url, read: embedded.read.bind(embedded) },
    call.settings,
  );
  return { container, embedded: inside };
}

export async function closeStoredFile({ store, source }: StoredFile): Promise<void> {
  try {
    await store.close();
  } finally {
    await source.close();
  }
}
