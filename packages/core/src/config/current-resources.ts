import type { ResourceManager } from "../resources/resource-manager.ts";
import { getConfig } from "./config.ts";
import { Toolkit } from "./toolkit.ts";

/** The schemas and manifests of the configuration that applies. It is safe to call while a plugin loads. */
export function currentResources(): Promise<ResourceManager> {
  return Toolkit.resourcesSoFar(getConfig().settings);
}
