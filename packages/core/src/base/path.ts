/** The keys and list indices that lead from a tree's root to a node. */
export type TreePath = readonly unknown[];

/** Spells a path as JavaScript would: `meta.filters[0]["a b"]`. The empty path is `the root`. */
export function formatPath(path: TreePath): string {
  if (path.length === 0) return "the root";
  return path
    .map((key, index) => {
      if (typeof key !== "string") return `[${String(key)}]`;
      if (!/^[A-Za-z_$][\w$]*$/.test(key)) return `[${JSON.stringify(key)}]`;
      return index === 0 ? key : `.${key}`;
    })
    .join("");
}

/** A path as a linked list, so that a walk pays for an array only when it reports one. */
export type Trail = { readonly parent: Trail; readonly key: unknown } | undefined;

export function pathOf(trail: Trail): TreePath {
  let length = 0;
  for (let step = trail; step; step = step.parent) length++;
  // Of the exact length, since each array of a file keeps its path.
  const path = new Array<unknown>(length);
  for (let step = trail; step; step = step.parent) path[--length] = step.key;
  return path;
}
