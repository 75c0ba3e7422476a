import { inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { decodeBloscLz, decodeSnappy } from "../src/blosc/inner-codecs.ts";
import { shuffleBits } from "../src/blosc/shuffle.ts";
import { collect, compress, compressor, cut, decompress, join, kinds, same, sample } from "./support.ts";

const lines = Array.from(
  { length: 24 },
  (_, i) => `${i % 9} squared is ${(i % 9) ** 2}${".".repeat((i * i) % 11)}\n`,
);
const TEXT = new TextEncoder().encode(lines.join("") + "z".repeat(300));

// What the reference libraries, called from Python, make of TEXT.
test.each([
  [
    "zlib",
    "zlib",
    "eJwzUCguLE0sSk1RyCxWMOAyROYa6nEZIfNN9ICAyxhZyFIPBrhMULSaQQRNkQWNTEFCZshCxiB1XOYotkDM5LJAFjQzQVhkgOJksBB+Z6M7GZtTsbgUah2me7G6GIt7sbgUw6lwawiHNLqzMZzMVTUKiAYAqBEQuQ==",
  ],
  [
    "bzp2",
    "bzip2",
    "QlpoOTFBWSZTWaX2JaoAAFfZgOIQQCF/4CYgOhAACCAAhBIhRHkQaeoyGCpIoaGmgaNHqMwUuOlTTrRwT2yqqmBvgBYAXVaqy8K53Xk2Nl+1QrGCFZgleL1pRMMmc4y9YwQNMVSpUqVMrKpadZlZ0srcuU5KwJsJgS4monwT6JcTAms/Z2P4u5IpwoSFL7EtUA==",
  ],
  [
    "lz4",
    "LZ4",
    "AAAAqPkCAAD4ATAgc3F1YXJlZCBpcyAwCjEPAEgxLgoyEAB4NC4uLi4KMxMAJDkuAQAoCjQYACExNhgAKAo1FQB4MjUuLi4KNhMAeDM2Li4uCjcTABI0VAAoCjgVABE2fAABAgAaCrMAAZQAD7cACwyzAA+rAAEPqgAAAgIAD7AAAA+yAAIPsAAAD6oAAA2rAAJlAB8uagERDLcADbMALwp6AQD/FFB6enp6eg==",
  ],
  [
    "zstd",
    "Zstandard",
    "KLUv/WD5ATUEAEQDMCBzcXVhcmVkIGlzIDAKMTEuCjI0Li4uLgozOQo0MTYKNTI1NjMKNzQKODY0MDAuMTIKeiMgwIIJbMYHKKCizTl0EYG2HyA/lSJczdAqAQnU/mBmCWiAlgm4pMEmArpmyFcLMdssAkbgePHAUtxaMnyXLYwZs8W7jNDRei2cmXGEcGIJ",
  ],
  [
    "blsc",
    "BloscLZ",
    "AgEAAfkCAAD5AgAA0wAAABQAAAC7AAAAMjAgc3F1YXJlZCBpcyAwCjEgc3HADgQgMS4KMuACDwcgNC4uLi4KM+ACEgIgOS6gAAIuCjTgAhcJIDE2Li4uLi4KNeACFAcgMjUuLi4KNuACEgcgMzYuLi4KN+ACEgkgNDkuLi4uLgo44AIUAyA2NC6gAAEuCuAEsgQwLi4uLuAVtgA04Aay4Auq4AqpgAHgCq8ALuALseAKr+AKqeAIqgAuoADhGmngB7YANuEHXAIuCnrg/yAAAnp6eg==",
  ],
  [
    "blsc",
    "Blosc with Snappy and a byte shuffle",
    "AgFBBfkCAAD4AgAAxQEAABgAAAC+AQAAUAAAAJgBVDBhaTFhaQp1IC4zYWkuLiBycy41YWkFCAhzZSAFCAUFLHNlICBycyByczRhaQUiJC42YWkuCnUgOTgNLwE7AScMLnFkOQkuBAp65gEARgAAAJgBRCBycyByczJhaS4gcnMuLnNlIAUJAQgIcWQ0BQgFBSBxZDFzZSBzZSABJwEEBQUANw04AS8BBAE0CAp1IA0uAHrqAQBQAAAAmAFEc2Ugc2UgIHJzLnNlIC4ucWQxBQkocWQzCnUgOS5xZDYBFSgwCnUgLnFkNHFkOQEnAQQFBRE4CHFkMAU7AScoM2FpCnUgNnFkMnrqAQBXAAAAmAFUcWQwcWQxc2UgLnFkOS4KdSA2LnFkMgEICDdhaQEQADQBBTQuMWFpCnUgCnUgLnFkMQEiFC4ucWQzLgk4ADYBGAEEIC4yYWkuIHJzNAUuBDV66gEAVQAAAJgBIHUgCnUgLnFkNAEHWC40YWkuCnUgNTZhaS4gcnMuOGFpLi4wCQ0kMmFpM2FpCnUgNgEiAScENi4JOAA0ASIAMQErATQoc2UgIHJzNWFpLnrqAQADAAAAAQB6",
  ],
  [
    "blsc",
    "Blosc with Zstandard and a bit shuffle",
    "AgGUAoACAACAAgAA1gEAABQAAAC+AQAAKLUv/WCAAaUNAOQXJm4uTsAELkxwwQS4ODFxc8MFTODCBBfcwMWJySkAiqCgF1/x4BcHXeGDVlwEBR38Fw9aYdBBH/SiosL/FAjIKb9yiCtDnvIhpqRAQAzxK4ecMsQQDzllZSUAoICAQR/kgEEGPOQDBgUFBhzwQQ44ZMABHzAoCMj/D2JiHuARYh4R4xGIeXgQE0MMHiHmETHEQMzD46P/f3/7///9++////f/v//+Pi4ufMAHLnxwwQe48PFxccEFfODCBxdcwIWPj4//AK4TE9zAjVPcnMIFTHBznZhwCtw4xYUJJ2CCm5sLACDFxUEfdIXBLxz8FQcFLSqu8MFfGLziir84KCj4/whKyhAP8coQVwz5KUNAUlZe+RCvCDnllE8ZAgIiAFDQgR9wkAGDHvBBBwSAggzyAQcdMOigDzowIOD/4ocHxECMR8Q8QgweEBM/PPIIxHhEzAMP8ICYmNj//v/v///f398uHx9cwAUfXPjABXxwcfn44ANc8MGFDz7gg4uLyxiokEREJJT4+0BNDNUBkEQkzGr/v+ZhKEUgbswdXNBiX97zG0WBRFegRy1WSoZPa26sJgc=",
  ],
])("%s reads %s", async (label, name, stored) => {
  const text = name.includes("bit shuffle") ? TEXT.subarray(0, 640) : TEXT;
  for (const platform of ["node", "portable"]) {
    expect(await decompress(compressor(platform, label), Buffer.from(stored, "base64"), text.length)).toEqual(
      text,
    );
  }
});

test.each([
  [8, [0xff, 0xff, 0, 0, 0, 0, 0, 0]],
  [12, Array(12).fill(3)],
])("bits are shuffled only where elements come in eights: %d", (count, expected) => {
  const target = new Uint8Array(count);
  shuffleBits(new Uint8Array(count).fill(3), target, 1);
  expect([...target]).toEqual(expected);
});

describe("a match reaches the byte that its distance says", () => {
  const past = sample("noise", 70_000);
  const copyOf = (distance, length) => past.subarray(-distance, past.length - distance + length);

  test.each([
    ["11 bits", [(5 << 5) | (3 << 2) | 1, 0x21], 0x521, 7],
    ["16 bits", [(40 << 2) | 2, 0x34, 0x92], 0x9234, 41],
    ["32 bits", [(2 << 2) | 3, 0x01, 0x02, 0x01, 0], 0x10201, 3],
  ])("in Snappy, with %s", (_, match, distance, length) => {
    const size = past.length + length;
    const start = [128 | (size & 127), 128 | ((size >> 7) & 127), size >> 14, 62 << 2, 0x6f, 0x11, 0x01];
    const target = new Uint8Array(size);
    expect(decodeSnappy(join(start, past, match), target)).toBe(size);
    expect(same(target, join(past, copyOf(distance, length)))).toBe(true);
  });

  test.each([
    ["13 bits", [(2 << 5) | 0x12, 0x34], 0x1235, 4],
    ["a long length", [(7 << 5) | 0x12, 255, 3, 0x34], 0x1235, 267],
    ["a far distance", [(1 << 5) | 31, 255, 0x80, 0x02], 8192 + 0x8002, 3],
  ])("in BloscLZ, with %s", (_, match, distance, length) => {
    const literals = Array.from({ length: past.length / 20 }, (_, i) => [
      19,
      ...past.subarray(20 * i, 20 * i + 20),
    ]);
    const target = new Uint8Array(past.length + length);
    expect(decodeBloscLz(join(literals.flat(), match), target)).toBe(target.length);
    expect(same(target, join(past, copyOf(distance, length)))).toBe(true);
  });
});

test("a Blosc block too short to hold a stream's length is damaged", async () => {
  const header = [2, 1, 0x30, 1, 200, 0, 0, 0, 100, 0, 0, 0, 36, 0, 0, 0];
  const stored = Uint8Array.of(...header, 24, 0, 0, 0, 26, 0, 0, 0, ...new Uint8Array(12));
  await expect(decompress(compressor("node", "blsc"), stored, 200)).rejects.toThrow(/a Blosc block does not/);
});

test("slices that are deflated apart make one stream, with its checksum", async () => {
  const data = sample("noise", 2 ** 21 + 7).fill(255, 0, 2 ** 20);
  expect(same(inflateSync(await compress(compressor("node", "zlib"), data)), data)).toBe(true);
});

test("bzip2 is written with the header and checksums of the format", async () => {
  const hex = Buffer.from(await compress(compressor("node", "bzp2"), TEXT)).toString("hex");
  expect(hex.slice(0, 28)).toBe("425a6839314159265359a5f625aa");
});

describe("writing Blosc", () => {
  const blosc = compressor("node", "blsc");

  test("the header says what the options asked", async () => {
    const stored = await compress(blosc, new Uint8Array(4096), {
      cname: "zstd",
      shuffle: 2,
      typesize: 4,
      blocksize: 1030,
    });
    expect([...stored.subarray(0, 4)]).toEqual([2, 1, 0b100_10100, 4]);
    expect([...new Uint32Array(stored.buffer, 4, 4)]).toEqual([4096, 1024, stored.length, 32]);
  });

  test("noise is stored as it is", async () => {
    const noise = sample("noise", 1000);
    expect((await compress(blosc, noise)).subarray(16)).toEqual(noise);
  });

  test.each([
    {},
    { typesize: 6, blocksize: 2000 },
    { cname: "lz4hc", shuffle: 2, typesize: 3 },
    { cname: "zlib", shuffle: 0 },
  ])("it reads back, with %o", async (options) => {
    for (const data of kinds.flatMap((kind) => [0, 5, 9001].map((size) => sample(kind, size)))) {
      expect(same(await decompress(blosc, await compress(blosc, data, options), data.length), data)).toBe(
        true,
      );
    }
  });
});

test.each(["zlib", "bzp2", "zstd"])("%s decodes a stream of unknown size", async (label) => {
  const codec = compressor("node", label);
  expect(await collect(codec.decompressStream(cut(await compress(codec, TEXT)), Infinity))).toEqual(TEXT);
});

test("an LZ4 frame under the label lz4 is not copied, since Python cannot read it", async () => {
  const lz4 = compressor("node", "lz4");
  expect([
    lz4.canCopy(Uint8Array.of(4, 0x22, 0x4d, 0x18, 0x60)),
    lz4.canCopy(await compress(lz4, TEXT)),
  ]).toEqual([false, true]);
});
