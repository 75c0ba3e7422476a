import { ExtensionError } from "../errors.ts";
import type { Extension } from "../extension/extension.ts";
import type { TagDefinition } from "../extension/tag-definition.ts";
import type { VersionRequirement } from "../standard/versions.ts";
import { isPlainMap, type PlainMap } from "../tree/collections.ts";
import { parseResource } from "./parse-resource.ts";
import { ResourceManager } from "./resource-manager.ts";

/** What a manifest cannot say: the code, and where the schemas are. */
export type ManifestOptions = Omit<Extension, "extensionUri" | "tags" | "asdfStandardRequirement">;

/** Extensions whose URI, tags and standard requirement come from a language-neutral manifest. */
export const ManifestExtension = {
  /** Reads the manifest with this `id` from `options.resources`, or else from the current configuration. */
  async fromUri(uri: string, options: ManifestOptions = {}): Promise<Extension> {
    const resources = options.resources ?? (await configuredResources());
    const resource = await new ResourceManager([{ resources }]).get(uri);
    if (resource === undefined) {
      throw new ExtensionError("missing-manifest", `no resource provides the manifest ${uri}`);
    }
    return manifestExtension(await parseResource(resource, uri), uri, options);
  },
};

async function configuredResources(): Promise<NonNullable<Extension["resources"]>> {
  // Imported late, because the configuration is built on this module's neighbours.
  const { currentResources } = await import("../config/current-resources.ts");
  return currentResources();
}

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

function isRequirement(value: unknown): value is VersionRequirement {
  const isVersion = (text: unknown): boolean => typeof text === "string" && /^\d+(\.\d+){0,2}$/.test(text);
  if (!isPlainMap(value)) return isVersion(value);
  return Object.entries(value).every(([bound, version]) => /^[gl]te?$/.test(bound) && isVersion(version));
}

function readTag(tag: unknown): TagDefinition | undefined {
  if (typeof tag === "string") return { tagUri: tag };
  if (!isPlainMap(tag) || typeof tag.tag_uri !== "string") return undefined;
  const schemaUris = [tag.schema_uri ?? []].flat();
  if (!schemaUris.every((uri) => typeof uri === "string")) return undefined;
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return { tagUri: tag.tag_uri, schemaUris, title: text(tag.title), description: text(tag.description) };
}
