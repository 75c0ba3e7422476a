import {
  AsdfFile,
  describe,
  dumps,
  getTag,
  isFloat,
  loads,
  NDArray,
  nodeOf,
  open,
  partsOf,
  readYaml,
  viewTree,
} from "asdf-ts";
import { expect, test } from "vitest";
import { yamlToAsdf } from "../../src/testing/index.ts";

const TAG = "asdf://example.org/tags/box-";

class Box {
  #parts;
  constructor(parts) {
    this.#parts = { ...parts };
  }
  get parts() {
    return this.#parts;
  }
}
const extensionOf = (converter, tags = [`${TAG}2.0.0`, `${TAG}1.0.0`]) => ({
  extensionUri: "asdf://example.org/extensions/box-1.0.0",
  tags,
  converters: [
    {
      tags: ["**"],
      types: [Box],
      toTree: ({ parts }) => parts,
      fromTree: (node) => new Box(node),
      ...converter,
    },
  ],
});
const extensions = extensionOf();
const openYaml = (yaml, options) =>
  open(yamlToAsdf(yaml.replaceAll("!box", `!<${TAG}1.0.0>`)), { extensions, ...options });

test("tools see private fields as the node, as it is now", async () => {
  const file = await openYaml("box: !box {gain: 2.0, inner: !box {id: 7}}");
  file.tree.box.parts.added = "later";
  expect(file.search("id").paths).toEqual([["box", "inner", "id"]]);
  expect(await file.info()).toMatch(
    /box \(Box\)\n.*gain \(float\): 2\.0\n.*inner.*\n.*id \(int\): 7\n.*added \(string\): later/,
  );
  expect([getTag(nodeOf(file.tree.box)), isFloat(file.tree.box, "gain")]).toEqual([`${TAG}1.0.0`, true]);
  expect(() => file.search("gain").replace(3)).toThrow("does not allow it");
});

test("asStored shows the file's node, and runs no toTree", async () => {
  const renaming = extensionOf({ toTree: () => ({ renamed: 1 }) });
  const keys = async (asStored) => [
    ...partsOf((await openYaml("box: !box {ml: 1}", { extensions: renaming, asStored })).tree.box).keys(),
  ];
  expect([await keys(false), await keys(true)]).toEqual([["renamed"], ["ml"]]);
});

test("a view shares arrays, and modify makes objects anew through their converters", async () => {
  const array = NDArray.from([1, 2]);
  const box = new Box({ array, gain: 2 });
  const tree = { list: [box], again: box, other: { untouched: true } };
  const asynchronous = extensionOf({ toTree: async ({ parts }) => parts });
  const view = await viewTree(tree, { extensions: asynchronous });
  expect(view.tree.list[0].array).toBe(array);
  expect([
    view.tree.other === tree.other,
    view.tree.again === view.tree.list[0],
    view.original(view.tree.again) === box,
  ]).toEqual([true, true, true]);
  const copy = await view.modify((value, path) => (path.at(-1) === "gain" ? 4 : value));
  expect([copy.again.parts.gain, copy.again === copy.list[0], box.parts.gain]).toEqual([4, true, 2]);
});

test("an object with blocks of its own is made anew with them", async () => {
  const holding = extensionOf({
    toTree: ({ parts }, _, ctx) => ({ name: parts.name, source: ctx.addBlock(parts.bytes) }),
    fromTree: async ({ name, source }, _, ctx) => new Box({ name, bytes: await ctx.getBlock(source).read() }),
  });
  const file = await open(
    await dumps({ box: new Box({ name: "a", bytes: Uint8Array.of(1) }) }, { extensions: holding }),
    { extensions: holding },
  );
  file.tree.box.parts.bytes = Uint8Array.of(2, 3);
  const view = await viewTree(file.tree);
  expect(view.tree.box).toEqual({ name: "a", source: 0 });
  expect((await view.modify((value) => (value === "a" ? "b" : value))).box.parts).toEqual({
    name: "b",
    bytes: Uint8Array.of(2, 3),
  });
});

test("references inside an object are found and resolved", async () => {
  const file = await openYaml("gain: 2.5\nbox: &b !box {deep: {gain: {$ref: '#/gain'}}}\nsame: *b");
  expect(file.findReferences()).toEqual([{ path: ["box", "deep", "gain"], uri: "#/gain" }]);
  await file.resolveReferences();
  expect([file.tree.box.parts, file.tree.same === file.tree.box]).toEqual([{ deep: { gain: 2.5 } }, true]);
});

