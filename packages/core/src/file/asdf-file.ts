/// <reference lib="esnext.disposable" preserve="true" />

import { isAsdfError, printable, UsageError } from "../base/errors.ts";
import type { TreePath } from "../base/path.ts";
import type { Bytes } from "../bytes/bytes.ts";
import { closedError } from "../bytes/failures.ts";
import type { Target, TaskOptions } from "../bytes/sink.ts";
import type { Source } from "../bytes/source.ts";
import { checkOptionNames } from "../config/check-options.ts";
import { type Config, checkOptions } from "../config/config.ts";
import { ResolvedOptions } from "../config/resolved-options.ts";
import { type CommonOptions, checkVersion, overlay } from "../config/settings.ts";
import { openSource } from "../config/stores.ts";
import { originOf } from "../convert/origin.ts";
import type { Block, BlockHeader } from "../extension/block.ts";
import type { Container } from "../extension/container.ts";
import { summarize, viewTree } from "../inspect/data.ts";
import { type InfoOptions, renderInfo } from "../inspect/info.ts";
import { type Search, type SearchResult, search } from "../inspect/search.ts";
import { describeTarget, writeToBytes } from "../io/targets.ts";
import type { SchemaInfo } from "../schema/schema-info.ts";
import type { Reference } from "../tree/pointer.ts";
import { documentOf, walkAndModify } from "../tree/walk.ts";
import type { BlockPlan } from "../write/block-plan.ts";
import { decode, type StandardSchema } from "./decode.ts";
import { addHistoryEntry, type HistoryEntry, historyEntries } from "./history.ts";
import type {
  FileOptions,
  OpenOptions,
  Tree,
  UpdateOptions,
  ValidationOptions,
  WriteOptions,
} from "./options.ts";
import { sharedOptions } from "./options.ts";
import { readFile } from "./read-file.ts";
import {
  costOf,
  type FoundReference,
  findReferences,
  makeReference,
  ReferencedFiles,
  resolveReferences,
  resolveUri,
} from "./references.ts";
import { FileOnDisk } from "./stored-file.ts";
import type { TreeWithSchemas } from "./tree-schemas.ts";
import type { Draft, ReadyFile } from "./write-file.ts";

const writing = (): Promise<typeof import("./write-file.ts")> => import("./write-file.ts");
const withSchemas = (): Promise<typeof import("./tree-schemas.ts")> => import("./tree-schemas.ts");

/**
 * An ASDF file: a tree, and the blocks and settings that go with it.
 *
 * @example
 * const file = new AsdfFile({ gain: 2.5 });
 * file.addHistoryEntry("calibrated");
 * await file.writeTo("camera.asdf");
 */
