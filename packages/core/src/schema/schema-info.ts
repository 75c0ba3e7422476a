import type { TreePath } from "../base/path.ts";
import { getChild, hasChild, isCollection, keysOf } from "../tree/collections.ts";
import { getTag } from "../tree/tags.ts";
import { copyNode } from "./defaults.ts";
import type { SchemaLibrary } from "./schema-library.ts";
import type { SchemaLink, SchemaNode } from "./schema-node.ts";

/** What a node's schema says under one keyword. */
export interface SchemaInfo {
  readonly path: TreePath;
  /** The keyword's value in the schema. */
  readonly info: unknown;
  /** The node. */
  readonly value: unknown;
}

/** Lists the nodes whose schema has a keyword, nearest the root first. `AsdfFile.schemaInfo` states the rules. */
export async function collectSchemaInfo(
  tree: unknown,
  keyword: string,
  library: SchemaLibrary,
): Promise<SchemaInfo[]> {
  const expanded = new Map<SchemaNode, SchemaNode[]>();
  const target = async (link: SchemaLink | undefined): Promise<SchemaNode[]> => {
    const node = link && (await library.loadDocument(link)) && library.resolve(link);
    return node ? [node] : [];
  };
  /** A schema, and all that its references and combiners bring in. */
  const withBranches = async (start: SchemaNode | undefined): Promise<SchemaNode[]> => {
    if (!start || expanded.has(start)) return expanded.get(start as SchemaNode) ?? [];
    const nodes = new Set([start]);
    for (const node of nodes) {
      for (const branch of [...(await target(node.reference)), ...node.allOf, ...node.anyOf, ...node.oneOf])
        nodes.add(branch);
    }
    expanded.set(start, [...nodes]);
    return [...nodes];
  };
  const sole = <T>(candidates: T[]): T | undefined => (candidates.length === 1 ? candidates[0] : undefined);
  const stating = (nodes: SchemaNode[]): SchemaNode | undefined =>
    sole(nodes.filter(({ schema }) => hasChild(schema, keyword)));

  const found: SchemaInfo[] = [];
  const entered = new Set<unknown>();
  const queue = [{ value: tree, path: [] as unknown[], inherited: [] as SchemaNode[] }];
  for (const { value, path, inherited } of queue) {
    const [link] = isCollection(value) && path.length > 0 ? library.referencesFor(getTag(value) ?? "") : [];
    const own = await withBranches((await target(link))[0]);
    const source = stating(own) ?? stating(inherited);
    if (source) found.push({ path, info: copyNode(source.schema[keyword]), value });
    if (!isCollection(value) || entered.has(value)) continue;
    entered.add(value);
    const schemas = own.length > 0 ? own : inherited;
    for (const key of keysOf(value)) {
      const described = schemas.flatMap(({ properties }) =>
        properties.flatMap(([name, node]) => (name === key ? [node] : [])),
      );
      queue.push({
        value: getChild(value, key),
        path: [...path, key],
        inherited: await withBranches(sole(described)),
      });
    }
  }
  return found;
}
