import { formatOfName, IoError, iterTree, readTaggedTree, type SourceOptions } from "@asdf-ts/core";
import { isFitsName } from "@asdf-ts/ext-fits";

/** The URL that the user's files appear under, so that one can name another. No request is ever sent there. */
export const DROPPED_FOLDER = "https://dropped.invalid/files/";

/** The name of a file from a dropped folder is its path there. */
function urlOf({ name }: File): string {
  return DROPPED_FOLDER + name.split("/").map(encodeURIComponent).join("/");
}

function nameAt(url: string): string {
  return decodeURIComponent(url.slice(DROPPED_FOLDER.length));
}

/** The options under which a file finds the files that it names among those that came with it. */
export function amongFiles(file: File, siblings: File[]): SourceOptions {
  const files = new Map(siblings.map((sibling) => [sibling.name, sibling]));
  const fetch: SourceOptions["fetch"] = async (url, init) => {
    const name = nameAt(String(url));
    const found = files.get(name);
    if (found) return respond(found, new Headers(init?.headers).get("range"));
    const reason = `it is not among the files that you gave; open it together with ${file.name}, or drop their folder`;
    throw new IoError("not-found", reason, { file: name });
  };
  return { url: urlOf(file), retries: 0, fetch };
}

function respond(file: File, range: string | null): Response {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? "") ?? [];
  if (first === undefined || file.size === 0) return new Response(file);
  const stop = last ? Math.min(Number(last) + 1, file.size) : file.size;
  const headers = { "content-range": `bytes ${first}-${stop - 1}/${file.size}` };
  return new Response(file.slice(Number(first), stop), { status: 206, headers });
}

/**
 * The file to open among several: the one that names the most others, and that none names. Among equals, ASDF comes
 * before FITS and FITS before the rest, and then the shortest name wins.
 */
export async function mainFileOf(files: File[]): Promise<File> {
  const rank = ({ name }: File): number => (formatOfName(name) === "asdf" ? 0 : isFitsName(name) ? 1 : 2);
  const ordered = files.toSorted((a, b) => rank(a) - rank(b) || a.name.length - b.name.length);
  const candidates = ordered.filter(({ name }) => !isFitsName(name));
  // A dataset among its FITS frames, whose tree may be long, need not be read twice.
  if (candidates.length === 1 && rank(candidates[0]) === 0) return candidates[0];
  const given = new Set(files.map(({ name }) => name));
  const named = new Map<File, string[]>();
  for (const file of candidates) {
    const others = [...(await namesIn(file))].filter((name) => name !== file.name && given.has(name));
    if (others.length === files.length - 1) return file;
    named.set(file, others);
  }
  const parts = new Set([...named.values()].flat());
  const score = (file: File): number => (parts.has(file.name) ? -1 : (named.get(file)?.length ?? 0));
  return ordered.reduce((best, file) => (score(file) > score(best) ? file : best));
}

/** Each text in a file's tree, as it stands and as the name of the file that it would refer to. */
async function namesIn(file: File): Promise<Set<string>> {
  const folder = file.name.replace(/[^/]*$/, "");
  const names = new Set<string>();
  // A file that is not ASDF names nothing. Opening it reports what is wrong with it.
  const tree = await readTaggedTree(file, { discover: false, onWarning(): void {} }).catch(() => undefined);
  for (const { value } of iterTree(tree)) {
    if (typeof value !== "string") continue;
    names.add(folder + value);
    try {
      names.add(nameAt(new URL(value.replace(/#.*/s, ""), urlOf(file)).href));
    } catch {
      // The text is no URL.
    }
  }
  return names;
}
