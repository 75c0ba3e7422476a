import { UsageError } from "@asdf-ts/core";
import { NDArray, type Slice } from "@asdf-ts/ext-ndarray";

/** One value of an array. */
export type Element = number | string;

/** An array, or a single value that stands for every element. */
export type Operand = Element | NDArray;

/** Lists of `T`, nested to any depth. */
export type Lists<T> = readonly (T | Lists<T>)[];

/** Numbers in any form that makes an array. A null in a list is a masked element. */
export type Numbers = NDArray | (ArrayBufferView & ArrayLike<number | bigint>) | Lists<number | null>;

/** One value or an array of them, computed element by element from operands that may not be read yet. */
export interface Series<T> {
  readonly operands: readonly Operand[];
  /** The result for one element of each operand. This series' own start at `elements[first]`. */
  at(elements: readonly Element[], first: number): T;
}

/** An operand, as it is. */
export function seriesOf<T extends Element>(operand: T | NDArray): Series<T> {
  return { operands: [operand], at: (elements, first) => elements[first] as T };
}

export function map<T, U>({ operands, at }: Series<T>, compute: (value: T) => U): Series<U> {
  return settle({ operands, at: (elements, first) => compute(at(elements, first)) });
}

/** Pairs the elements of two series of one shape. A single value pairs with every element. */
export function zip<A, B, U>(left: Series<A>, right: Series<B>, compute: (a: A, b: B) => U): Series<U> {
  const [one, other] = [shapeOf(left), shapeOf(right)];
  if (one.length > 0 && other.length > 0 && String(one) !== String(other)) {
    throw new UsageError("shape-mismatch", `cannot combine arrays of shapes [${one}] and [${other}]`);
  }
  const count = left.operands.length;
  return settle({
    operands: [...left.operands, ...right.operands],
    at: (elements, first) => compute(left.at(elements, first), right.at(elements, first + count)),
  });
}

/** A series of one value that is known already. */
export function constant<T>(value: T): Series<T> {
  return { operands: [], at: () => value };
}

/** Computes a single value now, so that a long chain of steps does not pile up behind it. */
function settle<T>(series: Series<T>): Series<T> {
  return arraysOf(series.operands).length > 0 ? series : constant(series.at(series.operands as Element[], 0));
}

export function shapeOf({ operands }: Series<unknown>): readonly number[] {
  return arraysOf(operands).find(({ ndim }) => ndim > 0)?.shape ?? [];
}

export function arraysOf(operands: readonly Operand[]): NDArray[] {
  return operands.filter((operand) => typeof operand === "object");
}

export function sliceSeries<T>(series: Series<T>, slice: Slice): Series<T> {
  if (shapeOf(series).length === 0) throw new UsageError("not-an-array", "a single value cannot be sliced");
  const cut = (operand: Operand): Operand =>
    typeof operand === "object" && operand.ndim > 0 ? operand.slice(slice) : operand;
  return { operands: series.operands.map(cut), at: series.at };
}

/** The value of a series that holds no array. `action` is named in the error if it does. */
export function single<T>({ operands, at }: Series<T>, action: string): T {
  if (arraysOf(operands).length === 0) return at(operands as Element[], 0);
  throw new UsageError("not-a-scalar", `${action} needs a single value, not an array`);
}

/** Takes a typed array or lists for an NDArray. `what` is named in the error for anything else. */
export function toArray(value: unknown, what: string): NDArray {
  if (NDArray.is(value)) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return NDArray.from(value as number[]);
  const type = value === null ? "null" : typeof value;
  throw new UsageError("bad-value", `${what} cannot be of type ${type}`);
}

/** What an operand's elements are. */
export function kindOf(operand: Operand): "real" | "complex" | "text" | "other" {
  if (typeof operand !== "object") return typeof operand === "number" ? "real" : "text";
  const { datatype } = operand;
  if (typeof datatype !== "string") return typeof datatype[1] === "number" ? "text" : "other";
  return datatype.startsWith("complex") ? "complex" : "real";
}

/** An operand's values as nested lists, or the value itself. */
export async function listOf<T extends Element>(operand: T | NDArray): Promise<T | null | Lists<T | null>> {
  return typeof operand === "object" ? ((await operand.toList()) as Lists<T | null>) : operand;
}

/** Spells an operand without reading it. */
export function showOperand(operand: Operand): string {
  return typeof operand === "object" ? `array[${operand.shape.join(", ")}]` : String(operand);
}
