import type { AsdfFile, WarningHandler } from "@asdf-ts/core";
import type { FitsFile } from "@asdf-ts/ext-fits";
import { warningReporter } from "../terminal/messages.ts";
import type { OpenFlags } from "../terminal/options.ts";
import { parsePath } from "../values/path.ts";
import { type Input, withInput } from "./input.ts";
import { select } from "./select.ts";

/**
 * Opens a file for its coordinates. Their tags have no converters and need none, so the warning of that is
 * shown only with `--verbose`. A transform that no plugin knows is an error of its own.
 */
export function withImageInput<T>(
  name: string,
  flags: OpenFlags,
  work: (input: Input) => Promise<T>,
): Promise<T> {
  const report = warningReporter(flags);
  const onWarning: WarningHandler = (warning) => {
    if (flags.verbose || warning.code !== "missing-extension") report(warning);
  };
  return withInput(name, flags, work, { onWarning });
}

/** The open file of an input, and what a path leads to in it, as `findWcs` and `Cutter` take them. */
export async function imageIn(
  input: Input,
  path: string | undefined,
): Promise<{ file: AsdfFile | FitsFile; array: unknown }> {
  const array = path === undefined ? undefined : (await select(input, parsePath(path))).value;
  return { file: input.asdf ?? (input.fits as FitsFile), array };
}
