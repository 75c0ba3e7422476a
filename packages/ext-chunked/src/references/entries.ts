import {
  abortable,
  createWarning,
  getConfig,
  isAsdfError,
  type OpenOptions,
  openSource,
  UsageError,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { isCompressor } from "../zarr/codecs.ts";
import { mapAhead } from "../zarr/map-ahead.ts";
import { encodeBase64, formatDtype, gridOf, positionOf } from "../zarr/metadata.ts";
import { findInAsdf } from "./asdf.ts";
import { findInFits } from "./fits.ts";
import { addressOf, type Findings, type FindOptions, type Located } from "./located.ts";

/** The paths or URLs of the files to index. */
export type IndexSources = string | URL | Iterable<string | URL> | AsyncIterable<string | URL>;

/** A key's text, or the file, offset and length of its bytes. */
export type Reference = string | [url: string, offset: number, length: number];

/** Options of an index, and of opening its files. Progress counts files. */
export interface ZarrIndexOptions extends Omit<OpenOptions, "raw" | "url"> {
  /** Joins the files' arrays along a new first axis. Otherwise each of several files is a group. */
  stack?: boolean;
  /** The arrays to take, such as `roman/data` or `SCI`. By default all. */
  arrays?: readonly string[];
  /** Describes lz4 blocks too, under the codec id `asdf_lz4`. The reader must register it: see `examples/lz4-on-dask`. */
  lz4?: boolean;
}

type Entry = [key: string, reference: Reference];
type Warn = (file: string, path: string, reason: string) => void;

interface Examined {
  name: string;
  /** Its label in a stack. */
  address: string;
  findings: Findings;
}

const FILES_AHEAD = 8;

/** How many of the files that spoil a stack are named. */
const MAX_NAMED = 20;

/** The keys of the index, with those of each file given before more than a few later ones are opened. */
export async function* indexEntries(sources: IndexSources, options: ZarrIndexOptions): AsyncGenerator<Entry> {
  const { stack, arrays, onProgress, ...opening } = options;
  const onWarning = options.onWarning ?? getConfig().settings.onWarning;
  const warn: Warn = (file, path, reason) =>
    onWarning(createWarning("not-indexed", `${path} is left out: ${reason}`, { file }));
  const list = typeof sources === "string" || sources instanceof URL ? [sources] : sources;
  const total = Array.isArray(list) ? list.length : undefined;

  async function* examined(): AsyncGenerator<Examined> {
    let done = 0;
    for await (const file of mapAhead(list, FILES_AHEAD, (source) => examine(source, arrays, opening))) {
      options.signal?.throwIfAborted();
      done++;
      onProgress?.({ done, total });
      yield file;
    }
  }

  const store = new Store((path, fill) => {
    const reason = `${path} lacks chunks, so it declares the fill value ${fill}, which xarray reads as NaN wherever it stands; open it with mask_and_scale=False`;
    onWarning(createWarning("fill-value-masks", reason));
  });
  yield* stack ? stacked(examined(), store, warn) : grouped(examined(), store, warn);
  if (store.isEmpty) throw new UsageError("nothing-to-index", "there is no array that Zarr can describe");
}

async function examine(
  address: string | URL,
  arrays: readonly string[] | undefined,
  options: FindOptions,
): Promise<Examined> {
  if (typeof address !== "string" && !(address instanceof URL)) {
    throw new UsageError("bad-source", "an index points into its files, so each must be a path or a URL");
  }
  const source = await openSource(address, {
    ...options,
    limits: { ...getConfig().settings.limits, ...options.limits },
  });
  const { name } = source;
  try {
    if (source.gzipped)
      throw new UsageError("gzipped-file", "no range of a gzipped file can be read; unpack it first");
    const { signal } = options;
    const head = await source.read(0, Math.min(source.size, 6), { signal });
    const find = new TextDecoder().decode(head) === "SIMPLE" ? findInFits : findInAsdf;
    // After an abort, closing the source ends the requests that are still waiting.
    const findings = await abortable(
      find(source, (path) => arrays?.includes(path) ?? true, options),
      signal,
    );
    for (const path of arrays ?? []) if (!findings.has(path)) findings.set(path, "there is no such array");
    return { name, address: source.inStore ? addressOf(source) : name, findings };
  } catch (error) {
    throw isAsdfError(error) && error !== options.signal?.reason ? error.at({ file: name }) : error;
  } finally {
    await source.close();
  }
}

/** One file's arrays stand at the top. Each of several files is a group, named after it. */
async function* grouped(files: AsyncIterable<Examined>, store: Store, warn: Warn): AsyncGenerator<Entry> {
  const groups = new Set<string>();
  async function* entriesOf({ name, findings }: Examined, isAlone: boolean): AsyncGenerator<Entry> {
    const stem = /([^/\\]*?)(\.[^./\\]*)?$/.exec(name.replace(/\?.*/, ""))?.[1].replace(/^\.+/, "") || "file";
    let group = stem;
    for (let copy = groups.size + 1; groups.has(group); copy++) group = `${stem}_${copy}`;
    groups.add(group);
    const prefix = isAlone ? "" : `${group}/`;
    const arrays = [...describable(name, findings, warn)].map(
      ([path, array]) => [prefix + path, array] as const,
    );
    yield* store.describe(new Map(arrays));
    for (const [path, array] of arrays) yield* chunkEntries(path, array);
  }
  let first: Examined | undefined;
  let count = 0;
  for await (const file of files) {
    if (++count === 1) first = file;
    else for (const one of count === 2 ? [first as Examined, file] : [file]) yield* entriesOf(one, false);
  }
  if (first && count === 1) yield* entriesOf(first, true);
}

async function* stacked(files: AsyncIterable<Examined>, store: Store, warn: Warn): AsyncGenerator<Entry> {
  let first: { name: string; arrays: Map<string, Located> } | undefined;
  const [told, sparse] = [new Set<string>(), new Set<string>()];
  const warnOnce: Warn = (file, path, reason) => {
    if (!told.has(path)) warn(file, path, reason);
    told.add(path);
  };
  const misfits: string[] = [];
  const names: string[] = [];
  let misfitCount = 0;
  for await (const { name, address, findings } of files) {
    first ??= { name, arrays: new Map(describable(name, findings, warnOnce)) };
    for (const path of findings.keys())
      if (!first.arrays.has(path)) warnOnce(name, path, `${first.name} does not have it`);
    const misfit = [...first.arrays]
      .map(([path, model]) => differenceOf(path, model, findings.get(path)))
      .find(Boolean);
    if (misfit && ++misfitCount <= MAX_NAMED) misfits.push(`${name}: ${misfit}`);
    for (const path of misfitCount > 0 ? [] : first.arrays.keys()) {
      const array = findings.get(path) as Located;
      if (array.extents.includes(undefined)) sparse.add(path);
      yield* chunkEntries(path, array, names.length);
    }
    names.push(address);
  }
  if (!first) return;
  if (misfitCount > 0) {
    const details = misfitCount > MAX_NAMED ? [...misfits, `and ${misfitCount - MAX_NAMED} more`] : misfits;
    const reason = `${misfitCount} of the ${names.length} files cannot be stacked with ${first.name}`;
    throw new UsageError("cannot-stack", reason, { details });
  }
  yield* store.describe(first.arrays, { names, sparse });
}

function* describable(file: string, findings: Findings, warn: Warn): Generator<[string, Located]> {
  for (const [path, found] of findings) {
    if (typeof found === "string") warn(file, path, found);
    else yield [path, found];
  }
}

function differenceOf(
  path: string,
  model: Located,
  found: Located | string = "there is no such array",
): string | undefined {
  if (typeof found === "string") return `${path} cannot be indexed: ${found}`;
  const [wanted, actual] = [model, found].map((array) => ({
    shape: toJson(array.shape),
    type: toJson(formatDtype(array)),
    // A compressor's settings do not matter to decoding.
    codecs: toJson(array.codecs.map((codec) => (isCompressor(codec) ? codec.id : codec))),
    chunks: toJson(array.chunks),
    order: array.order,
    "fill value": toJson(array.fill ?? null),
    unit: toJson(array.unit ?? null),
  }));
  const what = (Object.keys(wanted) as (keyof typeof wanted)[]).find((key) => wanted[key] !== actual[key]);
  return what && `${path} has the ${what} ${actual[what]}, not ${wanted[what]}`;
}

function* chunkEntries(path: string, array: Located, layer?: number): Generator<Entry> {
  const grid = gridOf(array);
  for (const [number, extent] of array.extents.entries()) {
    if (!extent) continue;
    const key = `${path}/${[layer ?? [], positionOf(number, grid)].flat().join(".") || "0"}`;
    yield [
      key,
      "url" in extent ? [extent.url, extent.offset, extent.length] : `base64:${encodeBase64(extent)}`,
    ];
  }
}

/** Writes the metadata of the groups and the arrays. */
class Store {
  readonly #groups = new Set<string>();
  readonly #warnOfFill: (path: string, fill: string) => void;

  constructor(warnOfFill: (path: string, fill: string) => void) {
    this.#warnOfFill = warnOfFill;
  }

  get isEmpty(): boolean {
    return this.#groups.size === 0;
  }

  /** All the arrays of a group must come in one call, since they share the names of their axes. */
  async *describe(
    arrays: Map<string, Located>,
    stack?: { names: string[]; sparse: Set<string> },
  ): AsyncGenerator<Entry> {
    const axisLengths = new Map<string, number>();
    const labelled = new Set<string>();
    for (const [path, array] of arrays) {
      const groups = ["", ...Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1))];
      for (const group of groups) {
        if (!this.#groups.has(group)) yield [`${group}.zgroup`, toJson({ zarr_format: 2 })];
        this.#groups.add(group);
      }
      const group = groups[groups.length - 1];
      const shape = stack ? [stack.names.length, ...array.shape] : array.shape;
      // To xarray, the axes of a group that share a name have one length, and an array of that name lists its steps.
      const axes = shape.map((length, axis) => {
        let name =
          stack && axis === 0 ? "file" : ("xyz"[shape.length - 1 - axis] ?? `axis${shape.length - axis}`);
        while (arrays.has(group + name) || (axisLengths.get(group + name) ?? length) !== length)
          name += `_${length}`;
        axisLengths.set(group + name, length);
        return name;
      });
      const isSparse = stack ? stack.sparse.has(path) : array.extents.includes(undefined);
      if (isSparse && array.fill !== "NaN") this.#warnOfFill(path, toJson(array.fill));
      yield [`${path}/.zarray`, toJson(zarrayOf(array, shape, isSparse))];
      yield [`${path}/.zattrs`, toJson({ _ARRAY_DIMENSIONS: axes, unit: array.unit })];
      if (!stack || labelled.has(group + axes[0])) continue;
      labelled.add(group + axes[0]);
      yield* labelEntries(group, axes[0], stack.names);
    }
  }
}

