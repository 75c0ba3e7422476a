import type { ResourceMapping, Resources } from "../resources/resource-mapping.ts";
import { resources } from "./tag-schemas.generated.ts";

/** Only schema authors need the metaschemas, so they are loaded for these URIs alone. */
const METASCHEMA_URI = /json-schema\.org|yaml-schema|asdf-schema|extension_manifest/;

async function loadMetaschemas(): Promise<Map<string, object>> {
  const { metaschemas } = await import("./metaschemas.ts");
  return new Map(metaschemas().map((schema) => [(schema as { id: string }).id, schema]));
}

const metaschemas: ResourceMapping = {
  keys: async () => (await loadMetaschemas()).keys(),
  get: async (uri) => (METASCHEMA_URI.test(uri) ? (await loadMetaschemas()).get(uri) : undefined),
};

/** The schemas of core's own tags, and the metaschemas. */
export const coreSchemas: Resources = [resources, metaschemas];