test.each([true, false])(
  "a constant (frozen: %s) keeps an old tag only in the file that had it",
  async (isFrozen) => {
    const constant = isFrozen ? Object.freeze(new Box({})) : new Box({});
    const options = { extensions: extensionOf({ fromTree: () => constant }) };
    const versionIn = async (bytes) =>
      /box-([\d.]+)/.exec((await readYaml(await bytes)).replace(/extensions\/box/, ""))[1];
    const old = await openYaml("box: !box {}", options);
    expect(await versionIn(dumps({ constant }, options))).toBe("2.0.0");
    const recent = await openYaml(`box: !<${TAG}2.0.0> {}`, options);
    expect([await versionIn(old.toBytes()), await versionIn(recent.toBytes())]).toEqual(["1.0.0", "2.0.0"]);
  },
);

test("an object that is no constant takes its old tag to another file", async () => {
  const { tree } = await openYaml("box: !box {}");
  expect(await readYaml(await dumps({ moved: tree.box }, { extensions }))).toContain("tags/box-1.0.0");
});

test.each([Map, Set, Array, Date])(
  "a subclass of %o that no converter claims gives a warning",
  async (Base) => {
    class Plate extends Base {
      barcode = "P-17";
    }
    const messages = [];
    await dumps({ plate: new Plate() }, { onWarning: ({ message }) => messages.push(message) });
    expect(messages).toEqual([
      expect.stringMatching(/at plate: no converter claims this Plate.*without barcode/),
    ]);
  },
);

test("a generator runs to its end", async () => {
  function* fromTree(node) {
    const box = new Box({});
    yield box;
    yield;
    box.parts.id = node.id;
  }
  expect(
    (await openYaml("box: !box {id: 3}", { extensions: extensionOf({ fromTree }) })).tree.box.parts,
  ).toEqual({ id: 3 });
});

test("describe falls back on the class's name, and refuses what is no description", () => {
  class Run {
    constructor(description) {
      this[Symbol.for("asdf-ts.describe")] = () => description;
    }
  }
  expect(describe(new Run({ summary: "pH 7" }))).toEqual({ type: "Run", summary: "pH 7" });
  expect(() => describe(new Run("pH 7"))).toThrow("the describe method of Run gave");
});

test("warnOnFailedConversion keeps the node of a converter that fails", async () => {
  const failing = extensionOf({ fromTree: async () => Promise.reject(new Error("too old")) });
  const warnings = [];
  const options = { extensions: failing, onWarning: (warning) => warnings.push(warning) };
  await expect(openYaml("box: !box {id: 3}", options)).rejects.toThrow("too old");
  const file = await openYaml("box: !box {id: 3}", { ...options, warnOnFailedConversion: true });
  expect(warnings).toMatchObject([{ code: "failed-conversion", path: ["box"] }]);
  expect((await loads(await file.toBytes(), { extensions })).box.parts).toEqual({ id: 3 });
});

const SCHEMA = "asdf://example.org/schemas/box-1.0.0";
const withSchema = (properties, more) => ({
  ...extensionOf({}, [{ tagUri: `${TAG}1.0.0`, schemaUris: SCHEMA }]),
  resources: { [SCHEMA]: { id: SCHEMA, properties, ...more } },
});

test("a file fills in and removes defaults, also inside objects", async () => {
  const file = new AsdfFile({ box: new Box({}) }, { extensions: withSchema({ gain: { default: 2 } }) });
  await file.fillDefaults();
  expect(file.tree.box.parts).toEqual({ gain: 2 });
  await file.removeDefaults();
  expect(file.tree.box.parts).toEqual({});
});

test("schemaInfo follows references and combiners, and passes over what two branches state", async () => {
  const extensions = withSchema(
    { time: { $ref: "#/definitions/time" }, either: { anyOf: [{ unit: "m" }, { unit: "s" }] } },
    {
      definitions: { time: { unit: "s" } },
      allOf: [{ properties: { meta: { properties: { width: { unit: "m" } } } } }],
    },
  );
  const file = await openYaml(
    "box: !box {time: 3, either: 1, meta: {width: 2}}\nodd: !<tag:example.org:odd-1.0.0> {}",
    { extensions, onWarning() {} },
  );
  expect(await file.schemaInfo("unit")).toEqual([
    { path: ["box", "time"], info: "s", value: 3 },
    { path: ["box", "meta", "width"], info: "m", value: 2 },
  ]);
  expect(await file.findUncheckedTags()).toEqual(["tag:example.org:odd-1.0.0"]);
});
