import { ExtensionError } from "../base/errors.ts";
import { type Extension, resolveTagDefinition, type TagDefinition } from "../extension/extension.ts";
import { isRequirement } from "../standard/versions.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";

/** The parts of an extension that a manifest does not hold: its code and its resources. */
export type ManifestOptions = Omit<Extension, "extensionUri" | "tags" | "asdfStandardRequirement">;

/** The extension that a parsed manifest describes. `file` is for errors. */
export function manifestExtension(manifest: PlainMap, file: string, options: ManifestOptions): Extension {
  const fail = (path: unknown[], expected: string): never => {
    throw new ExtensionError("bad-manifest", `expected ${expected}`, { file, path });
  };
  const { extension_uri: extensionUri, asdf_standard_requirement: requirement, tags = [] } = manifest;
  if (typeof extensionUri !== "string") return fail(["extension_uri"], "the extension's URI");
  if (!Array.isArray(tags)) return fail(["tags"], "a list");
  if (requirement !== undefined && !isRequirement(requirement)) {
    return fail(
      ["asdf_standard_requirement"],
      'a version such as "1.6.0", or gt, gte, lt and lte with versions',
    );
  }
  return {
    ...options,
    extensionUri,
    asdfStandardRequirement: requirement,
    tags: tags.map(
      (tag, index) =>
        readTag(tag) ?? fail(["tags", index], "a tag, or a map with tag_uri and any schema_uri"),
    ),
  };
}

/** The manifest that describes an extension, under this `id`. */
export function manifestOf(
  { extensionUri, asdfStandardRequirement, tags = [] }: Extension,
  id: string,
): PlainMap {
  const entries = tags.map(resolveTagDefinition).map(({ tagUri, schemaUris, title, description }) => ({
    tag_uri: tagUri,
    ...(schemaUris.length > 0 && { schema_uri: schemaUris.length > 1 ? schemaUris : schemaUris[0] }),
    ...(title && { title }),
    ...(description && { description }),
  }));
  return {
    id,
    extension_uri: extensionUri,
    ...(asdfStandardRequirement && { asdf_standard_requirement: asdfStandardRequirement }),
    tags: entries,
  };
}

function readTag(tag: unknown): TagDefinition | undefined {
  if (typeof tag === "string") return { tagUri: tag };
  if (!isPlainMap(tag) || typeof tag.tag_uri !== "string") return undefined;
  const schemaUris = [tag.schema_uri ?? []].flat();
  if (!schemaUris.every((uri) => typeof uri === "string")) return undefined;
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return { tagUri: tag.tag_uri, schemaUris, title: text(tag.title), description: text(tag.description) };
}
