import { FormatError, formatPath, getTag, search, UsageError } from "@asdf-ts/core";
import { Hdu } from "@asdf-ts/ext-fits";
import { NDArray, type TypedArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, Column, Table } from "@asdf-ts/ext-table";
import { Unit } from "@asdf-ts/ext-units";
import { convertSky, parseAngle, readSky } from "@asdf-ts/ext-wcs";
import { pixelValues } from "../image/index.ts";
import type { Sources } from "../protocol.ts";
import { dataGrid } from "./grids.ts";
import { fieldsOf, oneLine } from "./text.ts";
import type { World } from "./world.ts";

const MAX_CATALOGS = 50;
const MAX_FIELDS = 200;

/** What catalogues call a pair of coordinates, the surest first. `first` is the number of an image's first pixel. */
const PAIRS: { names: [RegExp, RegExp]; frame?: "icrs" | "galactic"; first?: number }[] = [
  { names: [/^ra$/i, /^dec?$/i], frame: "icrs" },
  {
    names: [
      /^_?(?:ra|alpha)(?:win)?_?(?:j2000|icrs|deg|centroid|mean)$/i,
      /^_?(?:dec?|delta)(?:win)?_?(?:j2000|icrs|deg|centroid|mean)$/i,
    ],
    frame: "icrs",
  },
  {
    names: [
      /^(?:(?:coord|s|sky_centroid)[_.]ra|right_?ascension)$/i,
      /^(?:(?:coord|s|sky_centroid)[_.]dec|declination)$/i,
    ],
    frame: "icrs",
  },
  { names: [/^(?:glon|l)$/i, /^(?:glat|b)$/i], frame: "galactic" },
  { names: [/^x(?:win|peak)?_image$/i, /^y(?:win|peak)?_image$/i], first: 1 },
  {
    names: [/^x_?(?:centroid|center|fit|pix|pixel)?$/i, /^y_?(?:centroid|center|fit|pix|pixel)?$/i],
    first: 0,
  },
];

/** Reads a table's positions as pixels. */
type Placer = (index: number[]) => Promise<Float64Array[]>;

/** The tables of a file, and those that the user added, as sources on its images. */
export class Catalogs {
  readonly #root: unknown;
  #tables: Map<string, Table> | undefined;

  constructor(root: unknown) {
    this.#root = root;
  }

  /** The names of those that have positions on an image. */
  namesFor(world: World): string[] {
    return [...this.#all()].flatMap(([name, table]) => (placerOf(table, world) ? [name] : []));
  }

  async add(file: File, world: World): Promise<string> {
    const table = parseCsv(await file.text(), file.name);
    if (!placerOf(table, world)) {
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
    const [xs = new Float64Array(), ys = xs] = (await placerOf(table, world)?.(index)) ?? [];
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

function placerOf({ columns }: Table, world: World): Placer | undefined {
  const simple = columns.filter(
    (column) => column.length !== undefined && NDArray.is(column.data) && column.data.ndim === 1,
  );
  const coordinates = columns.find(({ content }) => getTag(content)?.includes("/coordinates/skycoord"));
  const pairs = PAIRS.flatMap(({ names, ...meaning }) => {
    const [along, across] = names.map((pattern) => simple.find(({ name }) => pattern.test(name)));
    return along && across && (world.hasKnownFrame || !meaning.frame) ? [{ along, across, ...meaning }] : [];
  });
  const pair = pairs.at(0);
  if (pair?.frame) {
    const { along, across, frame } = pair;
    return async (index) => {
      const lats = (await degreesIn(across, false)).map((lat) => (Math.abs(lat) <= 90 ? lat : Number.NaN));
      return world.toPixels(index, frame, [await degreesIn(along, frame === "icrs"), lats]);
    };
  }
  if (coordinates && world.hasKnownFrame) {
    return async (index) => {
      const sky = await readSky(coordinates.content);
      if (!sky.frame)
        throw new UsageError(
          "unknown-frame",
          `the frame of the column ${oneLine(coordinates.name)} is not known`,
        );
      return world.toPixels(index, "icrs", convertSky(sky.position, sky.frame, "icrs") as Float64Array[]);
    };
  }
  if (!pair) return undefined;
  const pixelsIn = async (column: AnyColumn): Promise<Float64Array> =>
    (await numbersIn(column)).map((at) => at - (pair.first ?? 0));
  return () => Promise.all([pair.along, pair.across].map(pixelsIn));
}

/** A masked cell, or text that `parse` cannot read, is NaN. */
async function numbersIn(
  column: AnyColumn,
  parse: (text: string) => number = () => Number.NaN,
): Promise<Float64Array> {
  const array = column.data as NDArray;
  const { data, mask } = await array.read();
  const fromText = (text: string): number =>
    text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : parse(text);
  const numbers =
    typeof array.datatype === "string"
      ? pixelValues(data as TypedArray, array.datatype)
      : (data as string[]).map(fromText);
  return Float64Array.from(numbers, (value, row) => (mask?.[row] ? Number.NaN : value));
}

async function degreesIn(column: AnyColumn, mayBeHours: boolean): Promise<Float64Array> {
  const unit = String(column.unit ?? "").trim();
  const isText = typeof column.data.datatype !== "string";
  let factor = 1;
  if (/^h(?:ours?)?$/i.test(unit)) factor = 15;
  else if (!/^(?:deg(?:rees?)?)?$/i.test(unit)) factor = isText ? 1 : new Unit(unit).to("deg");
  const parse = (text: string): number => {
    try {
      return parseAngle(text, { style: mayBeHours ? "hours" : "degrees" }) / factor;
    } catch {
      return Number.NaN;
    }
  };
  return (await numbersIn(column, parse)).map((value) => value * factor);
}

/** A table of text, from lines that are split by commas, tabs, semicolons or spaces. Lines that start with # are comments. */
export function parseCsv(text: string, file: string): Table {
  const body = text
    .replace(/^\ufeff/, "")
    .replace(/(?<=^|\n)(?:#.*)?\r?\n/g, "")
    .replace(/\r?\n$/, "");
  const delimiter = [",", "\t", ";"].find((one) => body.split("\n", 1)[0].includes(one)) ?? " +";
  const field = new RegExp(
    ` *(?:"((?:[^"]|"")*)"|([^${delimiter[0]}\\r\\n]*))(?: *(\\r?\\n|$)|${delimiter})`,
    "y",
  );
  const rows: string[][] = [[]];
  for (let match = field.exec(body); ; match = field.exec(body)) {
    if (!match) throw new FormatError("bad-csv", `row ${rows.length} cannot be read as CSV`, { file });
    const [, quoted, bare, end] = match;
    rows[rows.length - 1].push(quoted?.replaceAll('""', '"') ?? bare.trim());
    if (end === "") break;
    if (end !== undefined) rows.push([]);
  }
  const [names, ...records] = rows;
  const uneven = records.findIndex(({ length }) => length !== names.length);
  if (uneven >= 0) {
    throw new FormatError(
      "bad-csv",
      `row ${uneven + 2} has ${records[uneven].length} fields, but the first has ${names.length}`,
      { file },
    );
  }
  if (records.length === 0)
    throw new FormatError("bad-csv", "it has no rows below its line of names", { file });
  const columns = names.map(
    (name, at) =>
      new Column(
        names.indexOf(name) === at ? name : `${name} (${at + 1})`,
        records.map((row) => row[at]),
      ),
  );
  return new Table(columns);
}
