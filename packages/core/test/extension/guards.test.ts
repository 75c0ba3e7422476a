import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dump, dumps, getConfig, loads, open, withConfig, writeToTarget } from "@asdf-ts/core";
import { describe, expect, onTestFinished, test } from "vitest";
import { collect } from "../blocks/support.ts";
import { folder } from "../io/support.ts";
import {
  extensionOf,
  failureOf,
  fileOf,
  listening,
  Payload,
  Point,
  payloads,
  pointConverter,
} from "../support/shapes.ts";

const data = Uint8Array.of(1, 2, 3, 4);
const tree = { data: new Payload(data) };
const copying = {
  label: "copy",
  compress: (bytes) => [bytes.slice()],
  decompress: async (chunks, out) => (await collect(chunks)).copy(out),
};
const using = (methods) => ({
  extensions: [
    payloads,
    { extensionUri: "asdf://example.org/copy", compressors: [{ ...copying, ...methods }] },
  ],
  compression: "copy",
});

describe("a compressor's mistake", () => {
  test.each([
    ["compress", "a value of type Uint8Array", { compress: (bytes) => bytes }],
    ["compress", "nothing", { compress() {} }],
    ["compress", "nothing", { compress: () => [] }],
    ["compress", "a value of type Promise", { compress: async (bytes) => [bytes] }],
    ["compress", "a value of type ArrayBuffer", { compress: (bytes) => [bytes.buffer] }],
    ["compress", "a value of type String", { compress: () => ["text"] }],
    ["compressStream", "nothing", { compress: undefined, compressStream() {} }],
  ])("in %s, which gives %s, keeps the old file", async (method, kind, methods) => {
    const path = join(folder(), "a.asdf");
    writeFileSync(path, "old");
    expect(await failureOf(dump(tree, path, using(methods)))).toBe(
      `bad-plugin-result: ${path}, block 0: ${method} of the "copy" compressor in asdf://example.org/copy gave ${kind}, but must yield Uint8Arrays`,
    );
    expect(readFileSync(path, "utf8")).toBe("old");
  });

  test("that leaves input unread fails the write", async () => {
    async function* compressStream(chunks) {
      for await (const chunk of chunks) return yield chunk;
    }
    expect(await failureOf(dumps(tree, using({ compress: undefined, compressStream })))).toMatch(
      /ended before its input/,
    );
  });

  test.each([
    ["decompress", { decompress: (_, out) => out }, (block) => block.read()],
    [
      "decompressRange",
      { decompressRange: async () => Uint8Array.of(2) },
      (block) => block.read({ offset: 1, length: 1 }),
    ],
    ["decompressStream", { decompressStream: () => [[1, 2, 3, 4]] }, (block) => collect(block.chunks())],
  ])("in %s is not blamed on the file", async (method, methods, read) => {
    const file = await open(await dumps(tree, using({})), using(methods));
    expect(await failureOf(read(file.tree.data.content))).toMatch(
      new RegExp(`^bad-plugin-result.* ${method} of the "copy"`),
    );
  });
});

test("a block that its codec would not write is compressed anew", async () => {
  const stored = await dumps(tree, using({}));
  for (const [canCopy, calls] of [
    [true, 0],
    [false, 1],
  ]) {
    let made = 0;
    const options = using({
      canCopy: (head) => head[0] === 1 && canCopy,
      compress: (bytes) => ++made && [bytes.slice()],
    });
    await (await open(stored, options)).toBytes();
    expect(made).toBe(calls);
  }
});

test("methods that must answer at once may not be async", async () => {
  const converters = [{ ...pointConverter, types: [], canConvert: async () => false }];
  const extensions = extensionOf(["point-1.0.0"], converters);
  expect(await failureOf(dumps({ point: new Point(1, 2) }, { extensions }))).toMatch(
    /canConvert of a converter in asdf:.*Promise/,
  );
  const validators = [{ schemaProperty: "odd", validate: async () => [] }];
  const checking = { extensions: extensionOf([], [], { validators }), customSchema: { odd: true } };
  expect(await failureOf(dumps({}, checking))).toMatch(
    /^bad-plugin-result: validate of the validator for odd/,
  );
  const containers = [{ name: "box", recognizes: async () => false, open() {} }];
  expect(await failureOf(loads("box", { extensions: extensionOf([], [], { containers }) }))).toMatch(
    /recognizes of the box/,
  );
});

test("a container that gives or writes nothing is refused", async () => {
  const containers = [{ name: "box", recognizes: () => true, open() {} }];
  expect(await failureOf(loads("box", { extensions: extensionOf([], [], { containers }) }))).toMatch(
    /open of the box.*nothing/,
  );
  const container = { getBlock() {}, link() {}, write() {} };
  expect(await failureOf(dumps({}, { container }))).toMatch(/write of the container.*must write to its sink/);
});

test.each([
  ["takes what is not bytes", (sink) => sink.write(7).catch(() => {})],
  ["is not waited for", async (sink) => void sink.write(new Uint8Array(2 ** 20)).catch(() => {})],
])("a sink that %s commits nothing", async (_, write) => {
  const home = folder();
  expect(await failureOf(writeToTarget(join(home, "a"), write))).toMatch(/^bad-write/);
  expect(readdirSync(home)).toEqual([]);
});

