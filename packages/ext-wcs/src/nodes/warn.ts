import { type CommonOptions, createWarning, getConfig, type Place } from "@asdf-ts/core";

/** Gives a warning to the caller's handler, or else to that of the settings. */
export function warn(
  { onWarning }: Pick<CommonOptions, "onWarning">,
  code: string,
  reason: string,
  place?: Place,
): void {
  (onWarning ?? getConfig().settings.onWarning)(createWarning(code, reason, place));
}
