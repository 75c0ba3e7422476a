import {
  AsdfFile,
  accessOf,
  dataOf,
  type FormatContext,
  type OpenSource,
  open,
  partsOf,
  type Target,
  type Tree,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { writeTreeAsFits } from "../asdf/convert.ts";
import { isBzipped } from "../bzip2.ts";
import { FitsFile, openFits } from "../fits-file.ts";
import { Hdu, type HduInit } from "../hdu/hdu.ts";

/** The HDUs under `hdus`, or the ASDF file that one of them holds. */
export async function readFits(source: OpenSource, ctx: FormatContext): Promise<Tree> {
  const { options } = ctx;
  const warnings = new Set<string>();
  // The headers may be read twice.
  const onWarning: typeof options.onWarning = (warning) => {
    if (warnings.size < warnings.add(warning.message).size) options.onWarning(warning);
  };
  if (options.embedded !== false && !(await isBzipped(source, ctx.signal))) {
    const fits = await openFits(source, { ...options, onWarning, lazyLoad: true, validateChecksums: false });
    if (fits.hdus.some(({ name }) => name.toUpperCase() === "ASDF"))
      return open(source, { ...options, onWarning });
    if (options.lazyLoad && !options.validateChecksums) return { hdus: fits };
  }
  const hdus = await openFits(source, { ...options, onWarning });
  ctx.onClose(() => hdus.close());
  return { hdus };
}

/** HDUs are written as they are, an array or tables as HDUs of their own, and any other tree as ASDF in FITS. */
export async function writeFits(
  value: unknown,
  target: Target,
  { options, file }: FormatContext,
): Promise<void> {
  if (FitsFile.is(value)) return value.writeTo(target, options);
  const data = dataOf(value);
  if (Hdu.is(value) || NDArray.is(data) || Table.is(data) || ArrayBuffer.isView(data)) {
    const unit = accessOf(value)?.unit;
    const hdu = Hdu.is(value) ? value : ({ data, header: unit ? { BUNIT: unit } : {} } as HduInit);
    return new FitsFile([hdu]).writeTo(target, options);
  }
  // What a text table gives is a tree of one table, which FITS programs should find as an HDU.
  const parts = file instanceof AsdfFile ? [] : [...(partsOf(value) ?? [])];
  if (parts.length > 0 && parts.every(([, part]) => Table.is(part)))
    return new FitsFile(
      parts.map(([key, table]) => ({ name: String(key).toUpperCase(), data: table as Table })),
    ).writeTo(target, options);
  const asdf = file instanceof AsdfFile ? file : new AsdfFile(value as Tree, options);
  await writeTreeAsFits(asdf, target, options);
}
