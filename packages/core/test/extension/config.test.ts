import "reflect-metadata";
import { setTimeout } from "node:timers/promises";
import {
  AsdfFile,
  dumps,
  ExtensionManager,
  getConfig,
  getExtensionManager,
  loads,
  SERVICES,
  withConfig,
} from "@asdf-ts/core";
import { inject } from "tsyringe";
import { afterEach, describe, expect, test } from "vitest";
import manifest from "../../package.json";
import { CORE_PACKAGE } from "../../src/base/packages.ts";
import { again, extensionOf, fileOf, Point, pointConverter, shapes, TAGS } from "../support/shapes.ts";

afterEach(() => getConfig().reset());

const reading = (value) => extensionOf(["point-1.0.0"], [{ ...pointConverter, fromTree: () => value }]);
const readPoint = async (options) => (await loads(fileOf("p: !s!point-1.0.0 {}"), options)).p;

test("core knows its own name and version", () => {
  expect(CORE_PACKAGE).toEqual({ name: manifest.name, version: manifest.version });
});

test("a call's extensions come first, then the newest added", async () => {
  const newer = reading("newer");
  getConfig().addExtension(reading("older")).addExtension(newer);
  expect(await readPoint()).toBe("newer");
  expect(await readPoint({ extensions: [reading("first"), reading("second")] })).toBe("first");
  getConfig().removeExtension(newer);
  expect(await readPoint()).toBe("older");
});

test.each([
  [{ tags: [] }, /extensionUri/],
  [
    { extensionUri: "u", compressors: [{ label: "five5", decompress() {} }] },
    /compressors\[0\].*"five5".*1 to 4/,
  ],
  [{ ...shapes, converters: [{ tags: ["*"], toTree() {} }] }, /fromTree must be a function/],
  [{ ...shapes, tags: [] }, /lists no tags/],
  [{ ...shapes, tags: [{ tagUri: "t", schemaUri: "s" }] }, /tags\[0\]: schemaUri should be schemaUris/],
  [{ extensionUri: "u", converter: [pointConverter] }, /converter should be converters/],
  [{ ...shapes, converters: [{ ...pointConverter, async *fromTree() {} }] }, /not both/],
  [Promise.resolve(shapes), /await it/],
  [{ ...shapes, tags: [`${TAGS}point-*`] }, /pattern/],
  [{ ...shapes, asdfStandardRequirement: { above: "1.0.0" } }, /asdfStandardRequirement/],
  [{ ...shapes, validators: [{ validate() {} }] }, /schemaProperty/],
])("a malformed extension is refused when it is registered: %#", (extension, reason) => {
  expect(() => getConfig().addExtension(extension)).toThrow(reason);
  expect(() => new AsdfFile({}, { extensions: [extension] })).toThrow(reason);
});

test("a bad setting is refused", async () => {
  expect(() => getConfig().set({ storage: "inlined" })).toThrow(/storage must be/);
  await expect(dumps({}, { version: "2.0.0" })).rejects.toMatchObject({ code: "bad-option" });
  await expect(dumps({}, { limits: { maxDepht: 3 } })).rejects.toThrow(/maxDepth/);
});

describe("a scope", () => {
  test("holds across await and does not leak", async () => {
    const run = (defaultVersion, delay) =>
      withConfig({ defaultVersion }, async (config) => {
        config.addExtension(reading(defaultVersion));
        await setTimeout(delay);
        return [new AsdfFile().version, await readPoint()];
      });
    expect(await Promise.all([run("1.4.0", 5), run("1.5.0", 1)])).toEqual([
      ["1.4.0", "1.4.0"],
      ["1.5.0", "1.5.0"],
    ]);
    expect(getConfig().settings).toMatchObject({ defaultVersion: "1.6.0" });
    expect(getConfig().settings.extensions).toBeUndefined();
  });

  test("leaves its extensions with a file that it opened", async () => {
    const bytes = await dumps({ p: new Point(1, 2) }, { extensions: shapes });
    const file = await withConfig({ extensions: shapes }, () => AsdfFile.open(bytes));
    expect(await file.toBytes()).toEqual(bytes);
  });
});

