import { NDArray } from "@asdf-ts/ext-ndarray";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Quantity, Time } from "../src/index.ts";

const q = (value, unit) => new Quantity(value, unit);
const failure = (code) => expect.objectContaining({ code });

/** An array of 0, 1, 2… over a block that counts the bytes read from it. */
function counted(shape) {
  const size = shape.reduce((a, b) => a * b);
  const bytes = new Uint8Array(Float64Array.from({ length: size }, (_, index) => index).buffer);
  const block = {
    bytesRead: 0,
    describe: async () => ({ dataSize: bytes.length, compression: null, streamed: false }),
    async read({ offset = 0, length = bytes.length - offset, into = new Uint8Array(length) } = {}) {
      block.bytesRead += length;
      into.set(bytes.subarray(offset, offset + length));
      return into;
    },
    async *chunks(range) {
      yield await block.read(range);
    },
  };
  return { block, array: NDArray.fromBlock(block, { shape, datatype: "float64", byteorder: "little" }) };
}

test("numbers convert and combine", () => {
  expect(q(3, "km").to("m").value).toBe(3000);
  expect(String(q(1, "km").add(q(500, "m")))).toBe("1.5 km");
  expect(String(q(1, "km").subtract(q(500, "m")))).toBe("0.5 km");
  expect(String(q(6, "km").divide(q(2, "s")).multiply(2))).toBe("6 km / s");
  expect(String(q(9, "m2").pow(0.5))).toBe("3 m");
  expect([999, 1000, 1001].map((metres) => q(1, "km").compare(q(metres, "m")))).toEqual([1, 0, -1]);
  expect(q(500, "nm").to("THz", "spectral").value).toBeCloseTo(599.584916, 9);
  expect(() => q(1, "km").add(q(1, "s"))).toThrow(/"s" to "km"/);
});

test("operators are refused, as they would compare text", () => {
  expect(() => q(3, "m") > q(20, "km")).toThrow(/Quantity 3 m is not a number/);
  expect(() => q(3, "m") * 2).toThrow(/not operators/);
  expect(() => new Time("2020-01-01") < new Time(50000, { format: "mjd" })).toThrow(/not a number/);
  expect(`${q(3, "m")}`).toBe("3 m");
});

test("an opaque unit allows only what leaves it alone", () => {
  expect(String(q(1, "wibble").add(q(2, "wibble")).multiply(2))).toBe("6 wibble");
  expect(() => q(1, "wibble").multiply(q(1, "m"))).toThrow(failure("opaque-unit"));
});

test("levels on a logarithmic scale add only differences", () => {
  expect(String(q(20, "mag(AB)").add(q(500, "mmag")))).toBe("20.5 mag(AB)");
  expect(String(q(20, "mag(AB)").subtract(q(18, "mag(AB)")))).toBe("2 mag");
  expect(() => q(20, "mag(AB)").add(q(20, "mag(AB)"))).toThrow(failure("incompatible-units"));
  expect(() => q(20, "mag(AB)").add(q(1, "Jy"))).toThrow(failure("incompatible-units"));
  expect(() => q(1, "Jy").add(q(20, "mag(AB)"))).toThrow(failure("incompatible-units"));
  expect(() => q(20, "mag(AB)").multiply(2)).toThrow(failure("logarithmic-unit"));
});

test("a quantity cannot be changed, or made from text", () => {
  expect(() => Object.assign(q(1, "m"), { value: 2 })).toThrow(TypeError);
  for (const value of ["1", ["a"], null, {}]) expect(() => q(value, "m")).toThrow(failure("bad-value"));
});

test("typed arrays and lists become arrays, and masks are kept", async () => {
  expect(await q(Int16Array.of(1, 2), "km").to("m").toList()).toEqual([1000, 2000]);
  expect(await q(BigInt64Array.of(1n, 2n), "km").to("m").toList()).toEqual([1000, 2000]);
  const sum = q([1, null, 3], "km").add(q(NDArray.from([500, 0, -9], undefined, { mask: -9 }), "m"));
  expect(await sum.toList()).toEqual([1.5, null, null]);
  expect(
    await q(2, "s")
      .multiply(q([[1], [2]], "m"))
      .toList(),
  ).toEqual([[2], [4]]);
  expect(
    await q([1, 2], "km")
      .slice([1])
      .to("m")
      .add(q([1, 2], "m"))
      .toList(),
  ).toEqual([2001, 2002]);
  expect(await q(new Float32Array(0), "km").to("m").toList()).toEqual([]);
  expect(() => q([1], "m").add(q([1, 2], "m"))).toThrow(failure("shape-mismatch"));
});

test("complex arrays are scaled, and otherwise refused", async () => {
  const options = { shape: [2], datatype: "complex128", byteorder: "little" };
  const visibilities = q(
    NDArray.fromBlock(new Uint8Array(Float64Array.of(1, 2, 3, 4).buffer), options),
    "Jy",
  );
  expect([...(await visibilities.to("mJy").value.read()).data]).toEqual([1000, 2000, 3000, 4000]);
  expect([...(await visibilities.slice([1]).divide(2).value.read()).data]).toEqual([1.5, 2]);
  expect(() => visibilities.pow(2)).toThrow(failure("bad-value"));
});

test("nothing is read until asked for, and then only what is needed", async () => {
  const { array, block } = counted([1000, 600]);
  const metres = q(array, "km").to("m").add(q(1, "m"));
  expect([metres.shape, block.bytesRead]).toEqual([[1000, 600], 0]);
  expect(await metres.slice([7, [0, 2]]).toList()).toEqual([4_200_001, 4_201_001]);
  expect(block.bytesRead).toBe(16);
  const { data } = await metres.value.read();
  expect(data.every((value, index) => value === index * 1000 + 1)).toBe(true);
});

test("slicing and converting commute", async () => {
  const quantity = q(counted([4, 3, 5]).array, "km");
  const axis = fc.oneof(fc.nat(2), fc.constant(null), fc.tuple(fc.nat(2), fc.nat(5), fc.constantFrom(1, 2)));
  const property = fc.asyncProperty(fc.tuple(axis, axis, axis), async (slice) => {
    expect(await quantity.to("m").slice(slice).toList()).toEqual(
      await quantity.slice(slice).to("m").toList(),
    );
  });
  await fc.assert(property, { seed: 1 });
});

test("a long chain of steps reads its first array once, however often each result is used", async () => {
  let reads = 0;
  const read = (): Float64Array => Float64Array.of(++reads, 3);
  let x = new Quantity(NDArray.fromReader({ read }, { shape: [2], datatype: "float64" }), "m");
  for (let step = 0; step < 5000; step++) x = x.add(x).divide(2);
  expect(await x.toList()).toEqual([1, 3]);
});

test("a long chain of steps keeps the masks of all its arrays", async () => {
  let sum = new Quantity([0, 0, null], "m");
  for (let step = 0; step < 100; step++) sum = sum.add(new Quantity([1, step === 50 ? null : 1, 1], "km"));
  expect(await sum.toList()).toEqual([100_000, null, null]);
});
