import { registerBundledPlugins, VERSION } from "@asdf-ts/core";
import { plugins } from "@asdf-ts/plugins";

/** Makes our plugins count as installed. Each goes under its package's name, so that discovery skips that. */
export function registerOwnPlugins(): void {
  for (const [name, plugin] of Object.entries(plugins)) {
    registerBundledPlugins({ name: `@asdf-ts/ext-${name}`, version: VERSION }, { [name]: plugin });
  }
}
