import { type Block, type BlockRange, FormatError, isAsdfError, isPlainMap } from "@asdf-ts/core";
import { type ByteOrder, type Datatype, type Field, NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, Table } from "@asdf-ts/ext-table";
import { copyCells, product } from "../layout/bytes.ts";
import { declared } from "../layout/keywords.ts";
import { unitsOf } from "../read/arrays.ts";
import type { HduData } from "../read/data.ts";
import type { StoredHdu } from "../read/stored-hdu.ts";
import { readUnits, stepFor, UnitBlock, type Units } from "../read/units.ts";
import { warnOfDamage } from "../read/verify.ts";

/** What an ndarray node says of its bytes. */
export interface ArrayNode {
  shape?: unknown[];
  datatype: Datatype;
  byteorder?: ByteOrder;
  offset?: number;
  strides?: number[];
}

/** The physical values of an HDU, laid out as a tree's node says. A disagreement is an error when it is read. */
export class LinkedBlock implements Block {
  /** The records that a table really holds, where the node has the types that they are stored as. */
  readonly overrides: { datatype: Datatype } | undefined;
  readonly #source: string;
  readonly #node: ArrayNode;
  readonly #stored: StoredHdu | undefined;
  readonly #findData: () => HduData;
  #block: UnitBlock | undefined;

  constructor(
    source: string,
    { shape, datatype, byteorder, offset, strides }: ArrayNode,
    findData: () => HduData,
    stored: StoredHdu | undefined,
  ) {
    this.#source = source;
    this.#stored = stored;
    const table = isRecords(datatype) && !offset && !strides ? declared(findData) : undefined;
    this.overrides = Table.is(table) ? physicalRecords(datatype as Field[], table, stored) : undefined;
    this.#node = { shape, datatype, byteorder, offset, strides, ...this.overrides };
    this.#findData = findData;
  }

  async describe(): ReturnType<Block["describe"]> {
    return this.#resolve().describe();
  }

  async read(options?: BlockRange & { into?: Uint8Array }): Promise<Uint8Array> {
    return this.#resolve().read(options);
  }

  async *chunks(options?: BlockRange): AsyncIterable<Uint8Array> {
    yield* this.#resolve().chunks(options);
  }

  async verify({ length, signal }: BlockRange = {}): Promise<void> {
    const { dataSize } = await this.describe();
    if (this.#stored) await warnOfDamage(this.#stored, (length ?? dataSize) / (dataSize || 1), signal);
  }

  #resolve(): UnitBlock {
    this.#block ??= new UnitBlock(this.#units(this.#findData()));
    return this.#block;
  }

