import { isCollection } from "../tree/collections.ts";
import { AjvSkeleton } from "./ajv-skeleton.ts";
import { pythonRegex } from "./python-regex.ts";
import type { SchemaNode } from "./schema-node.ts";
import type { ValidationPass } from "./validation-pass.ts";

/** A function that ajv made from a skeleton. `rootData` is the skeleton's nodes. */
export type Code = (
  this: ValidationPass,
  value: unknown,
  context: { parentData?: object; parentDataProperty?: unknown; rootData: SchemaNode[] },
) => boolean;

/** A package's precompiled code, by the digests of its skeletons. */
export type PrecompiledCode = Readonly<Record<string, (regex: typeof pythonRegex) => Code>>;

/** Part of each digest. It changes when the calls from compiled code to `ValidationPass` do, to retire old code. */
const CODE_VERSION = 2;

/** How to check a tree node against a schema. Without `code`, the schema is interpreted. */
export interface CompiledSchema {
  readonly code: Code | undefined;
  readonly nodes: SchemaNode[];
}

/** Compiled code by skeleton. It holds no schema, so every validator in the process shares it. */
const compiled = new Map<string, Code>();

/** Undefined until it is loaded, and null where `eval` is forbidden. */
let compiler: typeof import("./compiler.ts") | null | undefined;

/** Importing ajv and compiling take about as long as interpreting this many values, so up to then we interpret. */
const VALUES_BEFORE_COMPILING = 100_000;
let valuesInterpreted = 0;

/** Counts a tree's values toward those that this process has interpreted, and says whether they are still few. */
export function isCheaperToInterpret(root: unknown): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (compiler || valuesInterpreted > VALUES_BEFORE_COMPILING) return false;
    if (!isCollection(node)) continue;
    const children = Array.isArray(node)
      ? node
      : node instanceof Map
        ? [...node.values()]
        : Object.values(node);
    valuesInterpreted += children.length;
    for (const child of children) if (typeof child === "object") nodes.add(child);
  }
  return valuesInterpreted <= VALUES_BEFORE_COMPILING;
}

/** The compiled form of a schema, or undefined if `loadCompiler` must come first. */
export function compiledFor(node: SchemaNode): CompiledSchema | undefined {
  const { schema, nodes, compilable } = new AjvSkeleton(node);
  const key = JSON.stringify(schema);
  let code = compiled.get(key);
  if (compilable && !code) {
    const precompiled = node.document.code;
    if (!precompiled && compiler === undefined) return undefined;
    code = precompiled ? precompiled[digest(key)]?.(pythonRegex) : compiler?.compile(schema);
    if (code) compiled.set(key, code);
  }
  return { code, nodes };
}

export async function loadCompiler(): Promise<void> {
  compiler ??= canEvaluate() ? await import("./compiler.ts") : null;
}

function canEvaluate(): boolean {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}

/** A 64-bit name for a skeleton's JSON, so that stale code is never taken for a schema that has changed. */
export function digest(text: string): string {
  let low = 0x811c9dc5;
  let high = text.length ^ (CODE_VERSION << 24);
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x5bd1e995);
  }
  return `${(high >>> 0).toString(36)}_${(low >>> 0).toString(36)}`;
}
