// Our side of each row. A task prepares, and returns the function to time; see python/tasks.py.
import { execFileSync } from "node:child_process";
import { open as openHandle } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import {
  Column,
  dump,
  dumps,
  getTag,
  isPlainMap,
  load,
  loads,
  NDArray,
  open,
  openFits,
  Quantity,
  type ReadArrayOptions,
  Table,
  type Tree,
  tagObject,
} from "asdf-ts";
import { digest } from "./digest.ts";
import { TREES } from "./shapes.ts";
import { SKY_TASKS } from "./sky.ts";

/** What a run made, and how to let go of it once the clock has stopped. */
export interface Outcome {
  value?: unknown;
  close?(): Promise<void>;
}

export type Run = () => Promise<Outcome>;

export interface Arguments {
  input: string;
  output: string;
  compression?: string;
  /** The length of a chunk along each axis. */
  side?: number;
  into?: boolean;
  sync?: boolean;
  megabytes: number;
  shape: string;
  tree: string;
  /** Whether the engine's JSON does the work, on the same tree. */
  json?: boolean;
  count: number;
  /** Which task of sky.ts. */
  task: string;
}

const KEYWORDS = ["EXTNAME", "KEY30", "KEY31", "KEY59"];
const QUIET = { onWarning: (): void => {} };

function content({ asdf_library, history, ...rest }: Tree): Tree {
  return rest;
}

function imageBuffer(megabytes: number): Float32Array {
  return new Float32Array(megabytes * 2 ** 18).fill(1);
}

/** A tree whose arrays are in memory and have no tie to a file, from which blocks would only be copied. */
async function inMemory(value: unknown): Promise<unknown> {
  if (NDArray.is(value)) {
    const { shape, datatype } = value;
    return NDArray.fromBlock(await value.bytes(), { shape, datatype, byteorder: "little" });
  }
  if (Table.is(value)) {
    const columns: Column[] = [];
    for (const { name, data } of value.columns)
      columns.push(new Column(name, (await inMemory(data)) as NDArray));
    return new Table(columns);
  }
  if (Quantity.is(value)) return new Quantity((await inMemory(value.value)) as NDArray, value.unit);
  if (!Array.isArray(value) && !isPlainMap(value)) return value;
  const copy: Tree = Array.isArray(value) ? [] : {};
  for (const [key, child] of Object.entries(value)) copy[key] = await inMemory(child);
  const tag = getTag(value);
  return tag ? tagObject(tag, copy) : copy;
}

/** Makes a function that writes the input's image in chunks, and gives the file's name. */
async function chunkedWriter(
  input: string,
  compression = "zlib",
  side = 128,
): Promise<() => Promise<string>> {
  const image = ((await inMemory((await load(input)).image)) as NDArray).setChunks([side, side]);
  return async () => {
    await dump({ image }, "chunked.asdf", { compression, sync: false });
    return "chunked.asdf";
  };
}

async function readImage(path: string, options: ReadArrayOptions = {}): Promise<Outcome> {
  const file = await open(path);
  const { data } = await file.tree.image.read(options);
  await file.close();
  return { value: data };
}

/** A shape as plain data, from a process of its own, which leaves this one's first call cold. */
function prepared(shape: string, count: number, form: "asdf" | "json"): Buffer {
  const maker = fileURLToPath(new URL("make-shape.js", import.meta.url));
  return execFileSync(process.execPath, [maker, shape, String(count), form], { maxBuffer: 2 ** 30 });
}

export async function digestFile(path: string): Promise<string> {
  return digest(content(await load(path, QUIET)));
}

export const TASKS: Record<string, (given: Arguments) => Run | Promise<Run>> = {
  sky: (given) => SKY_TASKS[given.task](given),

  open_tree({ input }) {
    return async () => {
      const file = await open(input, QUIET);
      return { value: content(file.tree), close: () => file.close() };
    };
  },

  load_tree({ input }) {
    return async () => ({ value: content(await load(input, QUIET)) });
  },

  async write_tree({ input, output, compression, sync }) {
    const file = await open(input, QUIET);
    const tree = (await inMemory(content(file.tree))) as Tree;
    await file.close();
    return async () => {
      await dump(tree, output, { ...QUIET, version: file.version, compression, sync });
      return {};
    };
  },

  write_new({ tree, count, output }) {
    const built = TREES[tree](count);
    return async () => {
      await dump(built, output);
      return {};
    };
  },

  write_and_open({ tree, count }) {
    return async () => {
      await dump(TREES[tree](count), "blocks.asdf");
      const file = await open("blocks.asdf");
      return { close: () => file.close() };
    };
  },

  read_image({ input, into, megabytes }) {
    const buffer = into ? imageBuffer(megabytes) : undefined;
    return () => readImage(input, { into: buffer });
  },

  async read_window({ input }) {
    const path = await (await chunkedWriter(input))();
    return () =>
      readImage(path, {
        slice: [
          [1000, 1100],
          [1500, 1600],
        ],
      });
  },

  async read_chunked({ input, compression, side, into }) {
    const buffer = into ? imageBuffer(64) : undefined;
    const path = await (await chunkedWriter(input, compression, side))();
    return () => readImage(path, { into: buffer });
  },

  async write_chunked({ input, compression, side }) {
    const write = await chunkedWriter(input, compression, side);
    return async () => {
      await write();
      return { value: "written" };
    };
  },

  /** The machine's limit: the same bytes by one call, with no ASDF in the way. */
  async bare_read({ input, into, megabytes }) {
    const buffer = into ? imageBuffer(megabytes) : undefined;
    const handle = await openHandle(input);
    const { buffer: head } = await handle.read();
    await handle.close();
    const magic = head.indexOf("\xd3BLK", 0, "latin1");
    const start = input.endsWith(".fits") ? 2880 : magic + 6 + head.readUInt16BE(magic + 4);
    return async () => {
      const data = buffer ?? new Float32Array(Buffer.allocUnsafeSlow(megabytes * 2 ** 20).buffer);
      const file = await openHandle(input);
      await file.read(data, 0, data.byteLength, start);
      await file.close();
      return { value: data };
    };
  },

  edit_key({ input, output }) {
    return async () => {
      const file = await open(input);
      file.tree.observer = "somebody";
      await file.writeTo(output);
      await file.close();
      return {};
    };
  },

  fits_image({ input, into }) {
    const buffer = into ? imageBuffer(64) : undefined;
    return async () => {
      const fits = await openFits(input);
      const { data } = await (fits.hdu(0).data as NDArray).read({ into: buffer });
      await fits.close();
      return { value: data };
    };
  },

  fits_column({ input }) {
    return async () => {
      const fits = await openFits(input);
      const { data } = await (fits.hdu(1).data as Table).column("flux").data.read();
      await fits.close();
      return { value: data };
    };
  },

  fits_headers({ input }) {
    return async () => {
      const fits = await openFits(input);
      const value = fits.hdus.slice(1).map(({ header }) => KEYWORDS.map((keyword) => header.get(keyword)));
      await fits.close();
      return { value };
    };
  },

  read_shape({ shape, count, json }) {
    const bytes = prepared(shape, count, json ? "json" : "asdf");
    return async () => ({ value: json ? JSON.parse(bytes.toString()) : await loads(bytes, QUIET) });
  },

  async write_shape(given) {
    const { value: tree } = await (await TASKS.read_shape(given))();
    return async () => ({
      value: given.json ? Buffer.from(JSON.stringify(tree)) : await dumps(tree as Tree, QUIET),
    });
  },
};
