import { isPlainMap, UsageError } from "@asdf-ts/core";
import { formatValue } from "../bytes/buffers.ts";
import { checkShape, countOf } from "../bytes/layout.ts";
import {
  type ByteOrder,
  type Field,
  NUMERIC_TYPES,
  type NumericDatatype,
  type NumericType,
  type StringDatatype,
} from "./datatype.ts";

interface ElementBase {
  /** The datatype as the file or the caller spelled it, which is how it is written. */
  readonly declared: unknown;
  /** For a record, the order of the fields that have none of their own. */
  readonly byteorder: ByteOrder;
  readonly size: number;
  /** How many JavaScript values one element is decoded into. */
  readonly values: number;
}

export interface NumberElement extends ElementBase {
  readonly kind: "number";
  readonly datatype: NumericDatatype;
  readonly type: NumericType;
}

export interface StringElement extends ElementBase {
  readonly kind: "string";
  readonly datatype: StringDatatype;
}

export interface RecordElement extends ElementBase {
  readonly kind: "record";
  readonly datatype: readonly Field[];
  readonly members: readonly Member[];
  /** The fields at all levels. */
  readonly fieldCount: number;
}

/** A field, and where it lies in its record. */
export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly shape: readonly number[];
  readonly element: Element;
}

/** A checked datatype with its sizes, offsets and byte orders worked out. */
export type Element = NumberElement | StringElement | RecordElement;

/** The records parsed so far, so that aliases cost nothing. */
export type RecordCache = Map<unknown, Partial<Record<ByteOrder, RecordElement>>>;

// Aliases let a few lines declare endless or exponentially many fields.
const MAX_NESTING = 64;
const MAX_FIELDS = 100_000;

const numbers = { big: new Map<string, NumberElement>(), little: new Map<string, NumberElement>() };

function badDatatype(reason: string): UsageError {
  return new UsageError("bad-datatype", reason);
}

/** Checks a datatype, as a file or a caller gives it. */
export function parseElement(declared: unknown, order: unknown, cache?: RecordCache, depth = 0): Element {
  if (order !== "big" && order !== "little") {
    throw badDatatype(`byteorder must be "big" or "little", not ${formatValue(order)}`);
  }
  if (typeof declared === "string") return numbers[order].get(declared) ?? parseNumber(declared, order);
  if (!Array.isArray(declared)) throw badDatatype(`${formatValue(declared)} is not a datatype`);
  if (declared[0] === "ascii" || declared[0] === "ucs4") return parseString(declared, order);
  if (depth > MAX_NESTING) throw badDatatype(`the datatype nests more than ${MAX_NESTING} records deep`);
  const records: RecordCache = cache ?? new Map();
  const record = records.get(declared)?.[order] ?? parseRecord(declared, order, records, depth);
  records.set(declared, { ...records.get(declared), [order]: record });
  return record;
}

function parseNumber(name: string, byteorder: ByteOrder): NumberElement {
  if (!Object.hasOwn(NUMERIC_TYPES, name)) {
    const known = `${Object.keys(NUMERIC_TYPES).join(", ")}, [ascii, n], [ucs4, n] or a list of fields`;
    throw badDatatype(`${formatValue(name)} is not a datatype; use ${known}`);
  }
  const datatype = name as NumericDatatype;
  const type = NUMERIC_TYPES[datatype];
  const element = {
    kind: "number",
    declared: name,
    datatype,
    type,
    byteorder,
    size: type.size,
    values: 1,
  } as const;
  numbers[byteorder].set(name, element);
  return element;
}

function parseString(declared: unknown[], byteorder: ByteOrder): StringElement {
  const datatype = Object.freeze([...declared]) as StringDatatype;
  const [encoding, width] = datatype;
  if (declared.length !== 2 || !Number.isSafeInteger(width) || width < 0) {
    throw badDatatype(`the datatype [${encoding}, n] needs a whole width, not ${formatValue(width)}`);
  }
  const size = encoding === "ucs4" ? 4 * width : width;
  return { kind: "string", declared, datatype, byteorder, size, values: 1 };
}

function parseRecord(
  declared: unknown[],
  byteorder: ByteOrder,
  cache: RecordCache,
  depth: number,
): RecordElement {
  const members = new Map<string, Member>();
  const datatype: Field[] = [];
  let [size, values, fieldCount] = [0, 1, 0];
  for (const [index, item] of declared.entries()) {
    const field = isPlainMap(item) ? item : { datatype: item };
    const name = field.name || `f${index}`;
    if (typeof name !== "string") throw badDatatype(`a field's name must be text, not ${formatValue(name)}`);
    if (members.has(name)) throw badDatatype(`the datatype has two fields named ${formatValue(name)}`);
    const element = parseElement(field.datatype, field.byteorder ?? byteorder, cache, depth + 1);
    const shape = checkShape(field.shape ?? []);
    members.set(name, { name, offset: size, shape, element });
    datatype.push(
      Object.freeze({
        name,
        datatype: element.datatype,
        ...(field.byteorder !== undefined && { byteorder: element.byteorder }),
        ...(field.shape !== undefined && { shape: Object.freeze([...shape]) }),
      }),
    );
    size += countOf(shape) * element.size;
    values += valuesIn(shape, element);
    fieldCount += 1 + (element.kind === "record" ? element.fieldCount : 0);
    if (fieldCount > MAX_FIELDS) throw badDatatype(`the datatype has more than ${MAX_FIELDS} fields`);
  }
  if (!Number.isSafeInteger(size)) throw badDatatype("the datatype's records are too large to address");
  return {
    kind: "record",
    declared,
    datatype: Object.freeze(datatype),
    byteorder,
    size,
    values,
    fieldCount,
    members: [...members.values()],
  };
}

/** How many JavaScript values, lists included, these elements are as nested lists. */
export function valuesIn(shape: readonly number[], element: Element): number {
  return shape.reduceRight((inner, length) => 1 + length * inner, element.values);
}

/** Whether a datatype is, or has a field of, this numeric type. */
export function contains(element: Element, datatype: NumericDatatype): boolean {
  if (element.kind !== "record") return element.datatype === datatype;
  return element.members.some((member) => contains(member.element, datatype));
}

/** A copy of a datatype, for a node. Without `byteorders`, its fields lose theirs. */
export function copyDatatype(declared: unknown, byteorders: boolean): unknown {
  if (Array.isArray(declared)) return declared.map((item) => copyDatatype(item, byteorders));
  if (!isPlainMap(declared)) return declared;
  const { byteorder, datatype, shape } = declared;
  const field = {
    ...declared,
    datatype: copyDatatype(datatype, byteorders),
    byteorder: byteorders ? byteorder : undefined,
    shape: Array.isArray(shape) ? [...shape] : undefined,
  };
  return Object.fromEntries(Object.entries(field).filter(([, value]) => value !== undefined));
}
