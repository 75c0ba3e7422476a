import { platform } from "#platform";
import { IoError, isAsdfError, LimitError, messageOf } from "../../base/errors.ts";
import type { SourceOptions } from "../../bytes/source.ts";
import { abortable } from "../../bytes/tasks.ts";
import { bareUrl, displayUrl, isHttp, redact } from "../../bytes/urls.ts";

const MAX_REDIRECTS = 10;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

/** How one remote file is asked for. */
export interface RequestOptions extends Pick<SourceOptions, "headers" | "fetch"> {
  /** What errors call the file, if not its URL. */
  name?: string;
  /** Only this URL's origin gets the headers, and this URL's password. */
  home: URL | undefined;
  /** Where a file that another file named may be redirected. Without this, anywhere. */
  redirects?: { admit(to: URL): void; allowsAny: boolean };
}

/** A failure that may not recur, such as a dropped connection or a busy server. */
export class TransientError extends IoError {
  /** How long the server asked us to wait. */
  waitMs = 0;
}

/** Sends GET requests for one file. It follows redirects itself, so that it decides where headers go. */
export class Requester {
  readonly name: string;
  readonly #url: URL;
  readonly #options: RequestOptions;
  /** Where the redirects last ended. */
  #location: URL;
  #fetch: ((url: string, init: RequestInit) => Promise<Response>) | undefined;

  constructor(url: URL, options: RequestOptions) {
    this.name = options.name ?? displayUrl(url);
    this.#url = bareUrl(url);
    this.#location = this.#url;
    this.#options = options;
  }

  /**
   * A response that is successful, or says that the range is not in the file, and that `check` does not throw at.
   * Where the redirects last ended is only a short cut: a mirror may fail, and a signed URL expire.
   */
  async get(
    range: string | undefined,
    signal: AbortSignal | undefined,
    check?: (response: Response) => void,
  ): Promise<Response> {
    if (this.#location !== this.#url) {
      try {
        return await this.#getFrom(this.#location, range, signal, check);
      } catch {
        signal?.throwIfAborted();
        this.forgetRedirects();
      }
    }
    return this.#getFrom(this.#url, range, signal, check);
  }

  forgetRedirects(): void {
    this.#location = this.#url;
  }

  /** From now on, sends requests in a way that notices a dropped download. False if there is no such way. */
  beStrict(): boolean {
    if (this.#options.fetch || !platform.strictFetch) return false;
    this.#fetch = platform.strictFetch;
    return true;
  }

  async #getFrom(
    start: URL,
    range: string | undefined,
    signal: AbortSignal | undefined,
    check?: (response: Response) => void,
  ): Promise<Response> {
    const { response, url } = await this.#follow(start, range, signal);
    try {
      if (!response.ok && !(range && response.status === 416)) throw statusError(response, this.name);
      check?.(response);
    } catch (error) {
      discardBody(response);
      throw error;
    }
    this.#location = url;
    return response;
  }

