import {
  type AsdfFile,
  DEFAULT_LIMITS,
  type Limits,
  type OpenOptions,
  type OpenSource,
  open,
  openSource,
  type Tree,
  UsageError,
} from "@asdf-ts/core";
import { FitsContainer, FitsFile, openFits } from "@asdf-ts/ext-fits";
import { warningReporter } from "../terminal/messages.ts";
import type { OpenFlags } from "../terminal/options.ts";

/** The library's options for a command's flags. */
export type Settings = OpenOptions & { limits: Limits };

/** An open file of either format. ASDF in FITS has both `asdf` and `fits`. */
export interface Input {
  source: OpenSource;
  settings: Settings;
  /** Plain FITS has its HDUs under `hdus`, where `convert` puts them. */
  tree: Tree;
  asdf: AsdfFile | undefined;
  fits: FitsFile | undefined;
}

export function settingsOf(flags: OpenFlags): Settings {
  const { project, schemas, validate, allowOutside, limit } = flags;
  const limits = { ...DEFAULT_LIMITS, ...limit };
  return { project, schemas, validate, allowOutside, limits, onWarning: warningReporter(flags) };
}

/** Opens the bytes of a path, a URL or `-`. */
export async function openBytes(name: string, settings: Settings): Promise<OpenSource> {
  if (name !== "-") return openSource(name, settings);
  if (process.stdin.isTTY) throw new UsageError("no-input", "- reads standard input, but that is a terminal");
  return openSource(process.stdin, settings);
}

async function startsWith(source: OpenSource, text: string): Promise<boolean> {
  return String.fromCharCode(...(await source.read(0, Math.min(source.size, text.length)))) === text;
}

/** Only FITS is read from bzip2, so that is what such a file is taken for, unless its name says ASDF. */
export async function isFits(source: OpenSource): Promise<boolean> {
  return (
    (await startsWith(source, "SIMPLE")) ||
    ((await startsWith(source, "BZh")) && !/\.asdf\.bz2$/i.test(source.name))
  );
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
  let asdf: AsdfFile | undefined;
  let fits: FitsFile | undefined;
  try {
    const wantsTree = !flags.fits && !(await startsWith(source, "BZh"));
    if (await isFits(source)) fits = await openFits(source, settings);
    if (!fits || (wantsTree && fits.hdus.some((hdu) => hdu.name.toUpperCase() === "ASDF"))) {
      asdf = await open(source, settings);
      if (FitsContainer.is(asdf.container)) fits = new FitsFile(asdf.container.hdus);
    }
    return await work({ source, settings, tree: asdf?.tree ?? { hdus: fits }, asdf, fits });
  } finally {
    await asdf?.close();
    await fits?.close();
    await source.close();
  }
}

export function formatOf({ asdf, fits }: Input): "ASDF" | "FITS" | "ASDF in FITS" {
  return asdf && fits ? "ASDF in FITS" : asdf ? "ASDF" : "FITS";
}

/** The tree and, for ASDF in FITS, a second one of the HDUs around it. */
export function rootsOf({ tree, asdf, fits }: Input): Tree[] {
  return asdf && fits ? [tree, { hdus: fits }] : [tree];
}
