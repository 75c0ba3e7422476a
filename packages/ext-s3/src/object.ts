import { IoError, isAsdfError, type StoreContext, UsageError } from "@asdf-ts/core";
import { AwsV4Signer } from "aws4fetch";
import { currentCredentials } from "./credentials.ts";
import type { S3Credentials } from "./options.ts";
import { isRegion, type Settings, settingsFrom } from "./settings.ts";

/** One request about an object. */
export interface Request {
  method?: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  body?: Uint8Array | string;
  signal?: AbortSignal | null;
}

/** The region that each bucket has said that it is in, by endpoint and name. */
const regions = new Map<string, string>();
/** The signer derives a key for each day and region, and keeps it here. */
const signingKeys = new WeakMap<S3Credentials, Map<string, ArrayBuffer>>();

const DEFAULT_RETRIES = 3;
const EXPIRED = ["ExpiredToken", "TokenRefreshRequired"];
const TRANSIENT = ["RequestTimeout", "SlowDown", "InternalError", "ServiceUnavailable"];

/** Sends signed requests about the object that an `s3:` URL names. */
export class S3Object {
  readonly #bucket: string;
  /** The key, as a URL's path spells it. */
  readonly #path: string;
  readonly #versionId: string | null;
  readonly #settings: Settings;
  readonly #ctx: StoreContext;

  constructor(url: URL, ctx: StoreContext) {
    const key = decodeKey(url.pathname.slice(1));
    if (!/^[\w][\w.-]*$/.test(url.host) || key === "") throw badUrl("it must be s3://BUCKET/KEY");
    if (url.href.includes("#") || (url.href.includes("?") && !/^\?versionId=[^&]+$/.test(url.search))) {
      throw badUrl("a # or ? in a key must be spelt %23 or %3F, and the only query is ?versionId=");
    }
    this.#bucket = url.host;
    this.#path = key.split("/").map(encodeSegment).join("/");
    this.#versionId = url.searchParams.get("versionId");
    this.#settings = settingsFrom(ctx.options);
    this.#ctx = ctx;
  }

  get isVersion(): boolean {
    return this.#versionId !== null;
  }