export class AsdfFile<T extends Tree = Tree> {
  /** The content. Change it freely, or replace it. */
  tree: T;
  /** The `#` lines above the tree, without their `#`. */
  comments: string[] = [];
  /** The file of another format, such as FITS, that holds this one. */
  container: Container | undefined;
  #version: string;
  #options: FileOptions & OpenOptions;
  #onDisk: FileOnDisk | undefined;
  /** The scope that opened it. */
  #config: Config | undefined;
  /** Set where the blocks belong to another AsdfFile, which closes them. */
  #lender: AsdfFile | undefined;
  #finishConverting: (() => Promise<void>) | undefined;
  #externals: ReferencedFiles<AsdfFile> | undefined;
  /** Changes to the file on disk take turns. */
  #lastChange: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(tree: Tree = {}, options: FileOptions = {}) {
    options = checkOptions("AsdfFile", options);
    const { defaultVersion } = new ResolvedOptions(options).settings;
    this.tree = tree as T;
    this.container = options.container ?? undefined;
    this.#options = options;
    this.#version =
      options.version === undefined
        ? (originOf(Object(tree))?.home?.version ?? defaultVersion)
        : checkVersion(options.version);
  }

  /** The same as the function `open`. */
  static async open<T extends Tree = Tree>(source: Source, options: OpenOptions = {}): Promise<AsdfFile<T>> {
    options = checkOptions("open", options);
    const call = new ResolvedOptions(options);
    const { stored, tree } = await readFile(source, call);
    const file = new AsdfFile<T>(tree.root as Tree);
    file.comments = [...stored.layout.comments];
    file.container = stored.container;
    file.#version = stored.version;
    // A file may outlive the scope whose plugins read it, and a signal is for one call only.
    const { extensions, resources, schemas } = call.settings;
    file.#options = { ...options, extensions, resources, schemas, signal: undefined, onProgress: undefined };
    file.#onDisk = new FileOnDisk(stored, file.#options, call.caller.config);
    file.#finishConverting = tree.finish;
    file.#config = call.caller.config;
    return file;
  }

  /** The version of the ASDF Standard, such as "1.6.0". */
  get version(): string {
    return this.#version;
  }

  /** The absolute URL of the file, if it has one. */
  get uri(): string | undefined {
    return this.#onDisk?.original.source.url ?? this.#options.url?.toString();
  }

  /** "ASDF", as for any file that `openAny` gives. */
  get format(): string {
    return "ASDF";
  }

  /** The plugins, limits and warning handler of this file, to pass on to other calls about it. */
  get options(): CommonOptions {
    return sharedOptions(this.#options);
  }

  get closed(): boolean {
    return this.#closed;
  }

  get #name(): string | undefined {
    return this.#onDisk?.original.source.name;
  }

  /**
   * Writes the file. A write to a path is atomic: after a failure, the old file is unchanged. The path may be the one
   * that this file was opened from.
   */
  async writeTo(target: Target, options: WriteOptions = {}): Promise<void> {
    options = this.#checked("writeTo", options);
    const { name, url } = describeTarget(target);
    const call = this.#call(
      { gzip: /\.gz$/i.test(name), container: /\.asdf(\.gz)?$/i.test(name) ? null : undefined },
      options,
    );
    const write = (): Promise<BlockPlan> =>
      this.#write({ name, url }, call, async (ready) => {
        await (await writing()).saveFile(ready, target, call.settings);
        return ready.plan;
      });
    const own = this.#onDisk?.current.source;
    if (!(own?.local || own?.inStore) || url !== own.url) return void (await write());
    await this.#change(async (onDisk) => {
      await onDisk.keepReadable(call.settings.signal);
      await this.#follow(onDisk, await write());
    });
  }

  /** The bytes that `writeTo` would write. */
  async toBytes(options: WriteOptions = {}): Promise<Bytes> {
    const call = this.#call(this.#checked("toBytes", options));
    const { signal, limits } = call.settings;
    return this.#write({ name: undefined }, call, ({ write }) =>
      writeToBytes(write, { gzip: options.gzip, signal, limits }),
    );
  }

  /** Saves the tree to the path or store that it was opened from, unless someone else has changed that file since. */
  async update(options: UpdateOptions = {}): Promise<void> {
    const call = this.#call({ gzip: this.#onDisk?.current.source.gzipped }, this.#checked("update", options));
    await this.#change(async (onDisk) => {
      const { saveFile, updateInPlace } = await writing();
      const { target, guard } = await onDisk.updateTarget();
      if (!options.inPlace) await onDisk.keepReadable(call.settings.signal);
      await this.#write({ name: this.#name, url: this.uri }, call, async (ready) => {
        if (options.inPlace) {
          const content = ready.content();
          await updateInPlace(onDisk.bareStore("updated in place"), content, call.settings);
          this.#version = content.standardVersion ?? this.#version;
        } else {
          await saveFile(ready, target, { ...call.settings, ...guard });
          await this.#follow(onDisk, ready.plan);
        }
      });
    });
  }

  /** Adds bytes to the streamed block at the end of the file on disk. */
  async append(bytes: Uint8Array): Promise<void> {
    await this.#change(async (onDisk) => {
      const { appendToStream } = await writing();
      await onDisk.unchangedFile();
      await appendToStream(onDisk.bareStore("appended to"), bytes);
    });
  }

  /** Checks the tree as it is now against its schemas, and throws a ValidationError if it fails. */
  async validate(options: Pick<ValidationOptions, "customSchema"> = {}): Promise<void> {
    const call = this.#call(this.#checked("validate", options), { validate: true });
    const { prepareFile } = await writing();
    await prepareFile(await this.#draft({ name: this.#name, url: this.uri }, call), undefined, call);
  }

  /** The tags in the tree that validation passes over, because no plugin or schema folder has their schemas. */
  async findUncheckedTags(): Promise<string[]> {
    return (await withSchemas()).uncheckedTags(await this.#treeWithSchemas());
  }

  /**
   * What the schemas say of the tree's nodes under a keyword, as Python's `schema_info` gives it. A tagged node has
   * its tag's schema, and any other the one that its parent's schema gives its key. Where several branches of a
   * schema state the keyword or describe a key, none counts.
   *
   * @example
   * for (const { path, info, value } of await file.schemaInfo("archive_catalog")) console.log(path, info, value);
   */
  async schemaInfo(keyword = "description"): Promise<SchemaInfo[]> {
    return (await withSchemas()).schemaInfo(await this.#treeWithSchemas(), keyword);
  }

  /** Gives each missing key in the tree the default that its schema states. A plugin's object that gains one is made anew. */
  async fillDefaults(): Promise<void> {
    await (await withSchemas()).applyDefaults(await this.#treeWithSchemas(), "fillDefaults");
  }

  /** Removes from the tree each key whose value is the default that its schema states. */
  async removeDefaults(): Promise<void> {
    await (await withSchemas()).applyDefaults(await this.#treeWithSchemas(), "removeDefaults");
  }

  async #treeWithSchemas(): Promise<TreeWithSchemas> {
    return {
      tree: this.tree,
      options: this.options,
      active: await this.#call().activeExtensions(this.#version),
    };
  }

  /** The headers of the blocks in the stored file. */
  async blocks(): Promise<BlockHeader[]> {
    this.#assertOpen();
    return (await this.#onDisk?.current.store.headers()) ?? [];
  }

  /**
   * The block with this number (negative counts from the end), as the file was when it was opened. It needs no
   * converter, and reads nothing until it is used.
   *
   * @example
   * const bytes = await file.getBlock(0).read({ offset: 0, length: 16 });
   */
  getBlock(number: number): Block {
    this.#assertOpen();
    const store = (this.#lender ?? this).#onDisk?.original.store;
    if (store && Number.isInteger(number)) return store.refer(number);
    const reason = store
      ? `a block's number must be whole, not ${number}`
      : "a file that was not opened has no blocks";
    throw new UsageError("no-such-block", reason, { file: this.#name });
  }

  /** Decodes every block of the stored file, and throws if a size or a checksum is wrong. */
  async verifyBlocks(options: TaskOptions = {}): Promise<void> {
    this.#checked("verifyBlocks", options);
    this.#assertOpen();
    await this.#onDisk?.current.store.verify(options);
  }

  /** The tree, drawn as text. It reads no array data. */
  async info(options: InfoOptions = {}): Promise<string> {
    this.#checked("info", options, [
      "maxRows",
      "maxCols",
      "showValues",
      "showTitles",
      "showSummary",
      "fold",
      "root",
    ]);
    const { showTitles = true, showSummary = !options.root } = options;
    const view = await viewTree(this.tree, this.options);
    const active = showTitles ? await this.#call().activeExtensions(this.#version) : undefined;
    const titles = (await active?.validator.titles(documentOf(view.tree))) ?? new Map();
    const summary = showSummary ? await summarize(this) : undefined;
    return `${summary === undefined ? "" : `${printable(summary)}\n`}${renderInfo(this.tree, titles, options, view)}`;
  }

  /** Finds nodes by key, type, value or a predicate. */
  search(query?: Search): SearchResult {
    return search(this.tree, query);
  }

  /** The tree as a checked, typed value, through a Standard Schema validator such as Zod or Valibot. */
  decode<Output>(schema: StandardSchema<Output>): Promise<Output> {
    return decode(this.tree, schema, { file: this.#name });
  }

  /** The entries of the history, oldest first. */
  get history(): readonly HistoryEntry[] {
    return historyEntries(this.tree);
  }

  /** Adds an entry to the history. Its time is now, unless given. */
  addHistoryEntry(description: string, details: Omit<HistoryEntry, "description"> = {}): void {
    addHistoryEntry(this.tree, this.#version, { ...details, description });
  }

  /**
   * A file with copies of this one's maps and lists. Arrays and other objects are shared, and can be read only while
   * this file is open.
   */
  copy(): AsdfFile<T> {
    const copy = new AsdfFile<T>(walkAndModify(this.tree, (value) => value) as Tree, {
      ...this.#options,
      url: this.uri,
    });
    copy.comments = [...this.comments];
    copy.container = this.container;
    copy.#version = this.#version;
    copy.#lender = this.#lender ?? this;
    copy.#config = this.#config;
    return copy;
  }

  /** Makes a URI absolute, against this file's own. */
  resolveUri(uri: string): string {
    return resolveUri(uri, this.uri, this.#name);
  }

  /** Opens a file that this one names, once. It is closed with this one. */
  async openExternal(uri: string): Promise<AsdfFile> {
    this.#assertOpen();
    const { limits, lazyLoad } = this.#call().settings;
    this.#externals ??= new ReferencedFiles<AsdfFile>(this, this.uri, limits, this.#name);
    return this.#externals.get(this.resolveUri(uri).split("#")[0], async () => {
      const from =
        this.#onDisk?.original.source ?? (await openSource(new Uint8Array(), this.#call().settings));
      const options = { ...this.#options, url: undefined, customSchema: undefined };
      const file = await AsdfFile.open(await from.openRelative(uri.split("#")[0]), options);
      file.#externals = this.#externals;
      return { file, cost: costOf((file.#onDisk as FileOnDisk).original, lazyLoad) };
    });
  }

  /** A reference to a place in this file. In another file it is written as a relative URI. */
  makeReference(path: TreePath = []): Reference {
    return makeReference(this.uri, path);
  }

  /** Lists the references in the tree, and follows none. */
  findReferences(): FoundReference[] {
    return findReferences(this.tree);
  }

  /**
   * Replaces each reference in the tree by what it points to, opening other files until this one is closed. A
   * plugin's object that holds a reference is made anew by its converter.
   */
  resolveReferences(): Promise<void> {
    return resolveReferences(this, this.#name, this.#call().settings.limits);
  }

  /** Resolves references and makes `inline` this file's storage, so that it is written as YAML alone. */
  async resolveAndInline(): Promise<void> {
    await this.resolveReferences();
    this.#options = { ...this.#options, storage: "inline" };
  }

  /** Releases the file and those that it opened. Data already read stays valid. */
  async close(): Promise<void> {
    if (this.#closed) return;
    await this.#lastChange;
    this.#closed = true;
    await Promise.all([this.#externals?.release(this, this.uri), this.#onDisk?.close()]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #assertOpen(): void {
    if (this.#closed) throw closedError(this.#name);
  }

  #checked<Options>(call: string, options: Options, own = this.container?.optionNames ?? []): Options {
    return checkOptionNames(call, options, own, (warning) => this.#call().settings.onWarning(warning));
  }

  #call(...layers: WriteOptions[]): ResolvedOptions<WriteOptions> {
    return new ResolvedOptions(
      layers.reduce<WriteOptions>(overlay, { ...this.#options, container: this.container }),
      this.#config,
    );
  }

  async #draft(target: Draft["target"], { settings }: ResolvedOptions<WriteOptions>): Promise<Draft> {
    this.#assertOpen();
    const owner = this.#lender ?? this;
    await owner.#finishConverting?.();
    const version =
      settings.version === undefined || settings.version === this.#version
        ? this.#version
        : checkVersion(settings.version);
    return {
      tree: this.tree,
      version,
      home: owner.#onDisk?.original,
      container: settings.container ?? undefined,
      target,
    };
  }

  /** Gets the file ready, and has `save` put it somewhere. */
  async #write<Result>(
    target: Draft["target"],
    call: ResolvedOptions<WriteOptions>,
    save: (ready: ReadyFile) => Promise<Result>,
  ): Promise<Result> {
    const { prepareFile } = await writing();
    const draft = await this.#draft(target, call);
    call.warnOfSwitchedOff(draft.version, target.name);
    // A file that states no version goes on not stating it, unless one is asked for.
    const unstated = this.#onDisk && !this.#onDisk.current.layout.standardVersion && !call.settings.version;
    const header = { standardVersion: unstated ? undefined : draft.version, comments: this.comments };
    const ready = await naming(target.name, prepareFile(draft, header, call));
    try {
      this.#onDisk?.current.store.assertKeepsAppended(ready.plan);
      return await naming(target.name, save(ready));
    } finally {
      await ready.plan.close();
    }
  }

  async #follow(onDisk: FileOnDisk, plan: BlockPlan): Promise<void> {
    await onDisk.reopen(plan);
    this.#version = onDisk.current.version;
  }

  async #change(task: (onDisk: FileOnDisk) => Promise<void>): Promise<void> {
    this.#assertOpen();
    const onDisk = this.#onDisk;
    if (!onDisk)
      throw new UsageError("not-a-local-file", "this file was not opened from a path; use writeTo");
    const change = this.#lastChange.then(() => naming(this.#name, task(onDisk)));
    this.#lastChange = change.catch(() => {});
    await change;
  }
}

/** Makes sure that a failure names a file. */
async function naming<T>(file: string | undefined, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw isAsdfError(error) ? error.at({ file }) : error;
  }
}