describe("an abort settles", () => {
  const stalling = () => {
    const controller = new AbortController();
    const stall = () => {
      setTimeout(() => controller.abort(new Error("enough")));
      return new Promise(() => {});
    };
    return { stall, signal: controller.signal };
  };
  const stalled = (stall) => ({ [Symbol.asyncIterator]: () => ({ next: stall }) });

  test.each([
    ["a producer", (stall) => [{ data: new Payload({ chunks: () => stalled(stall) }) }, using({})]],
    [
      "an external block",
      (stall) => [
        { data: new Payload({ chunks: () => stalled(stall) }, { storage: "external" }) },
        using({}),
      ],
    ],
    ["a codec", (stall) => [tree, using({ compress: () => stalled(stall) })]],
    [
      "toTree",
      (stall) => [
        { p: new Point() },
        { extensions: extensionOf(["point-1.0.0"], [{ ...pointConverter, toTree: stall }]) },
      ],
    ],
    ["a plugin that is loading", (stall) => [{}, { extensions: stall }]],
  ])("a write that waits for %s", async (_, make) => {
    const [home, { stall, signal }] = [folder(), stalling()];
    const [value, options] = make(stall);
    await expect(dump(value, join(home, "a.asdf"), { ...options, signal })).rejects.toThrow("enough");
    expect(readdirSync(home)).toEqual([]);
  });

  test("a read that waits for fromTree", async () => {
    const { stall, signal } = stalling();
    const extensions = extensionOf(["point-1.0.0"], [{ ...pointConverter, fromTree: stall }]);
    await expect(loads(fileOf("p: !s!point-1.0.0 {}"), { extensions, signal })).rejects.toThrow("enough");
  });
});

describe("a function plugin", () => {
  const text = fileOf("p: !s!point-1.0.0 {x: 10}");
  const scaling = (gain) =>
    extensionOf(["point-1.0.0"], [{ ...pointConverter, fromTree: ({ x }) => ({ x: x * gain() }) }]);
  const inScope = (extensions, gain, task) =>
    withConfig({ extensions }, (config) => {
      if (gain) config.provide("gain", gain);
      return task();
    });

  test("gets the services of the scope that is reading, and runs once", async () => {
    let runs = 0;
    const plugin = (host) => ++runs && scaling(() => host.resolve("gain"));
    const files = await Promise.all(
      [2, 3].map((gain) => inScope(plugin, gain, () => open(text, { lazyTree: true }))),
    );
    expect(files.map(({ tree }) => tree.p.x)).toEqual([20, 30]);
    expect(await failureOf(inScope(plugin, undefined, () => loads(text)))).toMatch(/^missing-service/);
    expect(runs).toBe(1);
  });

  test("runs again for a scope in which a service that it kept is another", async () => {
    const kept = [];
    const plugin = (host) => {
      const gain = host.resolve("gain");
      return kept.push(gain) && scaling(() => gain);
    };
    for (const gain of [2, 3, 2])
      expect((await inScope(plugin, gain, () => loads(text))).p.x).toBe(10 * gain);
    expect(kept).toEqual([2, 3]);
  });

  test("may read a file while it loads, also beside another that does", async () => {
    const reading = () => async () => {
      await new Promise((resolve) => setTimeout(resolve));
      const { gain } = await loads(fileOf("gain: 4"));
      return scaling(() => gain);
    };
    const plugins = [reading(), reading()];
    getConfig().addExtension(plugins);
    onTestFinished(() => void getConfig().removeExtension(plugins));
    expect((await Promise.all([loads(text), loads(text)])).map(({ p }) => p.x)).toEqual([40, 40]);
  });

  test("that gives nothing is named", async () => {
    expect(await failureOf(loads(text, { extensions: function forgetful() {} }))).toMatch(
      /the plugin forgetful gave nothing/,
    );
  });
});

describe("a custom schema never passes unseen", () => {
  test("a Standard Schema validator is refused", async () => {
    const customSchema = { type: "object", "~standard": { validate: () => ({ issues: [] }) } };
    expect(await failureOf(dumps({}, { customSchema }))).toMatch(/^bad-schema.*`decode`/);
  });

  test.each([
    [{ customSchema: { filter: "string" } }, "checks nothing"],
    [{ customSchema: { properties: { filter: { const: "F158" } } } }, "were ignored: const"],
    [{ customSchema: { required: ["absent"] }, validate: false }, "validation is off"],
  ])("%j is warned of", async (given, words) => {
    const options = listening(given);
    await loads(await dumps({ filter: 7 }, options), options);
    expect(options.warnings.map(({ message }) => message)).toEqual(
      [1, 2].map(() => expect.stringContaining(words)),
    );
  });
});

test("a file's control characters are escaped in warnings and errors", async () => {
  const text = fileOf("a: !<tag:example.org:%1B%5B2J%0Anext/thing-1.0.0> {}");
  const options = listening();
  await loads(text, options);
  for (const message of [options.warnings[0].message, await failureOf(loads(text, { strict: true }))]) {
    expect(message).toContain("example.org:\\u001b[2J\\nnext");
    expect(message).not.toMatch(/\p{Cc}/u);
  }
});
