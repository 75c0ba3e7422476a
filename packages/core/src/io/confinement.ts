import { platform } from "#platform";
import { FormatError, LimitError, UsageError } from "../base/errors.ts";
import type { SourceOptions } from "../bytes/source.ts";
import { bareUrl, displayUrl, redact } from "../bytes/urls.ts";

/** Decides which files may be named by the file that the user opened, and by those that it leads to. */
export class Confinement {
  readonly #top: URL;
  readonly #allowOutside: SourceOptions["allowOutside"];

  constructor(top: URL, allowOutside: SourceOptions["allowOutside"]) {
    this.#top = top;
    this.#allowOutside = allowOutside;
  }

  /** Whether any place on the network will do, so that a redirect need not be seen to be allowed. */
  get allowsAnyOrigin(): boolean {
    return this.#allowOutside === true;
  }

  /** Throws unless `file`, which is at `from`, may lead to `url`. Returns the URL to open. */
  admit(url: URL, from: URL, file: string): URL {
    if (url.protocol !== "file:") {
      const sameOrigin = url.protocol === this.#top.protocol && url.host === this.#top.host;
      if (!sameOrigin) this.#ask(url, file);
      return url;
    }
    if (from.protocol !== "file:" || this.#top.protocol !== "file:") {
      if (typeof this.#allowOutside === "function" && this.#allowOutside(new URL(url)) === true) return url;
      const reason = `a remote file may not name the local file ${displayUrl(url)}, unless an allowOutside function accepts it`;
      throw new LimitError("outside-file", reason, { file });
    }
    return this.#admitLocal(url, file);
  }

  #admitLocal(url: URL, file: string): URL {
    const { files } = platform;
    if (!files || this.#allowOutside === true) return url;
    const folder = new URL(".", this.#top);
    const realFolder = files.realUrl(folder);
    const isBelow = (inner: URL, outer: URL): boolean =>
      inner.host === outer.host && files.toPath(inner).startsWith(files.toPath(outer));
    // The name is judged before its links are, so that a name outside never reaches the file system.
    if (/%2f/i.test(url.pathname) || !(isBelow(url, folder) || isBelow(url, realFolder))) {
      this.#ask(url, file);
      return url;
    }
    const real = files.realUrl(url);
    if (!isBelow(real, realFolder) && `${real.href}/` !== realFolder.href) this.#ask(real, file);
    return real;
  }

  #ask(url: URL, file: string): void {
    const allow = this.#allowOutside;
    if ((typeof allow === "function" ? allow(new URL(url)) : allow) === true) return;
    const home = this.#top.protocol === "file:" ? "folder" : "origin";
    const reason = `it leads to ${displayUrl(url)}, outside the ${home} of the file that was opened; pass allowOutside to allow that`;
    throw new LimitError("outside-file", reason, { file });
  }
}

/** The URL that `reference` stands for in `file`, which is at `base`. */
export function resolveReference(reference: string, base: URL, file: string): URL {
  // A drive letter would be taken for a scheme.
  const text = base.protocol === "file:" ? reference.replace(/^(?=[a-z]:[\\/])/i, "file:///") : reference;
  try {
    // Python does not escape a % in a file's name.
    return bareUrl(new URL(text.replace(/%(?![\da-f]{2})/gi, "%25"), base));
  } catch {
    throw new FormatError("invalid-url", `it names "${redact(reference)}", which is not a valid URL`, {
      file,
    });
  }
}

/** The error for a source with no URL that names another file. */
export function noBaseUrl(reference: string, file: string): UsageError {
  const reason = `it names "${redact(reference)}", but has no location to find that from; pass the url option`;
  return new UsageError("no-base-url", reason, { file });
}
