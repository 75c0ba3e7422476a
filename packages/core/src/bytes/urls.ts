import { UsageError } from "../base/errors.ts";

/** A URL as errors show it: without its query or password, which may be secrets. */
export function displayUrl(url: URL): string {
  return redact(url.href);
}

/** The same, for text that may not parse as a URL. */
export function redact(text: string): string {
  return text.replace(/[?#].*$/s, "").replace(/\/\/[^/]*@/, "//");
}

/** A copy of the URL with no user, password or fragment. */
export function bareUrl(url: URL): URL {
  return Object.assign(new URL(url), { username: "", password: "", hash: "" });
}

/** Whether the URL is one that `fetch` serves. */
export function isHttp(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** Whether a value is a URL object, of this realm or another. */
export function isUrl(value: unknown): value is URL {
  return Object.prototype.toString.call(value) === "[object URL]";
}

/** A URL, or the string itself if it is a path. */
export function parseLocation(location: string | URL): URL | string {
  const text = String(location);
  if (typeof location === "string" && !/^(?:https?:|file:|[a-z][a-z\d+.-]+:\/\/)/i.test(text)) return text;
  try {
    return new URL(text);
  } catch {
    throw new UsageError("invalid-url", "this is not a valid URL", { file: redact(text) });
  }
}
