/** A schema or manifest: YAML or JSON as text or bytes, or already parsed. */
export type Resource = string | Uint8Array | object;

/** Resources by URI. A `Map` is one. */
export interface ResourceMapping {
  keys(): Iterable<string> | Promise<Iterable<string>>;
  get(uri: string): Resource | undefined | Promise<Resource | undefined>;
}

/** Resources as an extension or the configuration gives them. Of several, the first with a URI wins. */
export type Resources = ResourceMapping | Readonly<Record<string, Resource>> | readonly Resources[];