describe("a plugin", () => {
  test("may be a function of the host, which runs once", async () => {
    let runs = 0;
    const plugin = async (host) => {
      runs++;
      return [
        extensionOf(["point-1.0.0"], [{ ...pointConverter, fromTree: ({ x, y }) => new host.Complex(x, y) }]),
      ];
    };
    expect(String((await again({ p: new Point(1, 2) }, { extensions: [plugin] })).p)).toBe("(1+2j)");
    expect(runs).toBe(1);
  });

  test("may be a class with injected services, built for each scope", async () => {
    class Listed {
      static inject = ["answer", SERVICES.config];
      constructor(answer, config) {
        Object.assign(this, reading(`${answer} ${config.settings.defaultVersion}`));
      }
    }
    class Decorated {
      constructor(answer) {
        Object.assign(this, reading(answer));
      }
    }
    inject("answer")(Decorated, undefined, 0);
    const run = (plugin, answer) =>
      withConfig({ extensions: plugin }, (config) => config.provide("answer", answer) && readPoint());
    expect([await run(Listed, "a"), await run(Listed, "b"), await run(Decorated, "c")]).toEqual([
      "a 1.6.0",
      "b 1.6.0",
      "c",
    ]);
  });
});

describe("ExtensionManager", () => {
  test("looks up by tag, type, label and schema", () => {
    const compressor = { label: "none", decompress: () => 0 };
    const tagUri = `${TAGS}point-1.0.0`;
    const owner = { name: "shapes", version: "1.0.0" };
    const manager = new ExtensionManager([
      { ...shapes, package: owner, tags: [{ tagUri, schemaUris: "s" }], compressors: [compressor] },
    ]);
    expect(manager.getConverterForTag(tagUri)).toMatchObject({
      delegate: pointConverter,
      tags: [tagUri],
      package: owner,
    });
    expect(manager.getConverterForType(class extends Point {}).delegate).toBe(pointConverter);
    expect(manager.getCompressor("none")).toBe(compressor);
    expect(manager.getTagDefinitionsForSchema("s")).toEqual([{ tagUri, schemaUris: ["s"] }]);
    expect(manager.getConverterForTag(`${TAGS}point-2.0.0`)).toBeUndefined();
  });

  test("is cached for a set of extensions", async () => {
    const manager = await getExtensionManager({ extensions: [shapes] });
    expect(await getExtensionManager({ extensions: [shapes] })).toBe(manager);
    expect(await getExtensionManager({ extensions: [shapes], version: "1.5.0" })).not.toBe(manager);
  });
});

test("a service that nothing provides is named", async () => {
  class Needy {
    static inject = ["absent"];
    extensionUri = "u";
  }
  await expect(readPoint({ extensions: Needy })).rejects.toThrow(/Needy injects the service absent/);
});

test("a class that is built as a service gets its own services, however it lists them", async () => {
  class Folder {
    constructor(name = "default") {
      this.name = name;
    }
  }
  inject("folder")(Folder, undefined, 0);
  class Catalogue {
    static inject = [Folder];
    constructor(folder) {
      this.folder = folder;
    }
  }
  const plugin = (host) => reading(host.resolve(Catalogue).folder.name);
  const read = (config) => config.provide("folder", "given") && readPoint({ extensions: plugin });
  expect(await withConfig({}, read)).toBe("given");
  Catalogue.inject = [Catalogue];
  await expect(readPoint({ extensions: (host) => host.resolve(Catalogue) })).rejects.toThrow(
    "Catalogue injects Catalogue",
  );
});

test("the host gives another plugin's class, or says what to install", async () => {
  const asking = (tag) => async (host) => reading(await host.classFor(tag));
  expect(
    await withConfig({ extensions: shapes }, () => readPoint({ extensions: asking(`${TAGS}point-*`) })),
  ).toBe(Point);
  await expect(readPoint({ extensions: asking("unit/quantity") })).rejects.toThrow(
    "install @asdf-ts/ext-units",
  );
});
