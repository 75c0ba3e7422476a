import type { DependencyContainer } from "tsyringe";
import type { Extension } from "../extension/extension.ts";
import { compareVersions, meetsRequirement, STANDARD_VERSIONS } from "../standard/versions.ts";
import { createWarning } from "../warnings.ts";
import { containerOf, getConfig } from "./config.ts";
import { checkPlugins, flattenPlugins, type Plugin } from "./plugin.ts";
import { type FullSettings, overlay, type Settings } from "./settings.ts";
import { Toolkit } from "./toolkit.ts";

/** One call's options, laid over the configuration as it was when the call was made. */
export class Call<Options extends Settings = Settings> {
  readonly settings: FullSettings & Options;
  readonly #scope: DependencyContainer;
  readonly #explicit: Plugin;

  constructor(options: Options) {
    checkPlugins(options.extensions);
    const config = getConfig();
    this.settings = overlay(config.settings, options);
    this.#scope = containerOf(config);
    this.#explicit = options.extensions ?? [];
  }

  /** The tools for a version of the standard. An unknown version is served as the nearest older one. */
  toolkit(version: string): Promise<Toolkit> {
    const known =
      STANDARD_VERSIONS.findLast((one) => compareVersions(one, version) <= 0) ?? STANDARD_VERSIONS[0];
    return Toolkit.create(this.settings, this.#scope, known);
  }

  /** Warns of each extension that was passed to this call, but that this version switches off. */
  warnOfSwitchedOff(version: string, file: string | undefined): void {
    for (const plugin of flattenPlugins(this.#explicit)) {
      const { extensionUri, asdfStandardRequirement, readsAnyStandard } = plugin as Extension;
      if (readsAnyStandard || meetsRequirement(version, asdfStandardRequirement)) continue;
      const reason = `the extension ${extensionUri} does not support standard ${version}, and is switched off`;
      this.settings.onWarning(createWarning("extension-switched-off", reason, { file }));
    }
  }
}
