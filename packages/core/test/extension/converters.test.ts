import { dumps, float, getTag, isFloat, loads, open, tagObject } from "@asdf-ts/core";
import { describe, expect, test } from "vitest";
import {
  again,
  extensionOf,
  fileOf,
  listening,
  Payload,
  Point,
  payloads,
  pointConverter,
  shapes,
  TAGS,
  textOf,
} from "../support/shapes.ts";

const using = (...extensions) => ({ extensions });

describe("converters", () => {
  test("round-trip a class, and record the extension", async () => {
    const extension = { ...shapes, package: { name: "shapes", version: "2.1.0" } };
    const tree = await again({ p: new Point(1, 2) }, using(extension));
    expect(tree.p).toStrictEqual(new Point(1, 2));
    expect(getTag(tree.p)).toBe(`${TAGS}point-1.0.0`);
    expect(tree.history.extensions.map((record) => [record.extension_uri, record.software.name])).toEqual([
      ["asdf://asdf-format.org/core/extensions/core-1.6.0", "@asdf-ts/core"],
      [shapes.extensionUri, "shapes"],
    ]);
    expect((await again(tree, using(extension))).history.extensions).toHaveLength(2);
  });

  test("match a subclass, unless it has its own converter", async () => {
    class Corner extends Point {}
    expect((await again({ p: new Corner(1, 2) }, using(shapes))).p).toStrictEqual(new Point(1, 2));
    const corners = { ...pointConverter, tags: [`${TAGS}corner-*`], types: [Corner] };
    const both = extensionOf(["point-1.0.0", "corner-1.0.0"], [pointConverter, corners]);
    expect(await textOf({ p: new Corner(1, 2) }, using(both))).toContain("corner-1.0.0");
  });

  test("match plain objects by canConvert", async () => {
    const converter = {
      tags: ["asdf://example.org/**"],
      canConvert: (value) => value.kind === "word",
      toTree: ({ text }) => text,
      fromTree: (text) => ({ kind: "word", text }),
    };
    const options = using(extensionOf(["word-1.0.0"], [converter]));
    expect(await textOf({ w: { kind: "word", text: "hi" } }, options)).toMatch(/word-1.0.0> '?hi/);
    expect((await again({ w: { kind: "word", text: "12" } }, options)).w).toEqual({
      kind: "word",
      text: "12",
    });
  });

  test("may be asynchronous", async () => {
    const converter = {
      ...pointConverter,
      toTree: async (p) => [p.x, p.y],
      fromTree: async ([x, y]) => new Point(x, y),
    };
    const nested = new Point(new Point(1, 2), 3);
    expect((await again({ nested }, using(extensionOf(["point-1.0.0"], [converter])))).nested).toStrictEqual(
      nested,
    );
  });

  test("write the first tag, keep the one that was read, and obey selectTag", async () => {
    const names = ["point-2.0.0", "point-1.0.0"];
    const options = using(extensionOf(names, [pointConverter]));
    expect(await textOf({ p: new Point(1, 2) }, options)).toContain("point-2.0.0");
    expect(await textOf(await loads(fileOf("p: !s!point-1.0.0 {x: 1, y: 2}"), options), options)).toContain(
      "point-1.0.0",
    );
    const choosy = extensionOf(names, [{ ...pointConverter, selectTag: (_value, tags) => tags[1] }]);
    expect(await textOf({ p: new Point(1, 2) }, using(choosy))).toContain("point-1.0.0");
  });

  test("defer to another converter, but not in a loop", async () => {
    class Polar {}
    const deferring = (toTree) => ({
      tags: [],
      types: [Polar],
      selectTag: () => null,
      toTree,
      fromTree() {},
    });
    const polar = new Polar();
    const tree = await again(
      { a: polar, b: polar },
      using(shapes, extensionOf([], [deferring(() => new Point(0, 1))])),
    );
    expect(tree.a).toStrictEqual(new Point(0, 1));
    expect(tree.b).toBe(tree.a);
    await expect(dumps({ polar }, using(extensionOf([], [deferring(() => new Polar())])))).rejects.toThrow(
      /at polar: .*loop/,
    );
  });

  test("keep 1.0 through an object, and write it on request", async () => {
    const tree = await loads(fileOf("p: !s!point-1.0.0 {x: 1.0, y: [2.0, 3]}"), using(shapes));
    tree.q = new Point(float(4), 5);
    const raw = await loads(await dumps(tree, using(shapes)), { raw: true });
    expect([isFloat(raw.p, "x"), isFloat(raw.p.y, 0), isFloat(raw.p.y, 1)]).toEqual([true, true, false]);
    expect([isFloat(raw.q, "x"), isFloat(raw.q, "y")]).toEqual([true, false]);
  });

  test("that give a primitive or a frozen object lose nothing", async () => {
    const converters = [
      { tags: [`${TAGS}hex-*`], toTree: String, fromTree: (text) => Number.parseInt(text, 16) },
      { ...pointConverter, fromTree: ({ x, y }) => Object.freeze(new Point(x, y)) },
    ];
    const options = using(extensionOf(["hex-1.0.0", "point-1.0.0"], converters));
    const tree = await loads(
      fileOf("a: !s!hex-1.0.0 ff\nb: !s!hex-1.0.0 10\np: !s!point-1.0.0 {x: 1.0, y: 2}"),
      options,
    );
    expect([tree.a, tree.b]).toEqual([255, 16]);
    tree.b = 17;
    expect(await textOf(tree, options)).toMatch(/a: !<.*hex-1.0.0> ff\nb: 17\np: .*x: 1.0/s);
  });

  test("name the place and the cause when they throw", async () => {
    const boom = () => {
      throw new Error("boom");
    };
    const options = using(
      extensionOf(["point-1.0.0"], [{ ...pointConverter, toTree: boom, fromTree: boom }]),
    );
    await expect(dumps({ a: [new Point(1, 2)] }, options)).rejects.toMatchObject({
      code: "converter-failed",
      path: ["a", 0],
    });
    await expect(loads(fileOf("a: [!s!point-1.0.0 {}]"), options)).rejects.toThrow(
      /at a\[0\]: .*point-1.0.0.*boom/,
    );
  });

  test("can own blocks", async () => {
    const bytes = await dumps(
      { a: new Payload(Uint8Array.of(1, 2)), b: new Payload(Uint8Array.of(3)) },
      using(payloads),
    );
    const file = await open(bytes, using(payloads));
    expect([...(await file.tree.b.content.read())]).toEqual([3]);
    delete file.tree.a;
    const rewritten = await open(await file.toBytes(), using(payloads));
    expect(await rewritten.blocks()).toHaveLength(1);
    expect([...(await rewritten.tree.b.content.read())]).toEqual([3]);
  });
});

describe("shared and cyclic objects", () => {
  test("keep their identity", async () => {
    const [a, b] = [new Point(1), new Point(2)];
    a.y = b;
    b.y = [a, b];
    const tree = await again({ a, b }, using(shapes));
    expect(tree.a.y).toBe(tree.b);
    expect(tree.b.y[0]).toBe(tree.a);
    expect(tree.b.y[1]).toBe(tree.b);
  });

  test("with hidden children need a generator", async () => {
    class Link {
      #next;
      get next() {
        return this.#next;
      }
      to(next) {
        this.#next = next;
        return this;
      }
    }
    const converter = { tags: [`${TAGS}link-*`], types: [Link], toTree: ({ next }) => ({ next }) };
    const withReader = (fromTree) => using(extensionOf(["link-1.0.0"], [{ ...converter, fromTree }]));
    const link = new Link();
    link.to(link);
    await expect(
      again(
        { link },
        withReader(({ next }) => new Link().to(next)),
      ),
    ).rejects.toMatchObject({ code: "cyclic-value" });
    const tree = await again(
      { link },
      withReader(function* (node) {
        const made = new Link();
        yield made;
        made.to(node.next);
      }),
    );
    expect(tree.link.next).toBe(tree.link);
  });

  test("may lead back to the root", async () => {
    const root = {};
    root.self = root;
    const tree = await again(root);
    expect(tree.self).toBe(tree);
  });
});

describe("a standard-version requirement", () => {
  const modern = { ...shapes, asdfStandardRequirement: { gte: "1.6.0" } };

  test("switches an extension off, with a warning", async () => {
    const options = listening(using(modern));
    const tree = await loads(fileOf("p: !s!point-1.0.0 {x: 1, y: 2}", "1.5.0"), options);
    expect(tree.p).not.toBeInstanceOf(Point);
    expect(options.warnings.map(({ code }) => code)).toEqual(["extension-switched-off", "missing-extension"]);
  });

  test("says what a version cannot express", async () => {
    await expect(
      dumps({ p: new Point(1, 2) }, listening({ ...using(modern), version: "1.5.0" })),
    ).rejects.toThrow(/at p: .*Point.*1\.5\.0/);
    const tree = await loads(fileOf("m: !core/subclass_metadata-1.0.0 {name: a}", "1.5.0"));
    await expect(dumps(tree, { version: "1.6.0" })).rejects.toThrow(/at m: .*subclass_metadata.*no such tag/);
  });
});

describe("unknown tags", () => {
  const yaml =
    "a: [!s!x-1.0.0 1, !s!x-1.0.0 2, !s!y-1.0.0 {}]\nb: !core/ndarray-1.1.0 [1]\nc: !core/integer-1.1.0 {}";

  test("give one warning for each extension", async () => {
    const options = listening();
    await loads(fileOf(yaml), options);
    expect(options.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/x-1.0.0, .*y-1.0.0/),
      expect.stringContaining("install @asdf-ts/ext-ndarray"),
    ]);
  });

  test("name the package that wrote them", async () => {
    const options = listening();
    await loads(
      await dumps(
        { p: new Point(1, 2) },
        using({ ...shapes, package: { name: "my-shapes", version: "1.2.3" } }),
      ),
      options,
    );
    expect(options.warnings[0].message).toContain(`${shapes.extensionUri} from my-shapes 1.2.3`);
  });

  test("are an error when strict", async () => {
    await expect(loads(fileOf(yaml), { strict: true })).rejects.toMatchObject({
      name: "ExtensionError",
      code: "missing-extension",
    });
  });

  test("keep their blocks, also in another file", async () => {
    const bytes = await dumps(
      { a: new Payload(Uint8Array.of(1)), b: new Payload(Uint8Array.of(2)) },
      using(payloads),
    );
    const { b } = await loads(bytes, listening());
    const tree = await loads(
      await dumps({ c: new Payload(Uint8Array.of(3)), b }, using(payloads)),
      using(payloads),
    );
    expect([...(await tree.b.content.read()), ...(await tree.c.content.read())]).toEqual([2, 3]);
  });

  test("can be written by hand", async () => {
    const tree = await again(
      { a: tagObject(`${TAGS}x-1.0.0`, [1]), b: tagObject(`${TAGS}x-1.0.0`, "2") },
      listening(),
    );
    expect([getTag(tree.a), getTag(tree.b), tree.b.value]).toEqual([`${TAGS}x-1.0.0`, `${TAGS}x-1.0.0`, "2"]);
  });
});

