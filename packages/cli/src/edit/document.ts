import { rm } from "node:fs/promises";
import { join as joinPath } from "node:path";
import {
  type ByteSource,
  getConfig,
  type OpenSource,
  open,
  openSource,
  readTaggedTree,
  UsageError,
  type WarningHandler,
  writeToTarget,
} from "@asdf-ts/core";
import { FitsContainer, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import type { Settings } from "../files/input.ts";
import { bytesSource, concatenate, cut, join } from "./splice.ts";

/** A file whose header and tree can be replaced as text. */
export interface Document {
  text: Buffer;
  /** The whole file as it would be with another text. The caller closes it. */
  withText(text: Buffer): Promise<ByteSource>;
}

/** `folder` is for temporary files. */
export async function documentOf(source: OpenSource, settings: Settings, folder: string): Promise<Document> {
  const start = await source.read(0, Math.min(source.size, 6));
  if (!/^(SIMPLE|BZh)/.test(String.fromCharCode(...start))) {
    // A view, since a failed open closes what it was given.
    const halves = await cut(concatenate([source], source), settings.limits);
    return { text: halves.text, withText: async (text) => join(text, halves, source) };
  }
  const { hdus } = await openFits(source, settings);
  const data = hdus.find(({ name }) => name.toUpperCase() === "ASDF")?.data;
  const bytes = Table.is(data) ? data.columns[0]?.data : data;
  if (!NDArray.is(bytes))
    throw new UsageError("no-tree", "this FITS file holds no ASDF tree to edit", { file: source.name });
  const halves = await cut(concatenate([bytesSource(await bytes.bytes())], source), settings.limits);
  return {
    text: halves.text,
    async withText(text: Buffer): Promise<ByteSource> {
      const inner = join(text, halves, source);
      const asdf = await inner.read(0, inner.size);
      const path = joinPath(folder, "candidate.fits");
      const view = concatenate([source], source);
      const file = await open(view, { ...settings, validate: false, onWarning(): void {} }).catch(
        () => undefined,
      );
      try {
        const container = (await inStep(file?.container, asdf, settings)) ?? new FitsContainer(hdus);
        // The tree is text here, so the container has not seen its links.
        const onWarning: WarningHandler = (warning) => {
          if (warning.code !== "fits-unlinked-hdu") settings.onWarning?.(warning);
        };
        await writeToTarget(path, (sink) => container.write(sink, asdf, { ...settings, onWarning }), {
          sync: false,
        });
      } finally {
        await file?.close();
      }
      const whole = await openSource(path);
      const close = (): Promise<void> => whole.close().then(() => rm(path, { force: true }));
      return { ...concatenate([whole], source), close };
    },
  };
}

/** Lets plugins copy the values of an edited tree to the cards that repeat them. Undefined if the tree cannot be read. */
async function inStep(
  container: unknown,
  asdf: Uint8Array,
  settings: Settings,
): Promise<FitsContainer | undefined> {
  const tree = await readTaggedTree(asdf, { limits: settings.limits, onWarning(): void {} }).catch(
    () => undefined,
  );
  if (!tree || !FitsContainer.is(container)) return undefined;
  await container.prepare(tree, {
    ...settings,
    onWarning: settings.onWarning ?? getConfig().settings.onWarning,
  });
  // What plugins copy from the cards does not reach the text, so a hash that was out of date must stay so.
  return (await container.readStored())?.isHashCurrent ? container : new FitsContainer(container.hdus);
}
