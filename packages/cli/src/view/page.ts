import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { IoError } from "@asdf-ts/core";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** One of the page's own files. */
export interface Asset {
  type: string;
  bytes: Uint8Array;
}

/** The folder of the built page: beside this module in the all-in-one package, and otherwise in the viewer's. */
export function findPage(): string {
  const folders = [fileURLToPath(new URL("./page/", import.meta.url)), viewerPage()];
  const found = folders.find((folder) => folder && existsSync(join(folder, "index.html")));
  if (found) return found;
  const reason = `the viewer's page has not been built; run "npm run build:viewer" in the asdf-ts repository`;
  throw new IoError("page-not-built", reason);
}

function viewerPage(): string | undefined {
  try {
    return join(dirname(createRequire(import.meta.url).resolve("@asdf-ts/viewer/package.json")), "dist/page");
  } catch {
    return undefined;
  }
}

/** Reads the whole page, by the path of each file's URL. After that no request can name a path on disk. */
export function readPage(folder: string): Map<string, Asset> {
  const assets = new Map<string, Asset>();
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (!statSync(path).isFile()) continue;
    const asset = { type: TYPES[extname(name)] ?? "text/plain; charset=utf-8", bytes: readFileSync(path) };
    assets.set(`/${name.replaceAll(sep, "/")}`, asset);
    if (name === "index.html") assets.set("/", asset);
  }
  return assets;
}
