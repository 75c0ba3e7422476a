import { isAsdfError } from "../base/errors.ts";
import { checkOptions, getConfig } from "../config/config.ts";
import { getExtensionManager } from "../config/list-extensions.ts";
import { loadPlugin } from "../config/load-plugins.ts";
import type { Plugin } from "../config/plugin.ts";
import { typeName } from "../convert/writable.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { ConverterProxy, ExtensionProxy } from "../extension/proxies.ts";
import { dumps, load, readTaggedTree, readYaml } from "../file/functions.ts";
import type { OpenOptions, WriteOptions } from "../file/options.ts";
import { checkSchema, loadSchema } from "../file/schema-functions.ts";
import { getTag, tagObject } from "../tree/tags.ts";
import { differingByte, ensure, step } from "./bytes.ts";
import { exampleFile, failOnWarning } from "./files.ts";
import { asIfReadUnder, mapFor, otherVersions } from "./old-versions.ts";
import { differenceOf, type Snapshot, snapshotOf } from "./snapshot.ts";

/** Options of {@link checkConverter}, beside those of reading and writing. */
export interface ConverterCheckOptions<T> extends OpenOptions, WriteOptions {
  /** Compares a sample with what was read back, in place of the comparison of properties and getters. */
  equals?(sample: T, copy: T): boolean | Promise<boolean>;
}

/**
 * Checks a plugin's converters on sample values, and throws an Error for the first fault. The schemas
 * must be there and well-formed. Each sample must be written validly and left unchanged, be equal once read
 * back, and then give the same file again. A typed array equals the NDArray that it is read back as.
 *
 * Every other version of a sample's tag is tried too. A version that the converter would write again must keep
 * the whole sample. For a version that is only read, each example in its schema must be read and written again;
 * without examples, a node is made up from the schema.
 */
export async function checkConverter<T>(
  plugin: Plugin,
  samples: readonly T[],
  options: ConverterCheckOptions<T> = {},
): Promise<void> {
  options = checkOptions("checkConverter", options, ["equals"]);
  ensure(Array.isArray(samples) && samples.length > 0, "checkConverter needs a list of sample values");
  const settings = { onWarning: failOnWarning, ...options, extensions: [plugin, options.extensions ?? []] };
  const own = await step("the plugin", () => loadPlugin(plugin, { config: getConfig(), plugin: undefined }));
  for (const extension of own)
    await step(extension.extensionUri, () => checkDeclarations(extension, settings));
  const trial = new Trial(own, await getExtensionManager(settings), settings);
  for (const [index, sample] of samples.entries()) {
    await step(`samples[${index}] (${typeName(sample)})`, () => trial.run(sample));
  }
}

async function checkDeclarations({ converters, tags }: ExtensionProxy, options: WriteOptions): Promise<void> {
  for (const [index, converter] of converters.entries()) {
    const patterns = converter.delegate.tags;
    await step(`converters[${index}]`, () => {
      ensure(
        patterns.length === 0 || converter.tags.length > 0,
        `${patterns} matches no tag of the extension`,
      );
      for (const plain of [{}, [], Object.create(null)]) {
        ensure(!converter.canConvert(plain), "it claims plain maps or lists, such as the root of every tree");
      }
      // It must not throw for whatever else a tree may hold.
      for (const other of [new Date(0), new Map(), 2n ** 64n]) converter.canConvert(other);
    });
  }
  for (const uri of new Set(tags.flatMap(({ schemaUris }) => schemaUris))) await checkSchema(uri, options);
}

class Trial<T> {
  readonly #own: readonly ExtensionProxy[];
  readonly #manager: ExtensionManager;
  readonly #options: ConverterCheckOptions<T>;

  constructor(own: readonly ExtensionProxy[], manager: ExtensionManager, options: ConverterCheckOptions<T>) {
    this.#own = own;
    this.#manager = manager;
    this.#options = options;
  }