  async #follow(
    start: URL,
    range: string | undefined,
    signal: AbortSignal | undefined,
  ): Promise<{ response: Response; url: URL }> {
    let url = start;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      let response = await this.#send(url, range, "manual", signal);
      if (response.type === "opaqueredirect") {
        this.#assertMayFollowUnseen(url);
        response = await this.#send(url, range, "follow", signal);
      }
      // A browser, or a custom fetch, has followed redirects by itself.
      if (response.redirected) url = this.#admitRedirect(response, response.url, url);
      const location = response.headers.get("location");
      if (location === null || !REDIRECT_STATUSES.includes(response.status)) return { response, url };
      discardBody(response);
      url = this.#admitRedirect(response, location, url);
    }
    throw new IoError("bad-redirect", `the server redirected more than ${MAX_REDIRECTS} times`, {
      file: this.name,
    });
  }

  #admitRedirect(response: Response, location: string, from: URL): URL {
    try {
      const url = bareUrl(new URL(location, from));
      if (!isHttp(url)) throw new TypeError("not an HTTP URL");
      this.#options.redirects?.admit(url);
      return url;
    } catch (error) {
      discardBody(response);
      if (isAsdfError(error)) throw error;
      const reason = `the server redirected to "${redact(location)}": ${messageOf(error)}`;
      throw new IoError("bad-redirect", reason, { file: this.name });
    }
  }

  /** Browsers hide where a redirect leads until they have followed it. */
  #assertMayFollowUnseen(url: URL): void {
    const hidden = "the server redirected, and the browser does not say where";
    if (Object.keys(this.#headersFor(url)).length > 0) {
      const reason = `${hidden}, so the headers might reach another origin; open the final URL`;
      throw new IoError("bad-redirect", reason, { file: this.name });
    }
    if (this.#options.redirects?.allowsAny === false) {
      throw new LimitError("outside-file", `${hidden}; pass allowOutside: true to follow it`, {
        file: this.name,
      });
    }
  }

  async #send(
    url: URL,
    range: string | undefined,
    redirect: RequestRedirect,
    signal: AbortSignal | undefined,
  ): Promise<Response> {
    signal?.throwIfAborted();
    const headers = { ...this.#headersFor(url), ...(range && { range: `bytes=${range}` }) };
    const send = this.#fetch ?? this.#options.fetch ?? fetch;
    try {
      // A cache could answer with a part of an older file.
      return await abortable(send(url.href, { headers, redirect, signal, cache: "no-store" }), signal);
    } catch (error) {
      throw networkError(error, this.name);
    }
  }

  #headersFor(url: URL): Record<string, string> {
    const { home, headers: given } = this.#options;
    if (url.origin !== home?.origin) return {};
    const headers: Record<string, string> = {};
    if (home.username || home.password) headers.authorization = basicAuthorization(home);
    try {
      new Headers(given).forEach((value, key) => {
        if (key !== "range") headers[key] = value;
      });
    } catch {
      // The cause would quote the header, which may be a secret.
      throw new IoError("invalid-headers", "a name or value in headers is not valid in HTTP", {
        file: this.name,
      });
    }
    return headers;
  }
}

/** Frees the connection of a response whose body is not wanted. */
export function discardBody(response: Response): void {
  response.body?.cancel().catch(() => {});
}

/** What `fetch` or a body threw, as a failure to try again. It drops the cause, which may quote a signed URL. */
export function networkError(error: unknown, file: string): unknown {
  if (isAsdfError(error)) return error;
  const cause = (error as Error | undefined)?.cause;
  const detail = [error, cause].flatMap((part) => (part && messageOf(part)) || []).join(": ");
  return new TransientError("network-error", `the request failed (${detail.replace(/\S+/g, redact)})`, {
    file,
  });
}

/** The error for a response that is not successful. */
export function statusError({ status, statusText, headers }: Response, file: string): IoError {
  const reason = `the server answered ${status} ${statusText}`.trim();
  if (status === 404 || status === 410) return new IoError("not-found", reason, { file });
  if (status === 401 || status === 403) return new IoError("permission-denied", reason, { file });
  if (status < 500 && status !== 408 && status !== 429) return new IoError("http-error", reason, { file });
  const after = headers.get("retry-after") ?? "";
  const waitMs = Number(after) * 1000 || Date.parse(after) - Date.now() || 0;
  return Object.assign(new TransientError("http-error", reason, { file }), { waitMs });
}

/** `fetch` refuses a URL with a password in it. */
function basicAuthorization({ username, password }: URL): string {
  const toByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return `Basic ${btoa(`${username}:${password}`.replace(/%([\da-f]{2})/gi, toByte))}`;
}

const DEFAULT_RETRIES = 3;
const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 10_000;

/** Runs `attempt` again after each transient failure, waiting longer each time, up to `retries` times. */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  { retries = DEFAULT_RETRIES, signal }: { retries?: number; signal?: AbortSignal },
): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof TransientError)) throw error;
      if (!(failures < retries)) {
        const tries = failures > 0 ? `; gave up after ${failures + 1} tries` : "";
        throw new IoError(error.code, error.reason + tries, { file: error.file });
      }
      const backoff = FIRST_WAIT_MS * 2 ** failures * (0.5 + Math.random());
      await sleep(Math.min(Math.max(backoff, error.waitMs), LONGEST_WAIT_MS), signal);
    }
  }
}

function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const slept = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  return abortable(slept, signal).finally(() => clearTimeout(timer));
}
