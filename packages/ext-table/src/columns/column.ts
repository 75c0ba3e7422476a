import { type Access, checkOptions, getTag, isPlainMap, UsageError } from "@asdf-ts/core";
import type { NDArray } from "@asdf-ts/ext-ndarray";
import { arrayIn, type ColumnUnit, type Content, shapeOf, timeLabels, toContent, unitIn } from "./content.ts";
import type { RaggedArray } from "./ragged-array.ts";

const BRAND = Symbol.for("asdf-ts.column");

/** What describes a column. */
export interface ColumnOptions {
  unit?: ColumnUnit;
  description?: string;
  meta?: Record<string, unknown>;
}

/**
 * One named column. Its first axis is the table's rows; more axes make each cell a vector.
 *
 * @example
 * const flux = new Column("flux", [1.5, null, 4], { unit: "Jy", description: "At 5 GHz" });
 */
export class Column<Data extends NDArray | RaggedArray = NDArray> {
  readonly name: string;
  /** What it holds: an NDArray, a RaggedArray, a Quantity, a Time, or a tagged node such as sky coordinates. */
  readonly content: Content;
  readonly unit: ColumnUnit | undefined;
  description: string;
  meta: Record<string, unknown>;

  /** `content` may also be a list or a typed array. */
  constructor(name: string, content: object, options: ColumnOptions = {}) {
    const {
      unit,
      description = "",
      meta = {},
    } = checkOptions("Column", options, ["unit", "description", "meta"]);
    this.name = name;
    this.content = toContent(content);
    const ownUnit = unitIn(this.content);
    if (ownUnit !== undefined && unit !== undefined && String(unit) !== String(ownUnit)) {
      throw new UsageError(
        "bad-column",
        `the column ${name} is given the unit ${unit}, but holds a quantity in ${ownUnit}`,
      );
    }
    if (shapeOf(this.content)?.length === 0)
      throw new UsageError("bad-column", `the column ${name} holds one value, not rows`);
    this.unit = ownUnit ?? unit;
    this.description = description;
    this.meta = meta;
    lockFields(this, "name", "content", "unit");
  }

  /** Like `instanceof Column`, but also true for one from another copy of this package. */
  static is(value: unknown): value is Column {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** Its values, not yet read. For a quantity or a time, these are in its own unit or format. */
  get data(): Data {
    const array = arrayIn(this.content);
    if (array) return array as Data;
    throw opaqueColumn(this);
  }

  /** The number of rows. Undefined if the column holds a node of an unknown kind. */
  get length(): number | undefined {
    return shapeOf(this.content)?.[0];
  }

  toString(): string {
    const array = arrayIn(this.content);
    const { datatype } = array ?? {};
    const type = typeof datatype === "string" ? datatype : JSON.stringify(datatype);
    const what = array ? `${type.replaceAll('"', "")} [${array.shape.join(", ")}]` : getTag(this.content);
    const { format, scale } = timeLabels(this.content);
    return [what, this.unit, format, scale]
      .filter((part) => part !== undefined)
      .join(" ")
      .trim();
  }

  [Symbol.for("asdf-ts.access")](): Access {
    const { content, description, meta } = this;
    const unit = this.unit === undefined ? undefined : String(this.unit);
    const parts = Object.entries({ data: content, unit, description, meta }).filter(
      ([, part]) => part !== undefined,
    );
    return { data: (isPlainMap(content) && arrayIn(content)) || content, unit, parts: () => new Map(parts) };
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string; children: Map<string, unknown> } {
    const children = new Map<string, unknown>();
    if (this.description) children.set("description", this.description);
    if (Object.keys(this.meta).length > 0) children.set("meta", this.meta);
    return { type: "Column", summary: String(this), children };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Column(${this.name}: ${this})`;
  }
}
Object.defineProperty(Column.prototype, BRAND, { value: true });

/** A column of any kind of data. */
export type AnyColumn = Column<NDArray | RaggedArray>;

/** Whether astropy's tables hold it under a column tag. They hold quantities, times and the like as they are. */
export function isDescribed({ content, unit, description, meta }: AnyColumn): boolean {
  return (
    description !== "" ||
    Object.keys(meta).length > 0 ||
    (unit !== undefined && unitIn(content) === undefined)
  );
}

/** Whether a QTable would turn its integers into floats, as it does to any tagged column with a unit. */
export function becomesFloat(column: AnyColumn): boolean {
  const datatype = arrayIn(column.content)?.datatype;
  return column.unit !== undefined && isDescribed(column) && /^(u?int|bool)/.test(String(datatype));
}

/** What describes a column's values, for the metadata of another format. */
export function labelsOf({ unit, description, content }: AnyColumn): Map<string, string> {
  const entries = Object.entries({ unit, description, ...timeLabels(content) });
  return new Map(entries.flatMap(([key, value]) => (value ? [[key, String(value)]] : [])));
}

export function opaqueColumn({ name, content }: AnyColumn): UsageError {
  const what = getTag(content) ?? content.constructor.name;
  return new UsageError(
    "opaque-column",
    `the column ${name} holds a ${what}, not an array; select the other columns, or use its content`,
  );
}

const LOCKED: PropertyDescriptor = { writable: false };

/** Makes assignments to these fields fail in JavaScript too, where they would be accepted and then not be written. */
export function lockFields<T extends object>(object: T, ...keys: (keyof T)[]): void {
  for (const key of keys) Object.defineProperty(object, key, LOCKED);
}
