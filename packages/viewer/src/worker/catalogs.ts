import { type CommonOptions, formatPath, search, UsageError } from "@asdf-ts/core";
import { Hdu } from "@asdf-ts/ext-fits";
import { fieldsOf } from "@asdf-ts/ext-formats/tools";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { readTable, Table } from "@asdf-ts/ext-table";
import { convertSky, findPositions, type TablePositions } from "@asdf-ts/ext-wcs";
import type { Sources } from "../protocol.ts";
import { dataTable } from "./tables.ts";
import { oneLine } from "./text.ts";
import type { World } from "./world.ts";

const MAX_CATALOGS = 50;
const MAX_FIELDS = 200;

type Positions = Awaited<ReturnType<TablePositions["read"]>>;

/** Places the rows of tables on images: the file's own tables, and those that the user has added. */
export class Catalogs {
  readonly #root: unknown;
  #tables: Map<string, Table | NDArray> | undefined;
  /** The positions that were read last, so that a change of plane reads nothing. */
  #kept: { table: unknown; kind: string; read: Positions } | undefined;

  constructor(root: unknown) {
    this.#root = root;
  }

  /** The names of the tables that have positions on an image. */
  namesFor(world: World): string[] {
    return [...this.#all()].flatMap(([name, table]) => (positionsIn(table, world) ? [name] : []));
  }

  async add(file: File, world: World, options: CommonOptions | undefined): Promise<string> {
    const table = await readTable(file, { ...options, skipBadRows: true });
    if (!positionsIn(table, world)) {
      const wanted = world.hasKnownFrame
        ? "ra and dec, or x and y"
        : "x and y, and the image has no known sky frame";
      throw new UsageError(
        "no-positions",
        `it has no columns named ${wanted}; it has ${oneLine(table.columnNames.join(", "))}`,
        { file: file.name },
      );
    }
    const name = oneLine(file.name);
    this.#all().set(name, table);
    return name;
  }

  /** `shape` is the image's. */
  async sources(name: string, world: World, index: number[], shape: readonly number[]): Promise<Sources> {
    const table = this.#table(name);
    const positions = positionsIn(table, world);
    const [xs = new Float64Array(), ys = xs] = positions
      ? await this.#pixelsOf(name, positions, world, index)
      : [];
    const [height, width] = shape.slice(-2);
    const isOn = (row: number): boolean =>
      xs[row] >= -0.5 && xs[row] < width - 0.5 && ys[row] >= -0.5 && ys[row] < height - 0.5;
    const rows = Uint32Array.from(xs.keys()).filter(isOn);
    const pick = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
    return { xs: pick(xs), ys: pick(ys), rows, total: table.rowCount };
  }

  async row(name: string, row: number, signal: AbortSignal): Promise<[string, string][]> {
    const table = this.#table(name);
    const { columns, rows } = await dataTable(table).read(
      { index: [], rows: [row, row + 1], columns: [0, MAX_FIELDS] },
      signal,
    );
    return columns.map(({ name, unit }, at) => [
      name,
      rows[0][at] === null ? "masked" : `${rows[0][at]} ${unit}`.trimEnd(),
    ]);
  }

  async #pixelsOf(
    name: string,
    { kind, read }: TablePositions,
    world: World,
    index: number[],
  ): Promise<Float64Array[]> {
    const table = this.#all().get(name);
    let kept = this.#kept;
    if (!kept || kept.table !== table || kept.kind !== kind)
      kept = this.#kept = { table, kind, read: await read() };
    const { position, frame } = kept.read;
    if (kind === "pixel") return position;
    return world.toPixels(index, frame ? "icrs" : "", frame ? convertSky(position, frame, "icrs") : position);
  }

  #table(name: string): Table {
    const table = this.#all().get(name);
    if (!table) throw new UsageError("no-catalog", `there is no catalogue ${oneLine(name)}`);
    return asTable(table);
  }

  #all(): Map<string, Table | NDArray> {
    if (this.#tables) return this.#tables;
    const isRecords = (value: unknown): boolean =>
      NDArray.is(value) && value.ndim === 1 && fieldsOf(value.datatype) !== undefined;
    const found = [...search(this.#root, { filter: (value) => Table.is(value) || isRecords(value) })];
    const entries = found.slice(0, MAX_CATALOGS).map(({ value, parent, path }): [string, Table | NDArray] => {
      const name = Hdu.is(parent) && parent.name ? `${parent.name} (HDU ${path.at(-2)})` : formatPath(path);
      return [oneLine(name), value as Table | NDArray];
    });
    this.#tables = new Map(entries);
    return this.#tables;
  }
}

function asTable(rows: Table | NDArray): Table {
  return Table.is(rows) ? rows : Table.fromRecords(rows);
}

/** Positions on the sky count only if the image's frame is known. */
function positionsIn(rows: Table | NDArray, world: World): TablePositions | undefined {
  try {
    return findPositions(asTable(rows), { kind: world.hasKnownFrame ? undefined : "pixel" });
  } catch (error) {
    // One bad table must not hide the others. Its fault is shown when it is chosen.
    return { kind: "sky", read: () => Promise.reject(error) };
  }
}
