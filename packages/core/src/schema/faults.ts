import { AsdfError, describeAt, LimitError, printable } from "../base/errors.ts";
import { formatPath, pathOf, type Trail, type TreePath } from "../base/path.ts";
import type { SchemaNode } from "./schema-node.ts";
import { count, describeNode, either } from "./wording.ts";

/** How many problems a message spells out. */
const MAX_SHOWN = 5;

/** One way in which a tree breaks a schema. */
export interface ValidationProblem {
  readonly path: TreePath;
  /** Counted from 1. Known when the tree came from a file. */
  readonly line?: number;
  /** The cause, without the place. */
  readonly message: string;
  readonly expected: string;
  readonly found: string;
  /** The id of the schema whose rule is broken. Empty if that schema has no id. */
  readonly schema: string;
}

/** A tree does not satisfy its schemas. The error's own `path` and `line` are the first problem's. */
export class ValidationError extends AsdfError {
  override readonly name: string = "ValidationError";
  /** Every problem, up to a thousand. */
  declare readonly problems: readonly ValidationProblem[];

  constructor(problems: readonly ValidationProblem[], options: { file?: string; reading?: boolean } = {}) {
    const [{ path, line, message, schema }, ...others] = problems;
    const hidden = problems.length - MAX_SHOWN;
    const details = [
      others.length === 0 && schema && `The rule is in ${schema}.`,
      ...others.slice(0, MAX_SHOWN - 1).map(({ line, path, message }) => describeAt({ line, path }, message)),
      hidden > 0 && `…and ${count(hidden, "more problem")}, listed in this error's \`problems\`.`,
      options.reading && "To open the file anyway, pass `validate: false`.",
    ].filter((detail) => typeof detail === "string" && detail !== "");
    super("validation-failed", message, { file: options.file, path, line, details: details as string[] });
    // Hidden, or an uncaught error would print them all after the message.
    Object.defineProperty(this, "problems", { value: problems });
  }
}

/** Words the faults, drops those that several schemas report, and finds their lines. */
export async function problemsOf(
  faults: readonly Fault[],
  locate?: (paths: TreePath[]) => Promise<(number | undefined)[]>,
): Promise<ValidationProblem[]> {
  const distinct = new Map<string, ValidationProblem>();
  for (const { trail, schema, found, ...fault } of faults) {
    const path = pathOf(trail);
    const expected = either(fault.expected);
    const message = printable(fault.message ?? `expected ${expected}, found ${found}`);
    const key = `${formatPath(path)} ${message}`;
    if (!distinct.has(key)) distinct.set(key, { path, message, expected, found, schema });
  }
  const problems = [...distinct.values()].slice(0, MAX_FAULTS);
  if (!locate) return problems;
  const lines = await locate(problems.map(({ path }) => path));
  const located = problems.map((problem, index) => ({ ...problem, line: lines[index] }));
  return located.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

/** No more faults than this are gathered, so that a hopeless file fails as quickly as any other. */
export const MAX_FAULTS = 1000;

/** A tree node and where it is. */
export interface Subject {
  readonly value: unknown;
  readonly parent?: object;
  readonly key?: unknown;
  readonly trail: Trail;
  /** The length of the trail. */
  readonly depth: number;
}

/** A way in which a tree node breaks a schema. */
export interface Fault {
  readonly trail: Trail;
  readonly depth: number;
  readonly keyword: string;
  /** The id of the schema that holds the keyword. */
  readonly schema: string;
  /** What would have passed: any one of these. */
  readonly expected: readonly string[];
  readonly found: string;
  /** A validator's own words. */
  readonly message?: string;
}

export function faultAt(
  node: SchemaNode,
  { value, parent, key, trail, depth }: Subject,
  keyword: string,
  expected: string[],
  found: string = describeNode(value, parent, key),
): Fault {
  return { trail, depth, keyword, schema: node.document.id, expected, found };
}

/** A chain of aliases can nest a tree far deeper than its text. */
export function tooDeep(cause?: unknown): LimitError {
  const reason = "the tree is nested too deeply to check against its schemas; `validate: false` skips that";
  return new LimitError("limit-exceeded", reason, { cause });
}

/** Keywords whose failure says that a branch was meant for another kind of node. */
const SELECTORS = new Set(["type", "tag", "enum"]);

/**
 * The faults to report when every branch of an `anyOf` or `oneOf` fails: those of the branch that the
 * author most likely meant, or else one fault that lists what the branches would accept.
 */
export function closestBranch(branches: readonly Fault[][], { depth }: Subject): Fault[] {
  const mismatches = branches.map((faults) => {
    const selectors = faults.filter((fault) => SELECTORS.has(fault.keyword) && fault.depth === depth);
    return selectors.find((fault) => fault.keyword !== "type") ?? selectors[0];
  });
  const near = branches.filter((_, index) => !mismatches[index]);
  if (near.length === 0) return [merge(mismatches as Fault[])];

  const distances = near.map((faults) => faults.reduce((sum, fault) => sum + weight(fault, depth), 0));
  const least = distances.reduce((a, b) => Math.min(a, b));
  const closest = near.filter((_, index) => distances[index] === least);
  const [[first]] = closest;
  const isRival = ([fault, ...others]: Fault[]): boolean =>
    others.length === 0 && !fault.message && fault.found === first.found && isSame(fault.trail, first.trail);
  return closest.length > 1 && closest.every(isRival) ? [merge(closest.flat())] : closest[0];
}

/**
 * Faults count for less the deeper they lie, and for more if a node is of the wrong kind altogether.
 * A wrong constant just inside marks another variant.
 */
function weight({ keyword, expected, depth }: Fault, start: number): number {
  if (keyword === "enum" && expected.length === 1 && depth === start + 1) return 4;
  return (SELECTORS.has(keyword) ? 1.5 : 1) / (1 + Math.max(depth - start, 0));
}

function isSame(a: Trail, b: Trail): boolean {
  return a === b || (a !== undefined && b !== undefined && a.key === b.key && isSame(a.parent, b.parent));
}

function merge(faults: readonly Fault[]): Fault {
  return { ...faults[0], expected: [...new Set(faults.flatMap((fault) => fault.expected))] };
}
