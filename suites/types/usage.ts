// A user's program, which is compiled against the installed package and never run.
import {
  AsdfFile,
  type Converter,
  dumps,
  FitsFile,
  getExtensionManager,
  load,
  loads,
  NDArray,
  open,
  type Tree,
  Wcs,
} from "asdf-ts";
import { CustomType } from "asdf-ts/legacy";
import { roundTrip } from "asdf-ts/testing";
import type { Frame } from "./frame.js";

class Point {
  readonly x: number;
  private constructor(x: number) {
    this.x = x;
  }
  static at(x: number): Point {
    return new Point(x);
  }
}

export const converter: Converter<Point, { x: number }> = {
  tags: [],
  types: [Point],
  // @ts-expect-error: a Point has no y
  toTree: (point) => ({ x: point.y }),
  // @ts-expect-error: this is no Point
  fromTree: (node) => node.x,
};
// @ts-expect-error: a Date is no Point
export const wrongClass: Converter<Point>["types"] = [Date];

export async function typedTrees(): Promise<unknown[]> {
  const file = await open<Frame>("frame.asdf");
  const seconds: number = file.copy().tree.roman.meta.exposure.time.value;
  const pixels: Float32Array = (await file.tree.roman.data.read()).data;
  // @ts-expect-error: the key is misspelled
  (await load<Frame>("frame.asdf")).roman.mtea;
  const untyped: AsdfFile = file;
  return [seconds, pixels, untyped, await Wcs.from(file.tree.roman.meta.wcs), await loads<Frame>("")];
}

export async function guards(value: unknown): Promise<Float64Array | Int16Array | string[] | undefined> {
  if (NDArray.is(value, "ucs4")) return (await value.read()).data;
  if (NDArray.is(value, ["float64", "int16"])) return (await value.read()).data;
  // @ts-expect-error: this gives a Float32Array
  if (NDArray.is(value, "float32")) return (await value.read()).data;
  return undefined;
}

export async function blobs(): Promise<Blob> {
  (await getExtensionManager()).getConverterForType(Point);
  const array = NDArray.from([1]);
  return new Blob([
    await dumps({}),
    await new AsdfFile().toBytes(),
    await new FitsFile([]).toBytes(),
    await array.bytes(),
  ]);
}

export async function roundTrips(): Promise<unknown[]> {
  const { flux, name } = await roundTrip({ flux: Float32Array.of(1), name: "a" });
  const counts = await roundTrip(Int32Array.of(1));
  const point = await roundTrip(Point.at(1));
  // @ts-expect-error: it is still a Point
  point.y;
  // @ts-expect-error: it is still text
  name.toFixed();
  return [await flux.toList(), await counts.toList()];
}

/** What compiled against the first release. */
export async function released<T extends Tree>(tree: T, other: Uint8Array): Promise<unknown[]> {
  const file = new AsdfFile({ gain: 1 });
  file.tree.anything = (await load("a.asdf")).at.any.depth;
  let bytes = await dumps(tree);
  bytes = other;
  const wrapped: typeof open = (source: Parameters<typeof open>[0]): Promise<AsdfFile> => open(source);
  const same: T = await roundTrip(tree);
  const arrays: NDArray[] = [1, NDArray.from([1])].filter(NDArray.is);
  return [bytes, wrapped, same, arrays, await roundTrip<Point>(Point.at(1)), CustomType];
}
