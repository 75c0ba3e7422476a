let table: Float32Array | undefined;

function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const [exponent, fraction] = [(bits >> 10) & 0x1f, bits & 0x3ff];
  if (exponent === 0x1f) return fraction ? Number.NaN : sign * Infinity;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (1024 + fraction) * 2 ** (exponent - 25);
}

/** The value of each of the 65,536 bit patterns. */
export function halfValues(): Float32Array {
  table ??= Float32Array.from({ length: 0x10000 }, (_, bits) => halfToNumber(bits));
  return table;
}

/** The bits of the nearest float16, with ties going to the even one. */
export function numberToHalf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const magnitude = Math.abs(value);
  if (magnitude >= 65520) return sign | 0x7c00;
  const exponent = Math.max(31 - Math.clz32(magnitude * 2 ** 14), 0);
  const steps = magnitude * 2 ** (24 - exponent);
  const rounded = steps % 2 === 0.5 ? Math.floor(steps) : Math.round(steps);
  // The leading bit of `rounded` carries into the exponent.
  return sign | ((exponent << 10) + rounded);
}

/** Widens the halves that lie in the second half of `data`'s own bytes, so that no other buffer is needed. */
export function widenHalves(data: Float32Array): void {
  const values = halfValues();
  const halves = new Uint16Array(data.buffer, data.byteOffset + 2 * data.length, data.length);
  for (let index = 0; index < data.length; index++) data[index] = values[halves[index]];
}
