import { ExtensionError, messageOf } from "../errors.ts";
import type { Converter } from "../extension/converter.ts";
import { TaggedString } from "../tree/tags.ts";
import { CustomType, type CustomTypeClass, type Requirement } from "./custom-type.ts";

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
