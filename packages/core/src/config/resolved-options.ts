import { createWarning } from "../base/warnings.ts";
import type { Extension } from "../extension/extension.ts";
import { compareVersions, meetsRequirement, STANDARD_VERSIONS } from "../standard/versions.ts";
import { ActiveExtensions } from "./active-extensions.ts";
import { type Caller, startingPlugin, traceCall } from "./caller.ts";
import { type Config, getConfig, scopedConfig } from "./config.ts";
import { mayImport } from "./installed.ts";
import { checkPlugins, flattenPlugins, type Plugin } from "./plugin.ts";
import { type FullSettings, overlay, type Settings } from "./settings.ts";

/** One call's options, laid over the configuration as it was when the call was made. */
export class ResolvedOptions<Options extends Settings = Settings> {
  readonly settings: FullSettings & Options;
  readonly caller: Caller;
  readonly #explicit: Plugin;

  /** Outside any scope, services come from `fallback`: a file may outlive the scope that opened it. */
  constructor(options: Options, fallback?: Config) {
    checkPlugins(options.extensions);
    this.settings = overlay(getConfig().settings, options);
    this.caller = {
      config: scopedConfig() ?? fallback ?? getConfig(),
      plugin: startingPlugin(),
      trace: mayImport(this.settings) ? traceCall() : undefined,
    };
    this.#explicit = options.extensions ?? [];
  }

  /** The extensions for a version of the standard. An unknown version is served as the nearest older one. */
  activeExtensions(version: string): Promise<ActiveExtensions> {
    const known =
      STANDARD_VERSIONS.findLast((one) => compareVersions(one, version) <= 0) ?? STANDARD_VERSIONS[0];
    return ActiveExtensions.create(this.settings, this.caller, known);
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
