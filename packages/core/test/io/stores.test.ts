import { dump, load, open, openSource, writeToTarget } from "@asdf-ts/core";
import { expect, test } from "vitest";

class Payload {
  constructor(content, storage?) {
    Object.assign(this, { content, storage });
  }
}

/** A store in memory that reads each object as it is now, as a careless one would. */
function setUp(overrides = {}) {
  const objects = new Map();
  const box = {
    open(url) {
      const object = objects.get(url.href);
      if (!object) throw Object.assign(new Error("gone"), { code: "ENOENT" });
      const read = (offset, length) => objects.get(url.href).bytes.subarray(offset, offset + length);
      return { size: object.bytes.length, version: object.version, read };
    },
    async write(url, chunks, { ifVersion }) {
      const all = [];
      for await (const chunk of chunks) all.push(chunk);
      if (ifVersion !== undefined && ifVersion !== (objects.get(url.href)?.version ?? null))
        throw new Error("stale");
      objects.set(url.href, { bytes: Buffer.concat(all), version: `${Math.random()}` });
    },
    remove: async (url) => void objects.delete(url.href),
    ...overrides,
  };
  const tag = "asdf://example.org/tags/payload-1.0.0";
  const converter = {
    tags: [tag],
    types: [Payload],
    toTree: ({ content, storage }, _, ctx) => ({ source: ctx.addBlock(content, { storage }) }),
    fromTree: ({ source }, _, ctx) =>
      new Payload(ctx.getBlock(source), source.length ? "external" : undefined),
  };
  const extension = { extensionUri: "asdf://example.org/box", tags: [tag], converters: [converter] };
  return {
    objects,
    options: { extensions: [{ ...extension, contributes: { stores: { box } } }], discover: false },
  };
}

const payload = (text, storage?) => new Payload(Buffer.from(text), storage);
const textOf = async ({ content }) => Buffer.from(await content.read()).toString();

test("a file, its parts and its references are written to a store and read from it", async () => {
  const { objects, options } = setUp();
  await dump({ gain: 2 }, "box://one/flat.asdf.gz", options);
  await dump(
    { a: payload("far", "external"), gain: { $ref: "../flat.asdf.gz#/gain" } },
    "box://one/in/a.asdf",
    options,
  );
  const file = await open("box://one/in/a.asdf", options);
  await file.resolveReferences();
  expect([await textOf(file.tree.a), file.tree.gain]).toEqual(["far", 2]);
  await file.update();
  expect([...objects.keys()].sort()).toEqual([
    "box://one/flat.asdf.gz",
    "box://one/in/a.asdf",
    "box://one/in/a0000.asdf",
  ]);
});

test.each(["box://two/b.asdf", "file:///b.asdf", "other://one/b.asdf"])(
  "a file in a store cannot reach %s",
  async (uri) => {
    const { options } = setUp();
    await dump({ b: { $ref: uri } }, "box://one/a.asdf", options);
    await expect((await open("box://one/a.asdf", options)).resolveReferences()).rejects.toMatchObject({
      code: "outside-file",
    });
  },
);

test("arrays stay readable when their own object is replaced, and a stale update is refused", async () => {
  const { options } = setUp();
  await dump({ a: payload("first") }, "box://one/a.asdf", options);
  const [file, rival] = [await open("box://one/a.asdf", options), await open("box://one/a.asdf", options)];
  for (const note of ["long ".repeat(40), "short"]) {
    file.tree.note = note;
    await (note === "short" ? file.update() : file.writeTo("box://one/a.asdf"));
    expect(await textOf(file.tree.a)).toBe("first");
  }
  rival.tree = {};
  await expect(rival.update()).rejects.toThrow();
  expect((await load("box://one/a.asdf", options)).note).toBe("short");
});

test("a failed write publishes nothing, and removes its parts", async () => {
  const { objects, options } = setUp();
  const failing = new Payload({
    size: 2 ** 25,
    *chunks() {
      yield new Uint8Array(2 ** 22);
      throw new Error("no more");
    },
  });
  await expect(dump({ a: payload("x", "external"), failing }, "box://one/a.asdf", options)).rejects.toThrow(
    "no more",
  );
  expect(objects.size).toBe(0);
});

test.each([
  [{}, { code: "not-found", file: "box://one/a" }],
  [
    { open: () => undefined },
    { code: "bad-plugin-result", message: expect.stringContaining("example.org/box") },
  ],
  [{ open: () => ({ size: -1, read() {} }) }, { code: "bad-plugin-result" }],
  [{ open: () => ({ size: 9, read: () => new Uint8Array(1) }) }, { code: "short-read" }],
  [{ open: 1 }, { code: "contribution-failed" }],
])("what a store gives is checked: %#", async (overrides, failure) => {
  await expect(openSource("box://one/a", setUp(overrides).options)).rejects.toMatchObject(failure);
});

test.each([
  [undefined, "only reads"],
  [async () => {}, "before it had taken all its chunks"],
  [() => Promise.reject(new Error("full")), "cannot write: full"],
])("a write that a store does not make is an error: %#", async (write, message) => {
  const writing = writeToTarget(
    "box://one/a",
    (sink) => sink.write(new Uint8Array(2 ** 22)),
    setUp({ write }).options,
  );
  await expect(writing).rejects.toThrow(message);
});

test("an abort ends the wait for a store, and an unknown scheme is named", async () => {
  const { options } = setUp({ open: () => new Promise(() => {}) });
  await expect(open("box://one/a", { ...options, signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  await expect(open("bag://one/a", options)).rejects.toThrow('contributes "bag" to stores');
});
