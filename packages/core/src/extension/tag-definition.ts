/** A tag and the schemas that every node with it must satisfy. */
export interface TagDefinition {
  readonly tagUri: string;
  readonly schemaUris?: string | readonly string[];
  readonly title?: string;
  readonly description?: string;
}

/** A TagDefinition as an ExtensionManager gives it. */
export interface ResolvedTagDefinition extends TagDefinition {
  readonly schemaUris: readonly string[];
}

export function resolveTagDefinition(tag: string | TagDefinition): ResolvedTagDefinition {
  if (typeof tag === "string") return { tagUri: tag, schemaUris: [] };
  return { ...tag, schemaUris: [tag.schemaUris ?? []].flat() };
}
