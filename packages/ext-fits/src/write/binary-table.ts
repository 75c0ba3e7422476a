import { type ArrayData, type Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import type { RaggedArray, Table } from "@asdf-ts/ext-table";
import type { Header } from "../header/header.ts";
import { product, viewOf } from "../layout/bytes.ts";
import { type BinaryField, binaryField, cellShape, type Element, sizeOfElements } from "../layout/fields.ts";
import { declared, textOf } from "../layout/keywords.ts";
import { isInteger } from "../layout/numbers.ts";
import type { Scaling } from "../layout/scaling.ts";
import {
  batchesOf,
  type CellWriter,
  interleave,
  type TableWriting,
  tableHeader,
  writeDescriptor,
} from "./columns.ts";
import { checkText, codeOf, encodeElements, warnOfMaskedText, widthOf } from "./elements.ts";
import { assign, assignScaling, cannotWrite, type Encoded, type Writing } from "./encoded.ts";
import { columnLabeller } from "./labels.ts";
import { chooseBlank, chooseScaling, naturalScaling, withBlank } from "./numbers.ts";

/** How many variable-length rows are held at once. */
const RAGGED_BATCH = 1024;

/** A column's place in the table being planned. */
interface Slot extends Writing {
  header: Header;
  number: number;
  name: string;
  /** Whether the header was made for other data in this column. */
  isReplaced: boolean;
  /** What the header says of the column so far. */
  field: BinaryField | undefined;
  /** The bytes of the row and of the heap that earlier columns take. */
  offset: number;
  heapOffset: number;
}

interface ColumnPlan extends CellWriter {
  heapSize: number;
  heap?(): AsyncIterable<Uint8Array>;
}

/** A binary table. `header` is changed; the forms that it declares are kept where they hold the data. */
export async function encodeBinaryTable(
  table: Table,
  header: Header,
  writing: TableWriting,
): Promise<Encoded> {
  const label = columnLabeller(header, table, writing.before, writing);
  const before = new Map(writing.before.map(({ name, content }) => [name, content]));
  const plans: ColumnPlan[] = [];
  let [rowSize, heapSize] = [0, 0];
  for (const [index, column] of table.columns.entries()) {
    const number = index + 1;
    const field = declared(() => binaryField(header, number));
    const { name, content } = column;
    const isReplaced = before.has(name) && before.get(name) !== content;
    const slot = {
      ...writing,
      header,
      number,
      name,
      isReplaced,
      field,
      offset: rowSize,
      heapOffset: heapSize,
    };
    label(column, number);
    const plan = await (NDArray.is(column.data)
      ? planFixed(column.data, slot)
      : planVariable(column.data, slot));
    plans.push(plan);
    rowSize += plan.size;
    heapSize += plan.heapSize;
  }
  const { rowCount } = table;
  return {
    header: tableHeader(header, "BINTABLE", table, rowSize, heapSize),
    size: rowSize * rowCount + heapSize,
    async *chunks() {
      yield* interleave(plans, rowSize, rowCount, 0);
      for (const plan of plans) if (plan.heap) yield* plan.heap();
    },
  };
}

function declaredScaling({ field }: Slot): Scaling | undefined {
  return field?.element.kind === "number" ? field.element.scaling : undefined;
}

function naturalElement(datatype: Datatype, slot: Slot, canBeBits: boolean): Element {
  const { header, number, name, field } = slot;
  if (datatype === "bool8") return { kind: canBeBits && field?.element.kind === "bit" ? "bit" : "logical" };
  if (widthOf(datatype) !== undefined) return { kind: "character" };
  const natural = naturalScaling(datatype);
  if (!natural) throw cannotWrite(`column ${name} holds records, which FITS cannot nest`);
  return { kind: "number", scaling: withBlank(natural, header, `TNULL${number}`, declaredScaling(slot)) };
}

function describeScaling({ header, number }: Slot, element: Element): void {
  const keywords = [`TSCAL${number}`, `TZERO${number}`, `TNULL${number}`];
  assignScaling(header, keywords, element.kind === "number" ? element.scaling : undefined);
}

async function planFixed(array: NDArray, slot: Slot): Promise<ColumnPlan> {
  const { header, number, field, offset, signal } = slot;
  let element = naturalElement(array.datatype, slot, array.ndim === 2 && !array.hasMask);
  if (element.kind === "number") {
    element = {
      kind: "number",
      scaling: await chooseScaling(array, element.scaling, declaredScaling(slot), signal),
    };
  }
  const old = field && !field.descriptorSize && codeOf(field.element) === codeOf(element) ? field : undefined;
  const shape = shapeToStore(array, old);
  const isDeclared = old !== undefined && String(cellShape(old)) === String(shape);
  if (isDeclared && !old.dimensions) header.delete(`TDIM${number}`);
  if (!isDeclared) {
    const repeat = product(shape);
    const needsDimensions =
      shape.length > 1 || (shape[0] === 1 && element.kind !== "character" && element.kind !== "bit");
    header.set(`TFORM${number}`, `${repeat === 1 ? "" : repeat}${codeOf(element)}`);
    assign(header, `TDIM${number}`, needsDimensions ? `(${shape.toReversed()})` : undefined);
  }
  describeScaling(slot, element);
  const size = isDeclared ? old.size : sizeOfElements(element, product(shape));
  const encode = (piece: ArrayData): Uint8Array => {
    checkText(piece, array.datatype, slot);
    warnOfMaskedText(piece, element, slot.name, slot);
    return encodeElements(piece, element, shape[shape.length - 1]);
  };
  const batches = batchesOf(array, encode, signal);
  return { size, offset, heapSize: 0, batches };
}

/** A cell's shape. Strings add their length, which stays as declared if that is enough, and is at least 1. */
function shapeToStore(array: NDArray, old: BinaryField | undefined): number[] {
  const shape = array.shape.slice(1);
  const width = widthOf(array.datatype);
  if (width === undefined || shape.at(-1) === 0) return shape;
  return [...shape, Math.max(width, (old && cellShape(old).at(-1)) ?? 0, 1)];
}

async function* rowsOf(array: RaggedArray, signal: AbortSignal | undefined): AsyncIterable<ArrayData> {
  for (let start = 0; start < array.length; start += RAGGED_BATCH) {
    signal?.throwIfAborted();
    for (const row of await array.rows(start, Math.min(start + RAGGED_BATCH, array.length))) yield row.read();
  }
}

async function planVariable(array: RaggedArray, slot: Slot): Promise<ColumnPlan> {
  const { header, number, field, offset, heapOffset, signal } = slot;
  const width = widthOf(array.datatype);
  const counts: number[] = [];
  const dimensions = field?.dimensions ?? [];
  let [hasNulls, wouldBeReshaped] = [false, false];
  for await (const { shape, mask } of rowsOf(array, signal)) {
    counts.push(product(shape) * (width ?? 1));
    hasNulls ||= mask?.includes(1) ?? false;
    wouldBeReshaped ||= product(shape) === product(dimensions) && String(shape) !== String(dimensions);
  }
  const element = naturalElement(array.datatype, slot, !hasNulls);
  if (
    element.kind === "number" &&
    isInteger(element.scaling.stored) &&
    (hasNulls || element.scaling.blank !== undefined)
  ) {
    element.scaling = {
      ...element.scaling,
      blank: await chooseBlank(rowsOf(array, signal), element.scaling),
    };
  }
  const heapSize = counts.reduce((total, count) => total + sizeOfElements(element, count), 0);
  const longest = counts.reduce((most, count) => Math.max(most, count), 0);
  const isWide = field?.descriptorSize === 8 || Math.max(heapOffset + heapSize, longest) >= 2 ** 31;
  const form = `${isWide ? "Q" : "P"}${codeOf(element)}(${longest})`;
  if (!textOf(header, `TFORM${number}`).endsWith(form) || field?.repeat !== 1)
    header.set(`TFORM${number}`, form);
  if (!field?.descriptorSize || (slot.isReplaced && wouldBeReshaped)) header.delete(`TDIM${number}`);
  describeScaling(slot, element);
  const size = isWide ? 16 : 8;
  return {
    size,
    offset,
    heapSize,
    batches: (rows) => descriptors(counts, element, heapOffset, size, rows),
    async *heap() {
      for await (const row of rowsOf(array, signal)) {
        checkText(row, array.datatype, slot);
        warnOfMaskedText(row, element, slot.name, slot);
        yield encodeElements(row, element, width ?? product(row.shape));
      }
    },
  };
}

async function* descriptors(
  counts: number[],
  element: Element,
  start: number,
  size: number,
  rows: number,
): AsyncIterable<Uint8Array> {
  let position = start;
  for (let first = 0; first < counts.length; first += rows) {
    const batch = counts.slice(first, first + rows);
    const bytes = new Uint8Array(batch.length * size);
    const view = viewOf(bytes);
    for (const [row, count] of batch.entries()) {
      writeDescriptor(view, row * size, size, count, position);
      position += sizeOfElements(element, count);
    }
    yield bytes;
  }
}
