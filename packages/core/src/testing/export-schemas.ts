import { ExtensionError } from "../base/errors.ts";
import { getConfig } from "../config/config.ts";
import { providersOf } from "../config/known-extensions.ts";
import { loadPlugin } from "../config/load-plugins.ts";
import type { Plugin } from "../config/plugin.ts";
import { manifestOf } from "../resources/manifest.ts";
import { parseResource, ResourceManager } from "../resources/resource-manager.ts";
import { splitTagVersion } from "../standard/uris.ts";
import type { PlainMap } from "../tree/collections.ts";
import { documentOf } from "../tree/walk.ts";
import { emitYaml } from "../yaml/emit.ts";

/** A schema or manifest, as a file for other languages. */
export interface SchemaFile {
  /** Its `id`. */
  readonly uri: string;
  /** A relative path, such as "schemas/well-1.0.0.yaml" or "manifests/wells-1.0.0.yaml". */
  readonly path: string;
  /** YAML 1.1. */
  readonly text: string;
  /** For a manifest, the URI of its extension. */
  readonly extensionUri?: string;
}

/**
 * A plugin's schemas, and a manifest for each of its extensions that has tags, as YAML files with their ids.
 * The command `asdf-ts export-schemas` writes these.
 */
export async function exportSchemas(plugin: Plugin): Promise<SchemaFile[]> {
  const extensions = await loadPlugin(plugin, { config: getConfig(), plugin: undefined });
  const resources = new ResourceManager(providersOf(extensions));
  const documents = new Map<string, PlainMap>();
  for (const uri of await resources.keys()) {
    const { $schema, id: _id, ...rest } = await parseResource((await resources.get(uri)) ?? "", uri);
    documents.set(uri, { ...($schema !== undefined && { $schema }), id: uri, ...rest });
  }
  for (const { delegate, extensionUri, tags } of extensions) {
    const hasManifest = [...documents.values()].some((one) => one.extension_uri === extensionUri);
    const uri = manifestUriOf(extensionUri);
    if (tags.length > 0 && !hasManifest) documents.set(uri, manifestOf(delegate, uri));
  }
  const files = new Map<string, SchemaFile>();
  for (const [uri, document] of documents) {
    const extensionUri = typeof document.extension_uri === "string" ? document.extension_uri : undefined;
    const folder = extensionUri ? "manifests" : "schemas";
    const names = [uri.replace(/^.*\/(schemas|manifests)\//, ""), uri].map(
      (name) => `${folder}/${fileName(name)}.yaml`,
    );
    const path = names.find((name) => !files.has(name));
    if (!path)
      throw new ExtensionError("bad-resources", `${uri} and another schema would have the same file name`);
    files.set(path, { uri, path, extensionUri, text: emitYaml(documentOf(document), { tagHandles: {} }) });
  }
  return [...files.values()];
}

function manifestUriOf(extensionUri: string): string {
  if (extensionUri.includes("/extensions/")) return extensionUri.replace("/extensions/", "/manifests/");
  const [name, version] = splitTagVersion(extensionUri);
  return `${name}-manifest${version ? `-${version}` : ""}`;
}

/** The parts of a URI as folders. No part is empty or starts with a dot, so the file stays below its folder. */
function fileName(uri: string): string {
  const parts = uri.replace(/^[a-z]+:/i, "").split(/[/:]+/);
  return parts.flatMap((part) => part.replace(/[^\w.-]|^\./g, "_") || []).join("/");
}