/** An array that is named after an axis and lies along it gives that axis its labels in xarray. */
async function* labelEntries(group: string, axis: string, labels: string[]): AsyncGenerator<Entry> {
  const array = NDArray.from(labels);
  const { shape, datatype } = array;
  const extents = [await array.bytes()];
  const located = {
    shape,
    datatype,
    byteorder: "little",
    chunks: shape,
    order: "C",
    codecs: [],
    extents,
  } as const;
  yield [`${group}${axis}/.zarray`, toJson(zarrayOf(located, shape, false))];
  yield [`${group}${axis}/.zattrs`, toJson({ _ARRAY_DIMENSIONS: [axis] })];
  yield* chunkEntries(group + axis, located);
}

/** xarray takes a fill value for a mark of missing data, so there is one only where chunks are missing. */
function zarrayOf(array: Located, shape: readonly number[], isSparse: boolean): object {
  const { chunks, codecs, order, fill } = array;
  const compressor = codecs.slice(-1).find(isCompressor) ?? null;
  const filters = compressor ? codecs.slice(0, -1) : codecs;
  return {
    zarr_format: 2,
    shape,
    chunks: shape.length > chunks.length ? [1, ...chunks] : chunks,
    dtype: formatDtype(array),
    order,
    fill_value: isSparse ? fill : null,
    filters: filters.length > 0 ? filters : null,
    compressor,
  };
}

/** JSON with all the digits of a bigint. */
function toJson(value: unknown): string {
  const text = JSON.stringify(value, (_, item) => {
    if (typeof item === "bigint") return `\0${item}`;
    return typeof item?.valueOf() === "number" ? item.valueOf() : item;
  });
  return text.replace(/"\\u0000(-?\d+)"/g, "$1");
}
