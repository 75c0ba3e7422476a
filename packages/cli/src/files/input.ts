import { delimiter } from "node:path";
import {
  type AnyFile,
  AsdfFile,
  DEFAULT_LIMITS,
  type Limits,
  type OpenOptions,
  type OpenSource,
  openAny,
  openSource,
  type Tree,
  UsageError,
} from "@asdf-ts/core";
import { FitsFile } from "@asdf-ts/ext-fits";
import { warningReporter } from "../terminal/messages.ts";
import type { OpenFlags } from "../terminal/options.ts";

/** The library's options for a command's flags. */
export type Settings = OpenOptions & { limits: Limits };

/** An open file of any format. */
export interface Input {
  source: OpenSource;
  settings: Settings;
  file: AnyFile;
  tree: Tree;
  /** Set for ASDF, also inside another format. */
  asdf: AsdfFile | undefined;
  /** Set for FITS, with or without ASDF inside. */
  fits: FitsFile | undefined;
}

export function settingsOf(flags: OpenFlags): Settings {
  const { project, validate, allowOutside, limit } = flags;
  const limits = { ...DEFAULT_LIMITS, ...limit };
  const listed = [
    ...(flags.schemas ?? []),
    ...(process.env.ASDF_TS_SCHEMA_PATH?.split(delimiter) ?? []),
  ].filter(Boolean);
  const schemas = listed.length > 0 ? listed : undefined;
  return { project, schemas, validate, allowOutside, limits, onWarning: warningReporter(flags) };
}

/** Opens the bytes of a path, a URL or `-`. */
export async function openBytes(name: string, settings: Settings): Promise<OpenSource> {
  if (name !== "-") return openSource(name, settings);
  if (process.stdin.isTTY) throw new UsageError("no-input", "- reads standard input, but that is a terminal");
  return openSource(process.stdin, settings);
}

/** Opens a file, whichever its format, for as long as `work` takes. */
export async function withInput<T>(
  name: string,
  flags: OpenFlags,
  work: (input: Input) => Promise<T>,
  options: OpenOptions = {},
): Promise<T> {
  const base = settingsOf(flags);
  const settings = { ...base, ...options, limits: base.limits };
  const source = await openBytes(name, settings);
  const file = await openAny(source, { ...settings, asStored: true, embedded: !flags.fits });
  try {
    const asdf = file instanceof AsdfFile ? file : undefined;
    const { hdus } = (asdf ? asdf.container?.tree : file.tree) ?? {};
    return await work({
      source,
      settings,
      file,
      tree: file.tree,
      asdf,
      fits: FitsFile.is(hdus) ? hdus : undefined,
    });
  } finally {
    await file.close();
  }
}

export function formatOf({ file, asdf, fits }: Input): string {
  return asdf && fits ? "ASDF in FITS" : file.format;
}

/** The tree and, for ASDF inside another format, a second one of what is around it. */
export function rootsOf({ file }: Input): Tree[] {
  return file.container?.tree ? [file.tree, file.container.tree] : [file.tree];
}
