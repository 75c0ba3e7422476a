import { ExtensionError } from "../base/errors.ts";
import { createWarning } from "../base/warnings.ts";
import type { Extension } from "../extension/extension.ts";
import { type ManifestOptions, manifestExtension } from "../resources/manifest.ts";
import { parseResource, ResourceManager } from "../resources/resource-manager.ts";
import { getConfig } from "./config.ts";
import { resourcesSoFar } from "./early-lookups.ts";

/**
 * Extensions whose URI, tags and standard requirement come from a language-neutral manifest.
 *
 * @example
 * const resources = directoryMapping("./resources");
 * const extension = await ManifestExtension.fromUri(manifestUri, { resources, converters });
 */
export const ManifestExtension = {
  /**
   * Reads the manifest under this URI from `options.resources`, or else from the current configuration. A manifest
   * whose `id` differs from the URI gives the warning `manifest-uri-mismatch`.
   */
  async fromUri(uri: string, options: ManifestOptions = {}): Promise<Extension> {
    const { settings } = getConfig();
    const resources = options.resources ?? (await resourcesSoFar(settings));
    const resource = await new ResourceManager([{ resources }]).get(uri);
    if (resource === undefined) {
      throw new ExtensionError("missing-manifest", `no resource provides the manifest ${uri}`);
    }
    const manifest = await parseResource(resource, uri);
    const extension = manifestExtension(manifest, uri, options);
    if (manifest.id !== uri) {
      const id = manifest.id === undefined ? "no id" : `the id ${manifest.id}`;
      const reason = `the manifest under the URI ${uri} has ${id}; the two should be the same`;
      settings.onWarning(createWarning("manifest-uri-mismatch", reason));
    }
    return extension;
  },
};
