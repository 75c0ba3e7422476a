import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { AsdfFile, UsageError, type WriteOptions } from "@asdf-ts/core";
import { isFitsName } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { checkEnding } from "../files/endings.ts";
import { assertUnchanged, outputFor } from "../files/in-place.ts";
import { type Input, withInput } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, defaultOutput, isSameFile, writing } from "../files/output.ts";
import { tell, warn } from "../terminal/messages.ts";
import type { OutputFlags } from "../terminal/options.ts";
import { findAll } from "../values/walk.ts";

export interface RewriteFlags extends OutputFlags {
  resolveReferences?: boolean;
  compress?: string;
}

const PLAIN_ENDINGS = /^(asdf|ya?ml)$/;

/** The library's `compression` for `--compress`. */
export function compressionOf({ compress }: RewriteFlags): string | null | undefined {
  return compress === "none" ? null : compress === "input" ? undefined : compress;
}

/** Throws if the output, or a file for one of its external blocks, would replace a file other than the input. */
function checkOutputs(output: string, { source, tree }: Input, flags: OutputFlags, storage?: string): void {
  if (output === "-" || isSameFile(output, source)) return;
  checkOverwrite(output, flags);
  const folder = dirname(output);
  const stem = basename(output).replace(/\.[^.]*$/, "");
  const isPart = (name: string): boolean =>
    name.startsWith(stem) && /^\d{4,}\.asdf$/.test(name.slice(stem.length));
  const part = existsSync(folder) ? readdirSync(folder).find(isPart) : undefined;
  if (part === undefined) return;
  const storages = findAll(tree, NDArray.is).map(({ value }) => storage ?? value.storage);
  if (storages.includes("external")) checkOverwrite(join(folder, part), flags);
}

/** Writes an input's tree as plain ASDF, unless `options` has a container. Plain FITS gives a tree of its HDUs. */
export async function writeTree(
  input: Input,
  output: string,
  flags: RewriteFlags,
  options: WriteOptions,
  file = input.asdf,
): Promise<void> {
  const { source, tree, settings, asdf, fits } = input;
  if (options.storage !== "inline") checkBinaryOutput(output);
  checkOutputs(output, input, flags, options.storage);
  if (fits && !options.container && output !== "-" && isSameFile(output, source))
    checkOverwrite(output, flags);
  if (asdf && fits && !options.container && !flags.quiet)
    warn(`${source.name}: only the ASDF tree and its arrays are written, not the FITS headers or other HDUs`);
  await writing(output, flags, (target, task) =>
    (file ?? new AsdfFile(tree, settings)).writeTo(target, { container: null, ...options, ...task }),
  );
}

/** A file of the same tree. It leaves behind the blocks that nothing points to, which the open one keeps. */
function withoutSpareBlocks({ asdf, settings }: Input): AsdfFile | undefined {
  if (!asdf) return undefined;
  const file = new AsdfFile(asdf.tree, { ...settings, url: asdf.uri });
  file.comments = asdf.comments;
  return file;
}

async function rewrite(
  name: string,
  ending: string,
  flags: RewriteFlags,
  options: WriteOptions,
): Promise<void> {
  const output = flags.output ?? defaultOutput(name, ending);
  await checkEnding(output, PLAIN_ENDINGS, "ASDF", flags);
  await withInput(name, flags, async (input) => {
    if (flags.resolveReferences) await input.asdf?.resolveReferences();
    await writeTree(
      input,
      output,
      flags,
      options,
      options.storage === "inline" ? withoutSpareBlocks(input) : input.asdf,
    );
  });
  if (flags.output === undefined && output !== "-" && !flags.quiet) tell(`Wrote ${output}`);
}

export function explode(name: string, flags: RewriteFlags): Promise<void> {
  return rewrite(name, "_exploded.asdf", flags, { storage: "external" });
}

export function implode(name: string, flags: RewriteFlags): Promise<void> {
  return rewrite(name, "_all.asdf", flags, { storage: "internal" });
}

export function toYaml(name: string, flags: RewriteFlags): Promise<void> {
  return rewrite(name, ".yaml", flags, { storage: "inline" });
}

export async function defragment(name: string, flags: RewriteFlags): Promise<void> {
  await withInput(name, flags, async (input) => {
    const { source, asdf } = input;
    const file = source.name;
    if (!asdf)
      throw new UsageError("no-tree", "this is plain FITS, which has no ASDF blocks to defragment", { file });
    const output = outputFor(name, source, flags.output);
    if (flags.resolveReferences) await asdf.resolveReferences();
    const isInPlace = output !== "-" && isSameFile(output, source);
    if (!isInPlace && !(input.fits && isFitsName(output)))
      await checkEnding(output, PLAIN_ENDINGS, "ASDF", flags);
    const options = {
      compression: compressionOf(flags),
      container: isInPlace || !/\.asdf(\.gz)?$/i.test(output) ? (asdf.container ?? null) : null,
      gzip: isInPlace ? source.gzipped : undefined,
    };
    if (isInPlace) await assertUnchanged(source, input.settings);
    await writeTree(
      input,
      output,
      { ...flags, force: flags.force || isInPlace },
      options,
      withoutSpareBlocks(input),
    );
  });
}
