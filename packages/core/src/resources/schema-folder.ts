import { UsageError } from "../errors.ts";
import type { Extension } from "../extension/extension.ts";
import { splitTagVersion } from "../standard/uris.ts";
import { compareVersions } from "../standard/versions.ts";
import { indexFolder, mappingOver } from "./directory-mapping.ts";
import { manifestExtension } from "./manifest-extension.ts";
import { parseResource } from "./parse-resource.ts";

/**
 * Extensions that validate the tags of a folder of schemas and manifests, and convert nothing: one that
 * holds the folder's resources, then one for each manifest, newest first.
 */
export async function schemaFolderExtensions(folder: string | URL): Promise<Extension[]> {
  const index = await indexFolder(folder);
  if (index.size === 0) {
    throw new UsageError("no-schemas", "the folder holds no YAML or JSON file with an `id`", {
      file: `${folder}`,
    });
  }
  const manifests: Extension[] = [];
  for (const { path, bytes, mayBeManifest } of index.values()) {
    const manifest = mayBeManifest ? await parseResource(bytes, path) : {};
    if ("extension_uri" in manifest)
      manifests.push(manifestExtension(manifest, path, { readsAnyStandard: true }));
  }
  const extensionUri = `asdf://asdf-ts/extensions/schema-folder/${encodeURIComponent(String(folder))}`;
  return [{ extensionUri, resources: mappingOver(async () => index) }, ...manifests.sort(newestFirst)];
}

function newestFirst(a: Extension, b: Extension): number {
  const [nameA, versionA = "0"] = splitTagVersion(a.extensionUri);
  const [nameB, versionB = "0"] = splitTagVersion(b.extensionUri);
  return nameA === nameB ? compareVersions(versionB, versionA) : nameA < nameB ? -1 : 1;
}
