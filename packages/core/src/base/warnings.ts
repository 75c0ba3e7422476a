import { describeAt, type Place } from "./errors.ts";

/** Something that the caller should know, but that did not stop the work. */
export interface AsdfWarning extends Place {
  /** A stable kebab-case name for the cause, such as `missing-extension`. */
  code: string;
  /** The place and the cause, ready to show. */
  message: string;
  /** For `missing-extension`: the tags that the extension would serve. */
  tags?: readonly string[];
}

/** Receives warnings. It may throw, to turn one into an error. */
export type WarningHandler = (warning: AsdfWarning) => void;

/** Builds a warning whose message starts with its place, as an error's does. */
export function createWarning(code: string, reason: string, place: Place = {}): AsdfWarning {
  return { ...place, code, message: describeAt(place, reason) };
}
