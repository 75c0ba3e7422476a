import { platform } from "#platform";
import { isAsdfError, UsageError } from "../base/errors.ts";
import type { Extension, ResourceMapping } from "../extension/extension.ts";
import type { SchemaFile } from "../extension/installed-package.ts";
import { splitTagVersion } from "../standard/uris.ts";
import { compareVersions } from "../standard/versions.ts";
import { decodeText } from "../yaml/decode.ts";
import { manifestExtension } from "./manifest.ts";
import { parseResource } from "./resource-manager.ts";

/** A top-level `id` on one line, as nearly every schema has it. */
const PLAIN_ID = /^id:[ \t]+(["']?)([a-z][^\s"'\\]*)\1(?:[ \t]+#.*)?[ \t]*$/im;

/** A schema or manifest in a folder. */
export interface IndexedFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** False if it cannot be a manifest. */
  readonly mayBeManifest: boolean;
}

/** Options of {@link directoryMapping}. */
export interface DirectoryOptions {
  /**
   * Names each file by its path in place of its `id`, which it then need not have: with the prefix
   * "asdf://example.org/schemas", `shapes/point-1.0.0.yaml` is `asdf://example.org/schemas/shapes/point-1.0.0`.
   */
  uriPrefix?: string;
}

/** In a bundle, a folder's URL has under this key a function that imports the texts of its files, by path. */
const EMBEDDED = Symbol.for("asdf-ts.folder");

async function filesIn(folder: string | URL): Promise<SchemaFile[]> {
  const texts: Record<string, string> | undefined = (await Object(folder)[EMBEDDED]?.())?.default;
  if (!texts) return platform.readSchemaFiles(folder);
  return Object.entries(texts).map(([name, text]) => ({
    path: name,
    name,
    bytes: new TextEncoder().encode(text),
  }));
}

/**
 * The YAML and JSON files below a folder, each under its `id`. The folder is read on first use, and a file
 * is parsed only when it is needed. Of files with the same `id`, one that is named after it wins, and
 * otherwise the first by path.
 */
export function directoryMapping(folder: string | URL, options: DirectoryOptions = {}): ResourceMapping {
  // Python takes the prefix itself here. `list.map(directoryMapping)` passes an index.
  const uriPrefix = typeof options === "string" ? options : options.uriPrefix;
  let index: Promise<Map<string, IndexedFile>> | undefined;
  return mappingOver(() => {
    index ??= indexFolder(folder, uriPrefix).catch((error) => {
      index = undefined;
      throw error;
    });
    return index;
  });
}

function mappingOver(getIndex: () => Promise<Map<string, IndexedFile>>): ResourceMapping {
  return {
    keys: async () => (await getIndex()).keys(),
    async get(uri) {
      const file = (await getIndex()).get(uri);
      return file && decodeText(file.bytes, { file: file.path });
    },
  };
}

async function indexFolder(folder: string | URL, uriPrefix?: string): Promise<Map<string, IndexedFile>> {
  const index = new Map<string, IndexedFile>();
  for (const { path, name, bytes } of await filesIn(folder)) {
    const { id: own, ...file } = await survey(path, bytes);
    const id =
      uriPrefix === undefined ? own : `${uriPrefix.replace(/\/$/, "")}/${name.replace(/\.\w+$/, "")}`;
    if (id === undefined) continue;
    const rival = index.get(id);
    if (!rival || (isNamedAfter(file, id) && !isNamedAfter(rival, id))) index.set(id, file);
  }
  return index;
}

async function survey(path: string, bytes: Uint8Array): Promise<IndexedFile & { id: string | undefined }> {
  // Decoded loosely: a file in a wrong encoding should fail when it is used, and not go missing.
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  const id = PLAIN_ID.exec(text)?.[2] ?? (await parsedId(text, path));
  return { path, bytes, id: id?.replace(/#$/, ""), mayBeManifest: text.includes("extension_uri") };
}

async function parsedId(text: string, path: string): Promise<string | undefined> {
  if (!/\bid["']?\s*:/.test(text)) return undefined;
  try {
    const { id } = await parseResource(text, path);
    return typeof id === "string" ? id.trim() : undefined;
  } catch (error) {
    // Folders hold other files too, and those need not be maps or even well-formed.
    if (isAsdfError(error)) return undefined;
    throw error;
  }
}

function isNamedAfter({ path }: IndexedFile, id: string): boolean {
  return path.replace(/^.*[\\/]|\.\w+$/g, "") === id.slice(id.lastIndexOf("/") + 1);
}

/**
 * Extensions that validate the tags of a folder of schemas and manifests, and convert nothing: one that
 * holds the folder's resources, then one for each manifest, newest first.
 */
export async function schemaFolderExtensions(folder: string | URL): Promise<Extension[]> {
  const index = await indexFolder(folder);
  if (index.size === 0) {
    throw new UsageError(
      "no-schemas",
      "the folder holds no YAML or JSON file with an `id`, or no Python package that declares asdf.resource_mappings",
      {
        file: `${folder}`,
      },
    );
  }
  const manifests: Extension[] = [];
  for (const { path, bytes, mayBeManifest } of index.values()) {
    const manifest = mayBeManifest ? await parseResource(bytes, path) : {};
    if ("extension_uri" in manifest)
      manifests.push(manifestExtension(manifest, path, { readsAnyStandard: true }));
  }
  const extensionUri = `asdf://asdf-ts/extensions/schema-folder/${encodeURIComponent(String(folder))}`;
  return [{ extensionUri, resources: mappingOver(async () => index) }, ...manifests.sort(newestFirst)];
}

function newestFirst(a: Extension, b: Extension): number {
  const [nameA, versionA = "0"] = splitTagVersion(a.extensionUri);
  const [nameB, versionB = "0"] = splitTagVersion(b.extensionUri);
  return nameA === nameB ? compareVersions(versionB, versionA) : nameA < nameB ? -1 : 1;
}
