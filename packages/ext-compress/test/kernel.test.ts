import { decodeLz4, encodeLz4 } from "@asdf-ts/kernels";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeBlock } from "../src/lz4/decode-block.ts";
import { encodeBlock } from "../src/lz4/encode-block.ts";

/** Runs of repeated patterns, which give matches at every short distance, and literals between them. */
const data = fc
  .array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40, size: "max" }), fc.nat(600)), { minLength: 1 })
  .map((runs) => {
    const bytes = runs.flatMap(([pattern, length]) =>
      Array.from({ length }, (_, at) => pattern[at % pattern.length]),
    );
    return Uint8Array.from([...Array(Math.max(1024 - bytes.length, 0)).keys(), ...bytes]);
  });

/** A block that does not start its buffer is decoded by JavaScript. */
function inJavaScript(block, length) {
  const target = new Uint8Array(1 + length);
  return target.subarray(1, decodeBlock(block, target, 1));
}

test("the LZ4 kernel and the JavaScript codec read each other's blocks", async () => {
  const property = fc.asyncProperty(data, async (bytes) => {
    expect(Buffer.compare(inJavaScript(encodeLz4(bytes).slice(), bytes.length), bytes)).toBe(0);
    const target = new Uint8Array(bytes.length);
    expect(decodeLz4(await encodeBlock(bytes, { tries: 4, stride: 1 }), target)).toBe(bytes.length);
    expect(Buffer.compare(target, bytes)).toBe(0);
  });
  await fc.assert(property, { seed: 25, numRuns: 200 });
});

test("the kernel accepts no damaged block that JavaScript refuses, and decodes the rest alike", () => {
  const property = fc.property(data, fc.nat(), fc.nat(255), fc.nat(3), (bytes, place, value, cut) => {
    const whole = encodeLz4(bytes).slice();
    const block = whole.with(place % whole.length, value).subarray(0, whole.length - cut);
    const target = new Uint8Array(bytes.length);
    const length = decodeLz4(block, target);
    if (length >= 0)
      expect(Buffer.compare(inJavaScript(block, bytes.length), target.subarray(0, length))).toBe(0);
    else expect(() => decodeBlock(block, target)).toThrow("LZ4");
  });
  fc.assert(property, { seed: 25, numRuns: 1000 });
});