  async run(sample: T): Promise<void> {
    ensure(
      this.#isOwn(sample),
      `no converter of the plugin writes it under standard ${this.#manager.version}`,
    );
    const before = await this.#snapshot(sample);
    const bytes = await step("writing", () => this.#write(sample));
    const change = differenceOf(before, await this.#snapshot(sample));
    ensure(!change, `writing changed it: ${change}`);
    const copy = await step("reading", async () => (await load(bytes, this.#options)).value);
    await this.#compare(sample, before, copy);
    const again = await step("writing what was read", () => this.#write(copy));
    if (differingByte(bytes, again) >= 0)
      throw new Error(`what was read is written differently: ${await firstChange(bytes, again)}`);
    const node = (await load(bytes, { ...this.#options, raw: true })).value;
    const supported = this.#own.filter((extension) => this.#manager.extensions.includes(extension));
    for (const [tag, converter] of otherVersions(getTag(node) ?? "", supported)) {
      await step(`under ${tag}`, async () => {
        if (!(await this.#rewriteUnder(tag, converter, sample, before))) await this.#readUnder(tag, node);
      });
    }
  }

  /** Checks the sample under a tag that a rewrite would keep. Gives false if a rewrite would not keep it. */
  async #rewriteUnder(tag: string, converter: ConverterProxy, sample: T, before: Snapshot): Promise<boolean> {
    if (!converter.canConvert(sample)) return false;
    const extensions = [asIfReadUnder(tag, sample, converter), this.#options.extensions ?? []];
    const keeps = "a value that is read under this tag keeps it, unless selectTag chooses another";
    const bytes = await step(`writing (${keeps})`, () =>
      dumps({ value: sample }, { ...this.#options, extensions }),
    );
    if (getTag((await readTaggedTree(bytes, this.#options)).value) !== tag) return false;
    const copy = await step("reading", async () => (await load(bytes, this.#options)).value);
    await step(keeps, () => this.#compare(sample, before, copy));
    return true;
  }

  /** Reads nodes of an old version, and writes what they give. */
  async #readUnder(tag: string, newest: unknown): Promise<void> {
    const [uri] = this.#manager.getTagDefinition(tag)?.schemaUris ?? [];
    if (uri === undefined) return;
    const options = this.#options;
    const schema = await loadSchema(uri, options);
    const examples = Array.isArray(schema.examples) ? schema.examples : [];
    const rewrite = async (bytes: Uint8Array): Promise<void> =>
      void (await dumps(await load(bytes, options), options));
    for (const [index, example] of examples.entries()) {
      const ignoreBlocks = unless("no-such-block");
      await step(`examples[${index}]`, () =>
        rewrite(exampleFile(example, options.version).bytes).catch(ignoreBlocks),
      );
    }
    // A schema that requires nothing does not say what the converter may count on.
    if (examples.length > 0 || !Array.isArray(schema.required)) return;
    await step("a node made up from its schema (give the schema examples to use your own)", async () => {
      const value = tagObject(tag, mapFor(schema, newest));
      const read = async (): Promise<object> => load(await this.#write(value), options);
      // A node that its own version refuses shows nothing about the converter.
      const tree = await read().catch(unless("validation-failed"));
      if (tree) await dumps(tree, options);
    });
  }

  async #compare(sample: T, before: Snapshot, copy: T): Promise<void> {
    const { equals } = this.#options;
    if (equals) return ensure(await equals(sample, copy), "`equals` says that it was read back changed");
    const difference = differenceOf(before, await this.#snapshot(copy));
    ensure(!difference, `it was read back changed: ${difference}`);
    const isHidden = typeof sample === "object" && before.children.size === 0 && /^\S+$/.test(before.text);
    ensure(!isHidden, "it has no public properties or getters to compare, so give the option `equals`");
  }

  /** Undefined if no converter writes the value. */
  #isOwn(value: unknown): boolean | undefined {
    const converter = this.#manager.getConverterForValue(value);
    return converter && this.#own.includes(converter.extension);
  }

  #write(value: unknown): Promise<Uint8Array> {
    return dumps({ value }, this.#options);
  }

  /** Other plugins' objects, such as arrays, may hold their data lazily, so their written form stands for them. */
  #snapshot(root: unknown): Promise<Snapshot> {
    return snapshotOf(root, async (value) => {
      if (this.#isOwn(value) !== false) return undefined;
      const bytes = await dumps({ value }, { ...this.#options, validate: false });
      return String(bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 1) >>> 0);
    });
  }
}

/** For `catch`: passes on every error but the one with this code. */
function unless(code: string): (error: unknown) => undefined {
  return (error) => {
    if (!isAsdfError(error) || error.code !== code) throw error;
    return undefined;
  };
}

async function firstChange(...files: Uint8Array[]): Promise<string> {
  const [before, after] = await Promise.all(files.map(async (file) => (await readYaml(file)).split("\n")));
  const index = before.findIndex((line, index) => line !== after[index]);
  return index < 0 ? "its blocks differ" : `"${before[index].trim()}" became "${after[index].trim()}"`;
}
