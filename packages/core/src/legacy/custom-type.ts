import { ExtensionError, messageOf } from "../base/errors.ts";
import { isPromise } from "../convert/context.ts";
import type { AnyClass, Converter, SerializationContext } from "../extension/converter.ts";
import type { Validator } from "../extension/validator.ts";
import { isCollection } from "../tree/collections.ts";
import { TaggedString, tagObject } from "../tree/tags.ts";
import { shallowCopy } from "../tree/walk.ts";

/** A package's name, or a function that imports it. Only a function works in a bundle. */
export type Requirement = string | (() => unknown);

type Built<T> = ReturnType<Converter<T>["fromTree"]>;

/** Python's older form of a converter. A subclass gives the same attributes as fields, in camel case. */
// biome-ignore lint/suspicious/noExplicitAny: a type that names no classes is not checked
export abstract class CustomType<T = any, Node = any> {
  /** One name or several. Values are written under the first, unless `toTreeTagged` chooses. */
  abstract readonly name: string | readonly string[];
  /** By default "stsci.edu". */
  declare readonly organization?: string;
  /** By default "asdf". */
  declare readonly standard?: string;
  /** The version that is written, by default "1.0.0". While a node is read, it is that node's. */
  declare readonly version?: string;
  /** Other versions that are read. */
  declare readonly supportedVersions?: readonly string[];
  /** The classes to write, with their subclasses. */
  declare readonly types?: readonly AnyClass<T>[];
  /** If one of these cannot be imported, nodes stay as they are, with a warning. */
  declare readonly requires?: readonly Requirement[];
  /** Schema keywords, each with a function that yields a message for each problem. */
  declare readonly validators?: Readonly<Record<string, Validator["validate"]>>;

  /** The tag of the first name, at `version`. */
  get yamlTag(): string {
    return this.makeYamlTag([this.name].flat()[0]);
  }

  /** The tag of a name, at `version`. */
  makeYamlTag(name: string): string {
    return formatTag(
      this.organization ?? "stsci.edu",
      this.standard ?? "asdf",
      this.version ?? "1.0.0",
      name,
    );
  }

  /** Gives a map, a list or a string for a value. */
  toTree(_value: T, _ctx: SerializationContext): Node | Promise<Node> {
    throw new ExtensionError("bad-extension", `the type of ${this.yamlTag} needs toTree or toTreeTagged`);
  }

  /** Override this to choose the tag, with `tagObject`. */
  toTreeTagged(value: T, ctx: SerializationContext): unknown {
    // A copy, because the node may be a part of the value.
    const tag = (node: unknown): object =>
      tagObject(this.yamlTag, (isCollection(node) ? shallowCopy(node) : node) as object);
    const node = this.toTree(value, ctx);
    return isPromise(node) ? node.then(tag) : tag(node);
  }

  /** Builds the value. As for a Converter, it may be async or a generator. */
  fromTree(_node: Node, _ctx: SerializationContext): Built<T> {
    throw new ExtensionError("bad-extension", `the type of ${this.yamlTag} needs fromTree or fromTreeTagged`);
  }

  /** Override this to see the tag, with `getTag(node)`. A string comes as a TaggedString. */
  fromTreeTagged(node: unknown, ctx: SerializationContext): Built<T> {
    return this.fromTree((isCollection(node) ? node : String(node)) as Node, ctx);
  }
}

/** A subclass of CustomType. */
export type CustomTypeClass = new () => CustomType;

/** A tag of the older form, `tag:organization:standard/name-version`. A null version is left out. */
export function formatTag(
  organization: string,
  standard: string,
  version: string | null,
  name: string,
): string {
  return `tag:${organization}:${standard}/${name}${version === null ? "" : `-${version}`}`;
}

/** An instance of a type, for one of its versions: by default the one that it writes. */
export function instantiate(Type: CustomTypeClass, version?: string): CustomType {
  const type = typeof Type === "function" ? new Type() : undefined;
  if (typeof type?.makeYamlTag !== "function") {
    throw new ExtensionError("bad-extension", "each entry of types must be a subclass of CustomType");
  }
  if (!type.name?.length) {
    throw new ExtensionError("bad-extension", `${Type.name} needs a name, as a field that is not static`);
  }
  const value = version ?? type.version ?? "1.0.0";
  if (typeof value !== "string" || !/^\d+\.\d+\.\d+$/.test(value)) {
    const reason = `a version of ${Type.name} must be like "1.0.0", but is ${JSON.stringify(value)}`;
    throw new ExtensionError("bad-extension", reason);
  }
  return Object.defineProperty(type, "version", { value });
}

function tagsOf(type: CustomType): string[] {
  return [...new Set([type.yamlTag, ...[type.name].flat().map((name) => type.makeYamlTag(name))])];
}

/** The converter that reads every version of a type, and writes its current one. */
export async function converterOf(Type: CustomTypeClass): Promise<Converter> {
  const current = instantiate(Type);
  const siblings = [current.supportedVersions ?? []].flat().map((version) => instantiate(Type, version));
  const byTag = new Map([...siblings, current].flatMap((type) => tagsOf(type).map((tag) => [tag, type])));
  const written = tagsOf(current);
  const choosesTag = current.toTreeTagged !== CustomType.prototype.toTreeTagged;
  const lack = await firstLack(current.requires ?? []);
  return {
    tags: [...new Set([...written, ...byTag.keys()])],
    types: lack ? [] : current.types,
    // Deferring lets a node that comes tagged keep its tag.
    selectTag: (_value, tags) => (choosesTag ? null : tags.find((tag) => written.includes(tag))),
    toTree: (value, _tag, ctx) =>
      choosesTag ? current.toTreeTagged(value, ctx) : current.toTree(value, ctx),
    fromTree(node, tag, ctx) {
      if (lack) {
        ctx.warn("missing-requirement", `${tag} is kept as plain data, for want of a package: ${lack}`);
        return node;
      }
      return byTag
        .get(tag)
        ?.fromTreeTagged(typeof node === "string" ? new TaggedString(tag, node) : node, ctx);
    },
    // From outside, an async function or a generator cannot be told from any other.
    isAsync: () => true,
  };
}

/** Why a requirement is not met, if one is not. */
async function firstLack(requirements: readonly Requirement[]): Promise<string | undefined> {
  try {
    for (const one of requirements) {
      await (typeof one === "string" ? import(/* @vite-ignore */ /* webpackIgnore: true */ one) : one());
    }
    return undefined;
  } catch (error) {
    return messageOf(error) || "it cannot be imported";
  }
}
