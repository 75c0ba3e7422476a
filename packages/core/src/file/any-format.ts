// The work of `openAny` and `exportTo`, which is imported on first use.
import { ExtensionError, FormatError, isAsdfError, messageOf, UsageError } from "../base/errors.ts";
import { suggestion } from "../base/spelling.ts";
import { createWarning } from "../base/warnings.ts";
import { isBytes } from "../bytes/bytes.ts";
import type { ByteSink, Target } from "../bytes/sink.ts";
import type { OpenSource, Source } from "../bytes/source.ts";
import { abortable } from "../bytes/tasks.ts";
import { checkOptions } from "../config/config.ts";
import { findContributions, listContributions } from "../config/contributions.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import { openSource, writeToTarget } from "../config/stores.ts";
import { badResult, checkedAnswer } from "../extension/guards.ts";
import { describeTarget } from "../io/targets.ts";
import { isPlainMap } from "../tree/collections.ts";
import { AsdfFile } from "./asdf-file.ts";
import {
  type AnyFile,
  type ExportOptions,
  FORMATS,
  type Format,
  type FormatContext,
  formatOfName,
  type OpenAnyOptions,
} from "./format.ts";
import { sharedOptions, type Tree } from "./options.ts";

const HEAD_BYTES = 512;
const OWN_OPTIONS = ["format", "embedded"];

/** A format, the key that it was found under, and what messages call it. */
interface Chosen {
  format: Format;
  key: string;
  label: string;
}

type Options = OpenAnyOptions & ExportOptions;

/** A format's own options are judged once the format is known, so look-ups leave them out. */
const lookup = (options: Options): Options => sharedOptions(new ResolvedOptions(options).settings) as Options;

async function formatThat(
  can: (format: Format) => unknown,
  key: string,
  options: Options,
): Promise<Chosen | undefined> {
  for (const { load, source } of key ? await findContributions(FORMATS, key, lookup(options)) : []) {
    const format = await load();
    if (can(format)) return { format, key, label: `the format "${key}" of ${source}` };
  }
  return undefined;
}

/** The error for a format that no plugin reads or writes. It lists those that there are. */
async function noSuchFormat(verb: string, key: string, file: string, options: Options): Promise<UsageError> {
  const keys = [
    ...new Set(["asdf", ...(await listContributions(FORMATS, lookup(options))).map(({ key }) => key)]),
  ];
  const reason = keys.includes(key)
    ? `no plugin can ${verb} the format "${key}"`
    : `${key ? `no plugin knows the format "${key}"` : "the name has no ending, so name its format"}${suggestion(key, keys) || `; there are ${keys.join(", ")}`}`;
  return new UsageError("unknown-format", reason, { file });
}

function contextOf(
  call: string,
  { format, key }: Chosen,
  file: string,
  given: Options,
  releases: (() => unknown)[] = [],
): FormatContext {
  if (format.optionNames) checkOptions(call, given, [...OWN_OPTIONS, ...format.optionNames]);
  // Marked as checked, so that the format can pass them on.
  const options = checkOptions(call, new ResolvedOptions(given).settings, Object.keys(given));
  const place = { file };
  const warn = (code: string, reason: string): void => options.onWarning(createWarning(code, reason, place));
  return {
    format: key,
    options,
    signal: options.signal,
    place,
    warn,
    onClose: (release) => void releases.push(release),
  };
}

/** What to throw when a format has thrown: one of our errors, with the file's name. */
function failure(error: unknown, { label }: Chosen, { place, signal }: FormatContext): unknown {
  if (signal?.aborted) return signal.reason;
  if (isAsdfError(error)) return error.at(place);
  return new ExtensionError("format-failed", `${label} failed: ${messageOf(error)}`, {
    ...place,
    cause: error,
  });
}

export async function openWithFormat(input: Source, options: OpenAnyOptions): Promise<AnyFile> {
  const source = await openSource(input, new ResolvedOptions(options).settings);
  const releases: (() => unknown)[] = [() => source.close()];
  const close = async (): Promise<void> => {
    for (const release of releases.splice(0).reverse()) await release();
  };
  try {
    const chosen = await readerFor(source, options);
    if (!chosen) return await AsdfFile.open(source, checkOptions("openAny", options, OWN_OPTIONS));
    const ctx = contextOf("openAny", chosen, source.name, options, releases);
    const reading = (async () => chosen.format.read?.(source, ctx))();
    const tree = await abortable(reading, ctx.signal).catch((error) =>
      Promise.reject(failure(error, chosen, ctx)),
    );
    if (isOpenFile(tree)) return tree;
    if (!isPlainMap(tree) && !(tree instanceof Map))
      throw badResult(`read of ${chosen.label}`, tree, "give a tree: a plain object or a Map").at(ctx.place);
    const format = chosen.format.name ?? chosen.key.toUpperCase();
    const file = { tree: tree as Tree, format, uri: source.url, options: sharedOptions(ctx.options), close };
    return { ...file, [Symbol.asyncDispose]: close };
  } catch (error) {
    await close().catch(() => {});
    throw error;
  }
}