test.each([
  [() => {}, "function"],
  [Symbol("s"), "symbol"],
  [undefined, "undefined"],
  [new Point(1, 2), "Point"],
  [new Date(Number.NaN), "invalid Date"],
  ["\ud800", "lone surrogate"],
  [new Map([[1.5, 1]]), "key of type number"],
  [new Float32Array(1), "Float32Array; install @asdf-ts/ext-ndarray"],
  [2n ** 64n, "bigint"],
])("a value that cannot be written gives its path and type: %#", async (value, words) => {
  await expect(dumps({ a: [{ b: value }] })).rejects.toMatchObject({
    code: "unwritable-value",
    path: ["a", 0, "b"],
    message: expect.stringContaining(words),
  });
});

test("lazyTree converts a node on first access, and only once", async () => {
  const converted = [];
  const converter = { ...pointConverter, fromTree: ({ x, y }) => converted.push(x) && new Point(x, y) };
  const yaml =
    "a: &a !s!point-1.0.0 {x: 1, y: !s!point-1.0.0 {x: 2, y: 0}}\nb: [*a, !s!point-1.0.0 {x: 3, y: 0}]\nc: *a";
  const file = await open(fileOf(yaml), {
    lazyTree: true,
    extensions: extensionOf(["point-1.0.0"], [converter]),
  });
  file.tree.c = "replaced";
  expect(converted).toEqual([]);
  expect(file.tree.b[0]).toStrictEqual(new Point(1, new Point(2, 0)));
  expect(file.tree.a).toBe(file.tree.b[0]);
  expect([converted, file.tree.c]).toEqual([[2, 1], "replaced"]);
  expect((await loads(await file.toBytes(), using(shapes))).b[1]).toStrictEqual(new Point(3, 0));
});

test.each([
  [{ tags: [`${TAGS}piont-*`] }, /Point: its converter's tags match none/],
  [{ selectTag: () => `${TAGS}point-9.0.0` }, /at p: selectTag chose .*point-9.0.0/],
])("a converter with no tag that its extension lists is explained: %#", async (fields, reason) => {
  const extension = extensionOf(["point-1.0.0"], [{ ...pointConverter, ...fields }]);
  await expect(dumps({ p: new Point(1, 2) }, using(extension))).rejects.toThrow(reason);
});

test("a validator may return one message, or nothing", async () => {
  const validators = [
    { schemaProperty: "odd", validate: (_wanted, { n }) => (n % 2 ? undefined : "is even") },
  ];
  const options = { ...using({ ...shapes, validators }), customSchema: { odd: true } };
  expect((await again({ n: 1 }, options)).n).toBe(1);
  await expect(dumps({ n: 2 }, options)).rejects.toMatchObject({ problems: [{ message: "is even" }] });
});