  #units(data: HduData): Units {
    const { shape, datatype, byteorder = "big", offset, strides } = this.#node;
    const actual = data === null ? [0] : NDArray.is(data) ? data.shape : [data.rowCount];
    if (shape && !offset && !strides && !agree(shape, actual)) {
      throw this.#mismatch(
        `the tree gives the shape [${shape.join(", ")}], but the HDU has [${actual.join(", ")}]`,
      );
    }
    if (data === null) return { count: 0, size: 0, step: 1, fill: async () => {} };
    if (NDArray.is(data)) return this.#cast(data, datatype, byteorder);
    if (!isRecords(datatype)) {
      throw this.#mismatch("the HDU is a table, but the tree does not describe records");
    }
    return this.#records(data, datatype as readonly (Partial<Field> | Datatype)[], byteorder);
  }

  /** An array's rows, in another datatype or byte order if need be. */
  #cast(array: NDArray, datatype: Datatype, byteorder: ByteOrder): Units {
    const own = unitsOf(array);
    if (own && byteorder === "big" && String(datatype) === String(array.datatype)) return own;
    const [count, ...cell] = array.shape;
    const size =
      product(cell) * NDArray.fromBlock(new Uint8Array(0), { shape: [0], datatype, byteorder }).itemSize;
    const fill: Units["fill"] = async (start, rows, into, signal) => {
      const { data, shape } = await array.withMask(null).read({ slice: [[start, start + rows]], signal });
      let offset = 0;
      for await (const chunk of this.#convert(data, shape, array.datatype, datatype).byteChunks({
        byteorder,
      })) {
        into.set(chunk, offset);
        offset += chunk.length;
      }
    };
    return { count, size, step: stepFor(size), fill };
  }

  #convert(data: unknown, shape: number[], from: Datatype, datatype: Datatype): NDArray {
    try {
      return NDArray.from(data, shape, { datatype });
    } catch (error) {
      if (!isAsdfError(error)) throw error;
      throw this.#mismatch(`the tree's datatype ${datatype} cannot hold the HDU's ${from} (${error.reason})`);
    }
  }

  #records(table: Table, fields: readonly (Partial<Field> | Datatype)[], order: ByteOrder): Units {
    const parts = fields.map((given, index) => {
      const field = (typeof given === "object" && "datatype" in given ? given : { datatype: given }) as Field;
      const { name, datatype, byteorder = order, shape = [] } = field;
      const column = columnFor(table, name, index);
      if (!NDArray.is(column?.data) || !agree(shape, column.data.shape.slice(1))) {
        throw this.#mismatch(`the HDU has no column like the tree's field ${name ?? index}`);
      }
      return this.#cast(column.data, datatype, byteorder);
    });
    const stride = parts.reduce((total, { size }) => total + size, 0);
    const fill: Units["fill"] = async (start, count, into, signal) => {
      let offset = 0;
      for (const part of parts) {
        const bytes = await readUnits(part, start, count, signal);
        copyCells({ bytes, offset: 0, stride: part.size }, { bytes: into, offset, stride }, count, part.size);
        offset += part.size;
      }
    };
    return { count: table.rowCount, size: stride, step: stepFor(stride), fill };
  }

  #mismatch(what: string): FormatError {
    const reason = `${this.#source} does not match its HDU: ${what}; file.container.hdu(name).data gives the HDU's own data`;
    return new FormatError("fits-link-mismatch", reason);
  }
}

function isRecords(datatype: unknown): boolean {
  return Array.isArray(datatype) && typeof datatype[1] !== "number";
}

function columnFor({ columns }: Table, name: unknown, index: number): AnyColumn | undefined {
  if (!name) return columns[index];
  return (
    columns.find((one) => one.name === name) ??
    columns.find((one) => one.name.toUpperCase() === String(name).toUpperCase())
  );
}

/**
 * stdatamodels describes a table by its stored types (int16 for unsigned integers, bytes for bits, text for an
 * ASCII table's numbers) and reads the physical values. Gives those types, if any differs from the node's.
 */
function physicalRecords(
  fields: Field[],
  table: Table,
  stored: StoredHdu | undefined,
): { datatype: Datatype } | undefined {
  const physical = fields.flatMap((field, index): Field[] => {
    const data = isPlainMap(field) ? columnFor(table, field.name, index)?.data : undefined;
    if (!data) return [field];
    if (!NDArray.is(data)) {
      const reason = `the tree's records lack the variable-length column ${field.name}, which file.container.hdu(name).data has`;
      stored?.warn("fits-column-left-out", reason);
      return [];
    }
    const isText =
      Array.isArray(field.datatype) &&
      Array.isArray(data.datatype) &&
      Number(field.datatype[1]) >= Number(data.datatype[1]);
    const hasType =
      isText ||
      field.datatype === data.datatype ||
      (field.datatype === "float16" && data.datatype === "float32");
    const shape = data.shape.slice(1);
    if (hasType && agree(Array.isArray(field.shape) ? field.shape : [], shape)) return [field];
    return [
      { name: field.name, datatype: data.datatype, byteorder: "big", ...(shape.length > 0 && { shape }) },
    ];
  });
  const isSame =
    physical.length === fields.length && physical.every((field, index) => field === fields[index]);
  return isSame ? undefined : { datatype: physical };
}

/** Whether two shapes put the same elements in the same places. */
function agree(declared: readonly unknown[], actual: readonly number[]): boolean {
  const essence = (shape: readonly unknown[]): string =>
    shape.includes(0) ? "0" : String(shape.filter((length) => length !== 1));
  return (
    essence(declared.map((length, axis) => (length === "*" ? actual[axis] : length))) === essence(actual)
  );
}
