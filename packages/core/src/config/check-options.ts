import { suggestion } from "../base/spelling.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import type { Container } from "../extension/container.ts";
import { isPlainMap } from "../tree/collections.ts";

/** The names of all settings, and of the options of reading and writing. One object may serve all those calls. */
const SHARED = [
  "compression compressionOptions storage inlineThreshold saveBase version padding blockIndex checksums sync gzip",
  "container inPlace validate customSchema raw fillDefaults lazyLoad lazyTree strict validateChecksums extensions",
  "resources schemas discover project onWarning limits ioBlockSize signal onProgress headers fetch retries url",
  "stores cacheSize ifVersion allowOutside validateOnRead defaultVersion asStored warnOnFailedConversion",
]
  .join(" ")
  .split(" ");

/** It survives a spread, so that the calls to which options are passed on do not judge them again. */
const CHECKED = Symbol.for("asdf-ts.checked-options");

/** Warns of each option that is neither shared nor one of `own`. `warn` is for options with no `onWarning`. */
export function checkOptionNames<T>(
  call: string,
  options: T,
  own: readonly string[],
  warn: WarningHandler,
): T {
  if (typeof options === "string" || Array.isArray(options)) {
    const reason = `${call} takes its options as an object, so this ${typeof options === "string" ? "string" : "list"} is ignored`;
    warn(createWarning("unknown-option", reason));
    return options;
  }
  // An instance of a class may serve as options, and has other fields.
  if (!isPlainMap(options) || CHECKED in options) return options;
  let isShared = true;
  for (const name of Object.keys(options)) {
    if (SHARED.includes(name)) continue;
    isShared = false;
    if (own.includes(name) || (options.container as Container | undefined)?.optionNames?.includes(name))
      continue;
    const hint =
      suggestion(name, [...own, ...SHARED]) || (own.length > 0 ? `; it takes ${own.join(", ")}` : "");
    const { onWarning = warn } = options as { onWarning?: WarningHandler };
    onWarning(createWarning("unknown-option", `${call} has no option "${name}", which is ignored${hint}`));
  }
  return isShared ? options : { ...options, [CHECKED]: true };
}