function isOpenFile(value: unknown): value is AnyFile {
  return typeof Object(value).close === "function" && "tree" in Object(value);
}

/**
 * Undefined leaves the file to `open`. Content counts before the ending, but a format in a module of its own is
 * imported to look at the content only if nothing else claims the file.
 */
async function readerFor(source: OpenSource, options: Options): Promise<Chosen | undefined> {
  const reads = (format: Format): unknown => format.read;
  const asked = options.format?.toLowerCase();
  if (asked === "asdf") return undefined;
  if (asked !== undefined) {
    return (
      (await formatThat(reads, asked, options)) ??
      Promise.reject(await noSuchFormat("read", asked, source.name, options))
    );
  }
  const head = await source.read(0, Math.min(source.size, HEAD_BYTES), { signal: options.signal });
  if (String.fromCharCode(...head.subarray(0, 5)) === "#ASDF") return undefined;
  const all = await listContributions(FORMATS, lookup(options));
  const byContent = async (isModule: boolean): Promise<Chosen | undefined> => {
    for (const { key, source: owner, module, load } of all) {
      // A module that fails to load is reported when its own key is asked for.
      const format = (module !== undefined) === isModule ? await load().catch(() => undefined) : undefined;
      const answer = format?.read && format.recognizes?.(head, source.name);
      if (checkedAnswer(answer, () => `recognizes of the format "${key}" of ${owner}`))
        return formatThat(reads, key, options);
    }
    return undefined;
  };
  const known = await byContent(false);
  if (known || (await isContainer(head, options))) return known;
  const ending = formatOfName(source.name);
  const chosen = (await formatThat(reads, ending, options)) ?? (await byContent(true));
  if (chosen || /^ya?ml$/.test(ending) || !all.some(({ key }) => key === ending)) return chosen;
  throw new FormatError("unknown-format", `no plugin can read the format "${ending}"`, { file: source.name });
}

async function isContainer(head: Uint8Array, options: Options): Promise<boolean> {
  const call = new ResolvedOptions(options);
  const { manager } = await call.activeExtensions(call.settings.defaultVersion);
  return manager.extensions.some(({ containers }) => containers.some((format) => format.recognizes(head)));
}

export async function writeWithFormat(given: unknown, target: Target, options: ExportOptions): Promise<void> {
  const { name } = describeTarget(target);
  const key = options.format?.toLowerCase() ?? formatOfName(name);
  const value = isOpenFile(given) ? given.tree : given;
  if (key === "asdf") {
    const file = given instanceof AsdfFile ? given : new AsdfFile(isTree(value) ? value : { data: value });
    return file.writeTo(target, { ...checkOptions("exportTo", options, OWN_OPTIONS), container: null });
  }
  if (isOpenFile(given)) options = { ...given.options, ...options };
  const chosen = await formatThat((format) => format.write ?? format.writeTo, key, options);
  if (!chosen) throw await noSuchFormat("write", key, name, options);
  const ctx = {
    ...contextOf("exportTo", chosen, name, options),
    file: isOpenFile(given) ? given : undefined,
  };
  if (chosen.format.writeTo) {
    return chosen.format
      .writeTo(value, target, ctx)
      .catch((error) => Promise.reject(failure(error, chosen, ctx)));
  }
  if (/\.bz2$/i.test(name))
    throw new UsageError(
      "unknown-format",
      ".bz2 cannot be written; a name that ends in .gz is gzipped",
      ctx.place,
    );
  const { gzip = /\.gz$/i.test(name) } = options;
  const write = async (sink: ByteSink): Promise<void> => {
    for await (const chunk of checkedChunks(value, chosen, ctx)) await sink.write(chunk);
  };
  await writeToTarget(target, write, { ...ctx.options, gzip });
}

function isTree(value: unknown): value is Tree {
  return isPlainMap(value) || value instanceof Map;
}

async function* checkedChunks(
  value: unknown,
  chosen: Chosen,
  ctx: FormatContext,
): AsyncGenerator<Uint8Array> {
  const refuse = (result: unknown): Error =>
    badResult(`write of ${chosen.label}`, result, "yield Uint8Arrays or strings");
  const encoder = new TextEncoder();
  try {
    const chunks = Object(await chosen.format.write?.(value, ctx));
    if (ArrayBuffer.isView(chunks) || !(Symbol.asyncIterator in chunks || Symbol.iterator in chunks))
      throw refuse(chunks);
    for await (const chunk of chunks) {
      if (typeof chunk !== "string" && !isBytes(chunk)) throw refuse(chunk);
      yield typeof chunk === "string" ? encoder.encode(chunk) : chunk;
    }
  } catch (error) {
    throw failure(error, chosen, ctx);
  }
}