  get #regionKey(): string {
    return `${this.#settings.endpoint ?? ""} ${this.#bucket}`;
  }

  get #region(): string {
    return regions.get(this.#regionKey) ?? this.#settings.region;
  }

  /** Its HTTP address. A bucket's name is in the path unless it fits AWS's certificate for host names. */
  address(query: Record<string, string> = {}, region: string = this.#region): URL {
    const host = `s3.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}`;
    const { endpoint } = this.#settings;
    const isInHost = !endpoint && /^[a-z\d][a-z\d-]{1,61}[a-z\d]$/.test(this.#bucket);
    const root = endpoint ? endpoint.origin + endpoint.pathname.replace(/\/$/, "") : `https://${host}`;
    const pairs = Object.entries({ ...query, ...(this.#versionId && { versionId: this.#versionId }) });
    const search = pairs.map(([name, value]) => `${name}=${encodeSegment(value)}`).join("&");
    const bucket = isInHost ? `https://${this.#bucket}.${host}` : `${root}/${this.#bucket}`;
    return new URL(`${bucket}/${this.#path}${search && `?${search}`}`);
  }

  /**
   * Gives a success, a 416, or a failure that is worth trying again, and throws for any other answer. It follows
   * the bucket to its region, and renews expired credentials, once each.
   */
  async send(request: Request): Promise<Response> {
    const given = this.#settings.credentials;
    let [hasMoved, refused]: [boolean, S3Credentials | undefined] = [false, undefined];
    for (;;) {
      const credentials: S3Credentials | undefined = given && (await currentCredentials(given, refused));
      const region = this.#region;
      const response = await this.#sendOnce(request, region, credentials);
      if (response.ok || response.status === 416 || isBusy(response.status)) return response;
      const text = await response.text();
      const code = elementOf(text, "Code") ?? "";
      const home = response.headers.get("x-amz-bucket-region") ?? elementOf(text, "Region");
      if (home && home !== region && isRegion(home) && !hasMoved) {
        regions.set(this.#regionKey, home);
        hasMoved = true;
      } else if (EXPIRED.includes(code) && typeof given === "function" && !refused) refused = credentials;
      else if (TRANSIENT.includes(code)) return new Response(text, { status: 503 });
      else throw this.#failure(response.status, code);
    }
  }

  /** Like `send`, with retries, for a request whose answer is short. S3 may report a failure in the body of a 200. */
  async exchange(request: Request): Promise<{ text: string; headers: Headers }> {
    const { retries = DEFAULT_RETRIES } = this.#ctx;
    for (let failures = 0; ; failures++) {
      let failure: IoError;
      try {
        const response = await this.send(request);
        const text = await response.text();
        const code = /<Error[\s>]/.test(text) ? (elementOf(text, "Code") ?? "Error") : undefined;
        if (response.ok && !code) return { text, headers: response.headers };
        failure = this.#failure(response.status, code ?? "");
        if (!isBusy(response.status) && !TRANSIENT.includes(code ?? "")) throw failure;
      } catch (error) {
        request.signal?.throwIfAborted();
        if (isAsdfError(error)) throw error;
        const cause = (error as { cause?: { code?: string } }).cause?.code;
        failure = new IoError("network-error", `the request to S3 failed${cause ? ` (${cause})` : ""}`);
      }
      if (!(failures < retries)) throw failure;
      await new Promise((resolve) =>
        setTimeout(resolve, 100 * 2 ** Math.min(failures, 6) * (0.5 + Math.random())),
      );
    }
  }

  async #sendOnce(
    request: Request,
    region: string,
    credentials: S3Credentials | undefined,
  ): Promise<Response> {
    const { method = "GET", query, body, signal } = request;
    signal?.throwIfAborted();
    const url = this.address(query, region).href;
    let headers = request.headers ?? {};
    if (credentials) {
      const cache = signingKeys.get(credentials) ?? new Map<string, ArrayBuffer>();
      signingKeys.set(credentials, cache);
      const { accessKeyId, secretAccessKey, sessionToken } = credentials;
      const keys = { accessKeyId, secretAccessKey, sessionToken };
      const signed = await new AwsV4Signer({
        ...keys,
        method,
        url,
        headers,
        service: "s3",
        region,
        cache,
      }).sign();
      headers = Object.fromEntries(signed.headers as unknown as Iterable<[string, string]>);
    }
    // A redirect would take the signature and the token to another host.
    const init = {
      method,
      headers,
      body: body as BodyInit,
      signal,
      redirect: "manual",
      cache: "no-store",
    } as const;
    return (this.#ctx.fetch ?? fetch)(url, init);
  }

  /** Only S3's code is quoted: its messages may hold the key's id, and what was signed. */
  #failure(status: number, code: string): IoError {
    const answer = `S3 answered ${[status || "with a redirect", /^\w{1,60}$/.test(code) && code].filter(Boolean).join(" ")}`;
    if (code === "NoSuchBucket")
      return new IoError("not-found", `there is no bucket "${this.#bucket}" (${answer})`);
    if (code === "NoSuchUpload")
      return new IoError("http-error", `the upload was cancelled on the server (${answer})`);
    if (status === 404) return new IoError("not-found", `there is no such key (${answer})`);
    if (status === 412 || code === "PreconditionFailed" || code === "ConditionalRequestConflict")
      return changed();
    if (status === 401 || status === 403 || EXPIRED.includes(code) || code === "InvalidToken") {
      const who = this.#settings.credentials
        ? "these credentials"
        : "an anonymous request; no credentials were used";
      return new IoError("permission-denied", `access is denied to ${who} (${answer})`);
    }
    const isRedirect = status === 0 || (status >= 300 && status < 400);
    return new IoError("http-error", isRedirect ? `${answer}; name the bucket's region or endpoint` : answer);
  }
}

export function changed(): IoError {
  return new IoError("file-changed", "the object has changed since it was looked at; open it again");
}

function isBusy(status: number): boolean {
  return (status >= 500 && status !== 501) || status === 408 || status === 429;
}

/** The text of the first element of this name in one of S3's small XML documents. */
export function elementOf(xml: string, name: string): string | undefined {
  const entities: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
  return new RegExp(`<${name}>([^<]*)</${name}>`)
    .exec(xml)?.[1]
    .replace(/&(?:#(\d+)|(\w+));/g, (all, code, word) =>
      code ? String.fromCharCode(code) : (entities[word] ?? all),
    );
}

/** A % that starts no escape stands for itself, as it does in the name of a file that another names. */
function decodeKey(path: string): string {
  return path.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** S3 takes a bare + for a space, so all but the unreserved characters are escaped. */
function encodeSegment(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function badUrl(reason: string): UsageError {
  return new UsageError("invalid-url", `this is not the URL of an S3 object: ${reason}`);
}
