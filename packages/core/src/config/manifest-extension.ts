import { ExtensionError } from "../base/errors.ts";
import type { Extension } from "../extension/extension.ts";
import { type ManifestOptions, manifestExtension } from "../resources/manifest.ts";
import { parseResource, ResourceManager } from "../resources/resource-manager.ts";
import { resourcesSoFar } from "./active-extensions.ts";
import { getConfig } from "./config.ts";

/**
 * Extensions whose URI, tags and standard requirement come from a language-neutral manifest.
 *
 * @example
 * const resources = directoryMapping("./resources");
 * const extension = await ManifestExtension.fromUri(manifestUri, { resources, converters });
 */
export const ManifestExtension = {
  /** Reads the manifest with this `id` from `options.resources`, or else from the current configuration. */
  async fromUri(uri: string, options: ManifestOptions = {}): Promise<Extension> {
    const resources = options.resources ?? (await resourcesSoFar(getConfig().settings));
    const resource = await new ResourceManager([{ resources }]).get(uri);
    if (resource === undefined) {
      throw new ExtensionError("missing-manifest", `no resource provides the manifest ${uri}`);
    }
    return manifestExtension(await parseResource(resource, uri), uri, options);
  },
};
