import { describe, formatPath, getTag, isFloat, search as searchTree, UsageError } from "@asdf-ts/core";
import { rootsOf, withInput } from "../files/input.ts";
import { tell } from "../terminal/messages.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";
import { type Line, printAll, printJson } from "../terminal/output.ts";

interface SearchFlags extends OpenFlags, JsonFlag {
  key?: string;
  type?: string;
  value?: string;
  fixed?: boolean;
  maxRows?: number;
  maxCols?: number;
  showValues: boolean;
}

interface Match {
  path: string;
  type: string;
  tag: string | undefined;
  summary: string | undefined;
}

export async function search(name: string, key: string | undefined, flags: SearchFlags): Promise<void> {
  const [type, value, ...keys] = [flags.type, flags.value, key, flags.key].map((text) =>
    patternOf(text, flags),
  );
  const matches = await withInput(name, flags, async (input) =>
    rootsOf(input).flatMap((root) => [
      ...searchTree(root, { key: keys[0], type, value }).search({ key: keys[1] }),
    ]),
  );
  const shown = matches.slice(0, flags.maxRows).map(({ path, value, parent, key }): Match => {
    const { type, summary } = describe(value, isFloat(parent as object, key));
    return {
      path: formatPath(path),
      type,
      tag: getTag(value),
      summary: flags.showValues ? summary : undefined,
    };
  });
  await (flags.json ? printJson(shown) : printAll(shown.map((match) => lineOf(match, flags))));
  if (flags.quiet) return;
  if (shown.length < matches.length) tell(`… and ${matches.length - shown.length} more`);
  else if (matches.length === 0 && !flags.json) tell("Nothing matches.");
}

function patternOf(text: string | undefined, { fixed }: SearchFlags): string | RegExp | undefined {
  try {
    return text === undefined || fixed ? text : new RegExp(text, "i");
  } catch (error) {
    throw new UsageError(
      "bad-pattern",
      `${(error as Error).message}; add --fixed to search for it as plain text`,
    );
  }
}

/** The path is never cut short, since it is what `get` takes. */
function lineOf({ path, type, summary }: Match, { maxCols = 120 }: SearchFlags): Line {
  const room = Math.max(1, maxCols - path.length - type.length - 5);
  const text = summary !== undefined && summary.length > room ? `${summary.slice(0, room - 1)}…` : summary;
  return [["cyan", path], ` (${type})`, text === undefined ? "" : `: ${text}`];
}
