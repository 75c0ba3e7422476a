import { getTag, isPlainMap, tagObject, UsageError } from "@asdf-ts/core";
import { NDArray, type Slice } from "@asdf-ts/ext-ndarray";
import { RaggedArray } from "./ragged-array.ts";

/**
 * What a column can hold: an array, or an object around one. Quantities and times are known by their
 * brands, since ext-units need not be installed; without it they are tagged maps of the same shape.
 */
export type Content = object;

/** A unit's text, or a Unit where ext-units is installed. `String(unit)` gives the text of either. */
export type ColumnUnit = string | { toString(): string };

/** A Quantity, a Time or a TimeDelta. */
interface Wrapper {
  readonly value: unknown;
  readonly shape: readonly number[];
  slice(slice: Slice): Wrapper;
}

/** Rows `start` to `stop`, every `step`th. All three are in range. */
export type RowRange = [start: number, stop: number, step: number];

const QUANTITY = Symbol.for("asdf-ts.quantity");
const WRAPPERS = [QUANTITY, Symbol.for("asdf-ts.time"), Symbol.for("asdf-ts.time-delta")];

export function isWrapper(content: Content): content is Wrapper {
  return WRAPPERS.some((brand) => brand in content);
}

export function isQuantity(content: Content): boolean {
  return QUANTITY in content || Boolean(getTag(content)?.includes("/unit/quantity-"));
}

/** The unit that content brings with it: that of a quantity, or of a tagged node like one, such as a Longitude. */
export function unitIn(content: Content): ColumnUnit | undefined {
  const hasUnit = isQuantity(content) || arrayKey(content) === "value";
  return hasUnit ? (content as { unit?: ColumnUnit }).unit : undefined;
}

/** Whether content is an angle, a longitude or a latitude, as astropy writes them. */
export function isAngle(content: Content): boolean {
  return /\/coordinates\/(angle|longitude|latitude)-/.test(getTag(content) ?? "");
}

/** What a time's values mean. Other content has neither. */
export function timeLabels(content: Content): { format?: unknown; scale?: unknown } {
  const { format, scale } = content as Record<string, unknown>;
  return { format, scale };
}

/** The key under which an unconverted quantity, time or mixin holds its array. */
function arrayKey(content: Content): string | undefined {
  return isPlainMap(content) ? ["value", "array"].find((key) => NDArray.is(content[key])) : undefined;
}

/** Takes lists and typed arrays for NDArrays. */
export function toContent(data: unknown): Content {
  if (typeof data !== "object" || data === null) {
    throw new UsageError(
      "bad-column",
      `a column holds an array, a list, a quantity or a time, not ${String(data)}`,
    );
  }
  const isList = Array.isArray(data) && getTag(data) === undefined;
  return isList || ArrayBuffer.isView(data) ? NDArray.from(data) : data;
}

/** The array inside, if there is just one. */
export function arrayIn(content: Content): NDArray | RaggedArray | undefined {
  if (NDArray.is(content) || RaggedArray.is(content)) return content;
  if (isWrapper(content)) return NDArray.from(content.value);
  const key = arrayKey(content);
  return key === undefined ? undefined : (content as Record<string, NDArray>)[key];
}

const COORDINATES = /\/coordinates\/(skycoord|earthlocation|representation|frames\/\w+)-/;
/** Longitudes, then latitudes, then the rest. Files have their keys in alphabetical order. */
const LEADING = [/^(ra|l|lon|sgl|az|Tx)$/, /^(dec|b|lat|sgb|alt|Ty)$/, /^distance$/, /./];

/** The arrays of one of astropy's coordinates, by name: `ra`, `dec`, `distance` and so on. Other content has none. */
export function componentsOf(content: Content): [name: string, content: Content][] {
  if (!isPlainMap(content) || !COORDINATES.test(getTag(content) ?? "")) return [];
  const holder = Object(content.data ?? content);
  const rank = (name: string): number => LEADING.findIndex((pattern) => pattern.test(name));
  return Object.entries<Content>(holder.components ?? holder)
    .filter(([, part]) => typeof part === "object" && part !== null && arrayIn(part)?.shape.length)
    .sort(([a], [b]) => rank(a) - rank(b));
}

/** A copy of a coordinate with other components. */
function withComponents(content: Content, components: Record<string, unknown>): Content {
  const node = content as Record<string, Content>;
  const changes = node.data
    ? { data: withComponents(node.data, components) }
    : node.components && { components: { ...node.components, ...components } };
  return tagObject(getTag(node) as string, { ...node, ...(changes ?? components) });
}

/** Undefined for what we cannot see into. */
export function shapeOf(content: Content): readonly number[] | undefined {
  if (isWrapper(content)) return content.shape;
  return arrayIn(componentsOf(content)[0]?.[1] ?? content)?.shape;
}

export function sliceContent(content: Content, range: RowRange): Content | undefined {
  if (NDArray.is(content) || isWrapper(content)) return content.slice([range]);
  if (RaggedArray.is(content)) return sliceRagged(content, range);
  const components = componentsOf(content).map(([name, part]) => [name, sliceContent(part, range)]);
  if (components.length > 0) return withComponents(content, Object.fromEntries(components));
  const key = arrayKey(content);
  if (key === undefined) return undefined;
  const rows = (arrayIn(content) as NDArray).slice([range]);
  return key === "array" ? rows : tagObject(getTag(content) as string, { ...content, [key]: rows });
}

function sliceRagged(array: RaggedArray, [first, end, step]: RowRange): RaggedArray {
  return new RaggedArray({
    length: Math.ceil((end - first) / step),
    datatype: array.datatype,
    limits: array.limits,
    async readRows(start, stop) {
      if (start === stop) return [];
      const rows = await array.rows(first + start * step, first + (stop - 1) * step + 1);
      return rows.filter((_, index) => index % step === 0);
    },
  });
}
