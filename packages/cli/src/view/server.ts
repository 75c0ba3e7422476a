import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { IoError, isAsdfError } from "@asdf-ts/core";
import type { Offer } from "./offer.ts";
import { type Asset, readPage } from "./page.ts";
import type { ServedPlugins } from "./plugins.ts";
import { sendFile } from "./ranges.ts";

const LOOPBACK = "127.0.0.1";

/** The page states its own policy, but a worker heeds only one that comes as a header. */
const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self' data:; " +
    "connect-src *; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

export interface ServerOptions {
  /** The folder of the built page. */
  page: string;
  offer?: Offer;
  plugins?: ServedPlugins;
  /** By default any free one. */
  port?: number;
  /** Hears why a file was not sent, since the page is told only a status. */
  onError?(error: unknown): void;
}

export interface ViewServer {
  /** Where the page shows the file. */
  url: string;
  close(): Promise<void>;
}

/** Serves the page and the offered files to this machine alone. */
export async function startServer({
  page,
  offer,
  plugins,
  port = 0,
  onError,
}: ServerOptions): Promise<ViewServer> {
  const assets = readPage(page);
  if (plugins) addPlugins(assets, plugins);
  const server = createServer((request, response) => {
    respond(request, response, assets, offer).catch((error) => {
      if (Object(error).code !== "ERR_STREAM_PREMATURE_CLOSE") onError?.(error);
      if (response.headersSent) response.destroy();
      else refuse(response, statusOf(error), "The file cannot be sent. The terminal says why.");
    });
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const why = Object(cause).code === "EADDRINUSE" ? "it is in use" : Object(cause).message;
    throw new IoError("cannot-listen", `cannot listen on port ${port}: ${why}; choose another with --port`, {
      cause,
    });
  }
  const close = async (): Promise<void> => {
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
  };
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${homeOf(offer)}`, close };
}

/** The page learns of plugins from its own text, and never from its address, which anyone could make up. */
function addPlugins(assets: Map<string, Asset>, { list, assets: files }: ServedPlugins): void {
  for (const [path, asset] of files) assets.set(path, asset);
  for (const path of ["/", "/index.html"]) {
    const { type, bytes } = assets.get(path) as Asset;
    const html = new TextDecoder()
      .decode(bytes)
      .replace("</head>", `<meta name="plugins" content="${list}"></head>`);
    assets.set(path, { type, bytes: Buffer.from(html) });
  }
}

/** The query is decoded once on its way to the page, so the escapes in the file's path are escaped again. */
function homeOf(offer: Offer | undefined): string {
  return offer ? `/?url=${offer.path.slice(1).replace(/[%&+]/g, encodeURIComponent)}` : "/";
}

async function respond(
  request: IncomingMessage,
  response: ServerResponse,
  assets: Map<string, Asset>,
  offer: Offer | undefined,
): Promise<void> {
  for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
  if (!isForUs(request)) return refuse(response, 403, "This server answers only to its loopback address.");
  if (request.method !== "GET" && request.method !== "HEAD")
    return refuse(response.setHeader("allow", "GET, HEAD"), 405, "This server only gives out files.");
  if (offer && request.url === "/") return void response.writeHead(302, { location: homeOf(offer) }).end();
  const [path] = (request.url ?? "").split("?");
  const asset = assets.get(path);
  if (asset) return void response.writeHead(200, { "content-type": asset.type }).end(asset.bytes);
  const file = await offer?.find(path);
  return file ? sendFile(request, response, file) : refuse(response, 404, "There is no such file here.");
}

/** A web site can point a name of its own at loopback, and would then count as the same origin. */
function isForUs({ headers: { host }, socket: { localPort } }: IncomingMessage): boolean {
  const names = [LOOPBACK, "localhost"];
  const hosts = [...names.map((name) => `${name}:${localPort}`), ...(localPort === 80 ? names : [])];
  return hosts.includes(host?.toLowerCase() ?? "");
}

function statusOf(error: unknown): number {
  if (!isAsdfError(error)) return 500;
  return error.code === "not-found" ? 404 : 403;
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${reason}\n`);
}
