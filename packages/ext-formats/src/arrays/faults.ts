import { type AsdfError, isAsdfError, placesIn, type TaskOptions, type TreePath } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { RaggedArray, Table } from "@asdf-ts/ext-table";
import { checkBounds } from "./elements.ts";

/** What the checks use of a FitsFile, whose package need not be installed. */
interface HduList {
  readonly hdus: readonly { readonly data: unknown; verifyChecksums(task: TaskOptions): Promise<unknown> }[];
}

/** Runs a check, and gives its failure in place of throwing it. */
export async function faultsOf(check: () => Promise<unknown>, path?: TreePath): Promise<AsdfError[]> {
  try {
    await check();
    return [];
  } catch (error) {
    if (!isAsdfError(error)) throw error;
    return [error.at({ path })];
  }
}

/** The arrays that do not fit their blocks, or whose blocks are not there. */
export async function arrayFaults(tree: unknown): Promise<AsdfError[]> {
  const faults: AsdfError[] = [];
  for (const { value, path } of placesIn(tree, (place) => !NDArray.is(place.value)))
    if (NDArray.is(value)) faults.push(...(await faultsOf(() => checkBounds(value), path)));
  return faults;
}

/** The HDUs whose checksums are wrong, or whose data cannot be decoded. */
export async function hduFaults({ hdus }: HduList, task: TaskOptions): Promise<AsdfError[]> {
  const faults: AsdfError[] = [];
  for (const [index, hdu] of hdus.entries()) {
    faults.push(...(await faultsOf(() => hdu.verifyChecksums(task), ["hdus", index])));
    faults.push(...(await faultsOf(() => decodeAll(hdu.data, task), ["hdus", index])));
  }
  return faults;
}

async function decodeAll(data: unknown, task: TaskOptions): Promise<void> {
  if (Table.is(data)) for (const column of data.columns) await decodeAll(column.data, task);
  else if (NDArray.is(data)) await drain(data.byteChunks(task));
  else if (RaggedArray.is(data)) await drain(new Table({ data }).rows(task));
}

async function drain(items: AsyncIterable<unknown>): Promise<void> {
  for await (const _ of items);
}
