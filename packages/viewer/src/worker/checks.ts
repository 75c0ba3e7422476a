import { type AnyFile, AsdfFile, type FoundModel, placesIn } from "@asdf-ts/core";
import { FitsFile } from "@asdf-ts/ext-fits";
import { arrayFaults, faultsOf, hduFaults } from "@asdf-ts/ext-formats/tools";
import { NDArray } from "@asdf-ts/ext-ndarray";
import type { Content } from "./open-input.ts";
import type { ProblemLog } from "./problem-log.ts";
import { oneLine, shortTag } from "./text.ts";

/** Each array of a remote file costs a request, so only this many are looked at on opening. */
const MAX_REMOTE_ARRAYS = 100;

/** Checks that the blocks are there and lie within their files. It reads no data. Gives what it has not checked. */
export async function checkLayout({ file, isRemote }: Content, log: ProblemLog): Promise<string[]> {
  if (file instanceof AsdfFile) {
    const arrays = [...placesIn(file.tree)].filter(({ value }) => NDArray.is(value));
    const reasons = new Set<string>();
    // Finding the last block takes two requests if the file has a block index. A truncated file has lost its index.
    const ofFile = await faultsOf(() => (isRemote ? file.getBlock(-1).describe() : file.blocks()));
    for (const { value, path } of arrays.slice(0, isRemote ? MAX_REMOTE_ARRAYS : undefined)) {
      for (const fault of await faultsOf(async () => (value as NDArray).block?.describe())) {
        log.addError(fault, path);
        reasons.add(fault.reason);
      }
    }
    for (const fault of ofFile)
      if (fault.code !== "no-such-block" && !reasons.has(fault.reason)) log.addError(fault);
  }
  return ["the data and its checksums", ...(await uncheckedTags(file))];
}

/** Reads and decodes everything, as `asdf-ts validate` does. Gives what even that cannot check. */
export async function checkEverything(
  { file }: Content,
  models: FoundModel[],
  log: ProblemLog,
  signal: AbortSignal,
): Promise<string[]> {
  for (const { path, check } of models) {
    try {
      for (const message of (await check?.()) ?? []) log.add({ severity: "warning", path, message });
    } catch (error) {
      log.addError(error, path);
    }
  }
  const { hdus } = file.container?.tree ?? file.tree;
  const fits = FitsFile.is(hdus) ? hdus : undefined;
  const asdf = file instanceof AsdfFile ? file : undefined;
  const faults = [
    ...(fits ? await hduFaults(fits, { signal }) : []),
    ...(asdf || !fits ? await arrayFaults(file.tree) : []),
    ...(await faultsOf(async () => asdf?.verifyBlocks({ signal }))),
  ];
  for (const fault of faults) log.addError(fault);
  const blocks = (await asdf?.blocks().catch(() => [])) ?? [];
  const withoutChecksum = {
    block: blocks.filter(({ checksum }) => !checksum).length,
    HDU: fits?.hdus.filter(({ header }) => !header.has("CHECKSUM") && !header.has("DATASUM")).length,
  };
  const gaps = Object.entries(withoutChecksum).flatMap(([noun, count]) =>
    count ? `the values in ${count} ${noun}${count === 1 ? " that has" : "s that have"} no checksum` : [],
  );
  const isMade = models.some(
    ({ array, node }) => array && ![...placesIn(node)].some(({ value }) => value === array),
  );
  return [
    ...gaps,
    ...(isMade ? ["the values in the files that a dataset lists"] : []),
    ...(await uncheckedTags(file)),
  ];
}

async function uncheckedTags(file: AnyFile): Promise<string[]> {
  const tags = file instanceof AsdfFile ? await file.findUncheckedTags() : [];
  if (tags.length === 0) return [];
  const count = tags.length === 1 ? "1 tag that has" : `${tags.length} tags that have`;
  return [`${count} no schema here, such as ${oneLine(shortTag(tags[0]))}`];
}
