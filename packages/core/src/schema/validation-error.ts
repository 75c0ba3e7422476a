import { AsdfError, describeAt } from "../errors.ts";
import { formatPath, pathOf, type TreePath } from "../tree/path.ts";
import { type Fault, MAX_FAULTS } from "./faults.ts";
import { count, either } from "./wording.ts";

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
  /** The id of the schema that makes the demand. Empty for a schema that has none. */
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
    const lines = [
      message,
      others.length === 0 && schema && `The rule is in ${schema}.`,
      ...others.slice(0, MAX_SHOWN - 1).map(({ line, path, message }) => describeAt({ line, path }, message)),
      hidden > 0 && `…and ${count(hidden, "more problem")}, listed in this error's \`problems\`.`,
      options.reading && "To open the file anyway, pass `validate: false`.",
    ];
    super("validation-failed", lines.filter(Boolean).join("\n  "), { file: options.file, path, line });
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
    const message = fault.message ?? `expected ${expected}, found ${found}`;
    const key = `${formatPath(path)} ${message}`;
    if (!distinct.has(key)) distinct.set(key, { path, message, expected, found, schema });
  }
  const problems = [...distinct.values()].slice(0, MAX_FAULTS);
  if (!locate) return problems;
  const lines = await locate(problems.map(({ path }) => path));
  const located = problems.map((problem, index) => ({ ...problem, line: lines[index] }));
  return located.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
