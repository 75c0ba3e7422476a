import { type CommonOptions, formatPath, isAsdfError, search, UsageError } from "@asdf-ts/core";
import { Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { readTable, Table } from "@asdf-ts/ext-table";
import { convertSky, findPositions, type TablePositions } from "@asdf-ts/ext-wcs";
import type { Sources } from "../protocol.ts";
import { dataGrid } from "./grids.ts";
import { fieldsOf, oneLine } from "./text.ts";
import type { World } from "./world.ts";

const MAX_CATALOGS = 50;
const MAX_FIELDS = 200;

/** The tables of a file, and those that the user added, as sources on its images. */
export class Catalogs {
  readonly #root: unknown;
  #tables: Map<string, Table> | undefined;

  constructor(root: unknown) {
    this.#root = root;
  }

  /** The names of those that have positions on an image. */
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
    const [xs = new Float64Array(), ys = xs] = positions ? await pixelsOf(positions, world, index) : [];
    const [height, width] = shape.slice(-2);
    const isOn = (row: number): boolean =>
      xs[row] >= -0.5 && xs[row] < width - 0.5 && ys[row] >= -0.5 && ys[row] < height - 0.5;
    const rows = Uint32Array.from(xs.keys()).filter(isOn);
    const pick = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
    return { xs: pick(xs), ys: pick(ys), rows, total: table.rowCount };
  }

  async row(name: string, row: number, signal: AbortSignal): Promise<[string, string][]> {
    const table = this.#table(name);
    const { columns, rows } = await dataGrid(table).read(
      { index: [], rows: [row, row + 1], columns: [0, MAX_FIELDS] },
      signal,
    );
    return columns.map((column, at) => {
      const cell = rows[0][at];
      return [
        column.name,
        cell === null ? "masked" : `${cell} ${oneLine(String(table.columns[at].unit ?? ""))}`.trimEnd(),
      ];
    });
  }

  #table(name: string): Table {
    const table = this.#all().get(name);
    if (!table) throw new UsageError("no-catalog", `there is no catalogue ${oneLine(name)}`);
    return table;
  }

  #all(): Map<string, Table> {
    if (this.#tables) return this.#tables;
    const isRecords = (value: unknown): boolean =>
      NDArray.is(value) && value.ndim === 1 && fieldsOf(value.datatype) !== undefined;
    const found = [...search(this.#root, { filter: (value) => Table.is(value) || isRecords(value) })];
    const entries = found.slice(0, MAX_CATALOGS).map(({ value, parent, path }): [string, Table] => {
      const name = Hdu.is(parent) && parent.name ? `${parent.name} (HDU ${path.at(-2)})` : formatPath(path);
      return [oneLine(name), Table.is(value) ? value : Table.fromRecords(value as NDArray)];
    });
    this.#tables = new Map(entries);
    return this.#tables;
  }
}

/** Positions on the sky count only if the image's frame is known. */
function positionsIn(table: Table, world: World): TablePositions | undefined {
  try {
    return findPositions(table, { kind: world.hasKnownFrame ? undefined : "pixel" });
  } catch (error) {
    if (!isAsdfError(error)) throw error;
    // One bad table must not hide the others. Its fault is shown when it is chosen.
    return { kind: "sky", read: () => Promise.reject(error) };
  }
}

async function pixelsOf(positions: TablePositions, world: World, index: number[]): Promise<Float64Array[]> {
  const { position, frame } = await positions.read();
  if (positions.kind === "pixel") return position;
  return world.toPixels(index, frame ? "icrs" : "", frame ? convertSky(position, frame, "icrs") : position);
}
