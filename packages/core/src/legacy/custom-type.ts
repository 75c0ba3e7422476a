import { isPromise } from "../convert/context.ts";
import { ExtensionError } from "../errors.ts";
import type { Class, Converter } from "../extension/converter.ts";
import type { SerializationContext } from "../extension/serialization-context.ts";
import type { Validator } from "../extension/validator.ts";
import { isCollection } from "../tree/collections.ts";
import { tagObject } from "../tree/tags.ts";
import { shallowCopy } from "../tree/walk.ts";
import { formatTag } from "./format-tag.ts";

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
  declare readonly types?: readonly Class<T>[];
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
