import { rm } from "node:fs/promises";
import { join as joinPath } from "node:path";
import { type ByteSource, type OpenSource, openSource, UsageError, writeToTarget } from "@asdf-ts/core";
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
      await writeToTarget(path, (sink) => new FitsContainer(hdus).write(sink, asdf, settings), {
        sync: false,
      });
      const whole = await openSource(path);
      const close = (): Promise<void> => whole.close().then(() => rm(path, { force: true }));
      return { ...concatenate([whole], source), close };
    },
  };
}
