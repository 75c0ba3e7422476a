import { type AsdfWarning, isAsdfError, printable, type WarningHandler } from "@asdf-ts/core";
import type { GlobalFlags } from "./options.ts";
import { formatLine, type Line, plural } from "./output.ts";
import { clearProgress } from "./progress.ts";

/** How many warnings of one kind are shown without `--verbose`. */
const SHOWN_OF_A_KIND = 3;

/** The library's advice names its options. Here is what to say instead to someone who has only flags. */
const ADVICE: [option: RegExp, flag: string][] = [
  [/`validate: false`/g, "--no-validate"],
  [/, unless an allowOutside function accepts it/g, ""],
  [/\ballowOutside(: true)?/g, "--allow-outside"],
  [/raise limits\.(\w+)/g, "pass --limit $1=COUNT"],
  [/\blimits\.(max\w+)/g, "--limit $1"],
  [/, listed in this error's `problems`/g, ', which "asdf-ts validate" lists'],
  [/ \(in a program, project: "\."\)/g, ""],
  [/pass the url option/g, "give its path in place of -"],
  [/ \(which slices and pieces\(\) can read in parts\)/g, ""],
];

/** The message of anything that was thrown or warned of, with flags in the place of the library's options. */
export function messageOf(problem: unknown): string {
  const message = String(Object(problem).message ?? problem);
  return ADVICE.reduce((text, [option, flag]) => text.replace(option, flag), message);
}

/** Writes lines to standard error. */
export function tell(...lines: Line[]): void {
  clearProgress();
  process.stderr.write(lines.map((line) => formatLine(line, process.stderr)).join(""));
}

function announce(label: readonly ["red" | "yellow", string], message: string): void {
  const [first, ...rest] = message.split("\n");
  tell(["asdf-ts: ", label, ` ${first}`], ...rest);
}

/** Says what went wrong. A stack trace is shown only if ASDF_TS_DEBUG is set. */
export function reportError(error: unknown): void {
  // Only our own errors are known to have no line feed from a file in them.
  announce(["red", "error:"], isAsdfError(error) ? messageOf(error) : printable(messageOf(error)));
  if (process.env.ASDF_TS_DEBUG) tell(...String(Object(error).stack).split("\n"));
  else if (!isAsdfError(error) && !Object(error).syscall)
    tell("Set ASDF_TS_DEBUG=1 to see where this happened.");
}

export function warn(message: string): void {
  announce(["yellow", "warning:"], printable(message));
}

/** Shows each warning once, few of a kind, and all of a file's missing extensions in one line. */
export function warningReporter({ quiet, verbose }: GlobalFlags): WarningHandler {
  const seen = new Set<string>();
  const counts = new Map<string, number>();
  const missing: AsdfWarning[] = [];
  return (warning) => {
    if (quiet || seen.has(warning.message)) return;
    seen.add(warning.message);
    if (verbose) return warn(messageOf(warning));
    if (warning.code === "missing-extension") {
      // Those of one file come in one go.
      if (missing.push(warning) === 1) queueMicrotask(() => warn(summarizeMissing(missing.splice(0))));
      return;
    }
    const count = (counts.get(warning.code) ?? 0) + 1;
    counts.set(warning.code, count);
    if (count <= SHOWN_OF_A_KIND) warn(messageOf(warning));
    else if (count === SHOWN_OF_A_KIND + 1)
      warn(`there are more ${warning.code} warnings; --verbose shows them`);
  };
}

function summarizeMissing(warnings: AsdfWarning[]): string {
  const names = [...new Set(warnings.flatMap(({ tags = [""] }) => familyOf(tags[0]) ?? []))];
  const shown = [...names.slice(0, 4), ...(names.length > 4 ? ["…"] : [])].join(", ");
  const what = shown ? `${shown} tags` : `the tags of ${plural(warnings.length, "extension")}`;
  const file = warnings[0].file === undefined ? "" : `${warnings[0].file}: `;
  const hint = warnings.flatMap(
    ({ message }) => /the project in the current folder.*--project \./.exec(message) ?? [],
  )[0];
  return `${file}no plugin for ${what}, so they are plain data; ${hint ?? "--verbose says more"}`;
}

/** A word for a tag, such as "gwcs" for `tag:stsci.edu:gwcs/wcs-1.0.0`. */
function familyOf(tag: string): string | undefined {
  const family =
    /([^/:]+)\/tags\//.exec(tag) ??
    /^tag:(?:stsci\.edu:asdf|astropy\.org:astropy)\/([^/]+)\//.exec(tag) ??
    /([^/:]+)\//.exec(tag);
  return (family?.[1] ?? tag).slice(0, 40) || undefined;
}
