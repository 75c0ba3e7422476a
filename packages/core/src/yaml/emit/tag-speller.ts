import { UsageError } from "../../errors.ts";
import { YAML_TAG } from "../scalars/scalar-type.ts";
import { escapeTag, escapeTagSuffix } from "../tag-uri.ts";

/** Spells tags as briefly as a document's handles allow. */
export class TagSpeller {
  /** The `%TAG` lines that declare the handles. */
  readonly directives: string;
  /** Handles and their prefixes, the longest prefix first. */
  private readonly handles: [string, string][];
  private readonly spellings = new Map<string, string>();

  constructor(handles: Record<string, string>) {
    this.directives = Object.entries(handles).map(directive).join("");
    this.handles = Object.entries({ "!!": YAML_TAG, ...handles }).sort((a, b) => b[1].length - a[1].length);
  }

  spell(tag: string): string {
    let spelling = this.spellings.get(tag);
    if (spelling === undefined) {
      const match = this.handles.find(([, prefix]) => tag.length > prefix.length && tag.startsWith(prefix));
      spelling = match ? match[0] + escapeTagSuffix(tag.slice(match[1].length)) : `!<${escapeTag(tag)}>`;
      this.spellings.set(tag, spelling);
    }
    return spelling;
  }
}

function directive([handle, prefix]: [string, string]): string {
  if (/^!(?:[\w-]*!)?$/.test(handle) && prefix !== "") return `%TAG ${handle} ${escapeTag(prefix)}\n`;
  const reason = `the tag handle ${JSON.stringify(handle)} must look like "!" or "!name!", and have a prefix`;
  throw new UsageError("bad-tag-handle", reason);
}
