/** A plane of values, row by row. */
export interface Image {
  values: ArrayLike<number>;
  width: number;
  height: number;
  /** 1 where a pixel is missing. */
  mask?: Uint8Array;
}

/** One real number for each element that `NDArray.read` gave. A complex element gives its magnitude. */
export function pixelValues(
  data: ArrayLike<number> | ArrayLike<bigint>,
  datatype: string,
): ArrayLike<number> {
  if (datatype === "int64" || datatype === "uint64")
    return Float64Array.from(data as ArrayLike<bigint>, Number);
  const parts = data as ArrayLike<number>;
  if (!datatype.startsWith("complex")) return parts;
  return new Float64Array(parts.length / 2).map((_, index) =>
    Math.hypot(parts[2 * index], parts[2 * index + 1]),
  );
}
