import { platform } from "#platform";
import { isAsdfError, UsageError } from "../base/errors.ts";
import type { ResolvedTagDefinition, ResourceMapping } from "../extension/extension.ts";
import type { Validator } from "../extension/validator.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";
import { parseResource } from "../resources/resource-manager.ts";
import { STANDARD_TAG_PREFIX } from "../standard/uris.ts";
import { isPlainMap } from "../tree/collections.ts";
import type { PrecompiledCode } from "./compiled-schema.ts";
import { SchemaDocument, splitFragment } from "./schema-document.ts";
import type { SchemaLink, SchemaNode } from "./schema-node.ts";

/** A schema as a caller names it: by URI or path, either with an optional fragment, or the schema itself. */
export type SchemaSource = string | URL | object;

/** The part of an ExtensionManager that validation uses. */
export interface TagRegistry {
  readonly validators: readonly Validator[];
  getTagDefinition(tag: string): ResolvedTagDefinition | undefined;
}

/** The schemas that one validator has loaded. Nothing is ever fetched from the network. */
export class SchemaLibrary {
  readonly #resources: ResourceManager;
  readonly #tags: TagRegistry;
  /** Null for an address that holds nothing. */
  readonly #documents = new Map<string, SchemaDocument | null>();
  readonly #loaders = new Map<string, () => Promise<void>>();
  readonly #byTag = new Map<string, SchemaLink[]>();

  constructor(resources: ResourceManager, tags: TagRegistry) {
    this.#resources = resources;
    this.#tags = tags;
  }

  /** The schemas that a node with this tag must satisfy. */
  referencesFor(tag: string): readonly SchemaLink[] {
    let references = this.#byTag.get(tag);
    if (!references) {
      references = this.#tags.getTagDefinition(tag)?.schemaUris.map((uri) => ({ uri }));
      // Unknown tags are not kept: files can hold any number of them.
      if (references) this.#byTag.set(tag, references);
    }
    return references ?? [];
  }

  /** Sets and returns a reference's target, or returns undefined if its document must be loaded first. */
  resolve(reference: SchemaLink): SchemaNode | null | undefined {
    if (reference.target !== undefined) return reference.target;
    const document = this.#documentOf(reference);
    reference.target = document && (document.find(splitFragment(reference.uri)[1]) ?? null);
    return reference.target;
  }

  /** What loads a reference's document: the same function for all references to it. */
  loaderFor({ uri, from }: SchemaLink): () => Promise<void> {
    const [address] = splitFragment(uri);
    if (from && isNeighbour(from, address)) return () => this.#loadNeighbour(from, address);
    let load = this.#loaders.get(address);
    if (!load) {
      load = async () => {
        const document = await this.#fromResources(address);
        if (!this.#documents.has(address)) this.#documents.set(address, document ?? null);
      };
      this.#loaders.set(address, load);
    }
    return load;
  }

  /** The document that a reference points into, loaded if need be. */
  async loadDocument(reference: SchemaLink): Promise<SchemaDocument | undefined> {
    if (this.#documentOf(reference) === undefined) await this.loaderFor(reference)();
    return this.#documentOf(reference) ?? undefined;
  }

  /** The schema that a caller names. Objects and files are read afresh, since they may have changed. */
  async open(source: SchemaSource): Promise<SchemaNode> {
    if ("~standard" in Object(source)) {
      throw new UsageError(
        "bad-schema",
        "this is a Standard Schema validator, not a JSON schema; give it to `decode`",
      );
    }
    if (isPlainMap(source)) return new SchemaDocument("", source, this.#tags.validators).root;
    if (typeof source !== "string" && !(source instanceof URL)) {
      throw new UsageError("bad-schema", "a schema is given as a URI, a path or a plain object");
    }
    const name = String(source);
    const isUri = /^[a-z][a-z\d+.-]+:/i.test(name);
    const [address, fragment] = isUri || name.includes("#/") ? splitFragment(name) : [name, ""];
    let document = await this.loadDocument({ uri: address });
    if (!isUri || address.startsWith("file:")) document ??= await this.#fromFile(address);
    const node = document?.find(fragment);
    if (node) return node;
    const reason = document ? `${address} has no schema at #${fragment}` : missingReason(address);
    throw new UsageError("missing-schema", reason);
  }

  #documentOf({ uri, from }: SchemaLink): SchemaDocument | null | undefined {
    const [address] = splitFragment(uri);
    if (from && (address === from.id || address === from.uri)) return from;
    return from && isNeighbour(from, address) ? from.neighbours?.get(address) : this.#documents.get(address);
  }

  async #fromResources(address: string): Promise<SchemaDocument | undefined> {
    for (const uri of [address, ...this.#aliasesOf(address)]) {
      const found = await this.#resources.find(uri);
      if (!found) continue;
      const { precompiled } = found.mapping.delegate as ResourceMapping;
      const code = (typeof precompiled === "function" ? await precompiled() : precompiled) as
        | PrecompiledCode
        | undefined;
      return new SchemaDocument(uri, await parseResource(found.resource, uri), this.#tags.validators, code);
    }
    return undefined;
  }

  /** Older schemas refer to a type by its tag. */
  #aliasesOf(address: string): readonly string[] {
    const uris = this.#tags.getTagDefinition(address)?.schemaUris ?? [];
    if (uris.length > 0 || !address.startsWith(STANDARD_TAG_PREFIX)) return uris.slice(0, 1);
    return [address.replace(STANDARD_TAG_PREFIX, "http://stsci.edu/schemas/asdf/")];
  }

  async #fromFile(address: string, neighbours: Neighbours = new Map()): Promise<SchemaDocument> {
    const bytes = await platform.readFile(address.startsWith("file:") ? new URL(address) : address);
    const uri = address.startsWith("file:") ? address : address.replaceAll("\\", "/");
    const document = new SchemaDocument(uri, await parseResource(bytes, address), this.#tags.validators);
    document.neighbours = neighbours.set(uri, document);
    return document;
  }

  async #loadNeighbour(from: SchemaDocument, address: string): Promise<void> {
    const neighbours = from.neighbours as Neighbours;
    if (neighbours.has(address)) return;
    neighbours.set(address, null);
    try {
      await this.#fromFile(address, neighbours);
    } catch (error) {
      if (!isAsdfError(error) || error.name !== "IoError") throw error;
    }
  }
}

type Neighbours = Map<string, SchemaDocument | null>;

/** Whether an address is another local file, named by a schema that a caller gave as a file. */
function isNeighbour(from: SchemaDocument, address: string): boolean {
  return from.neighbours !== undefined && !/^(?!file:)[a-z][a-z\d+.-]+:/i.test(address);
}

function missingReason(uri: string): string {
  return `no extension or resource provides the schema ${uri}, and schemas are never fetched`;
}
