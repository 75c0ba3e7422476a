import type { TreePath } from "../base/path.ts";

/** One of a Standard Schema's complaints. */
export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** A validator with the Standard Schema interface, such as one from Zod, Valibot or ArkType. */
export interface StandardSchema<T = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
  };
}

/** Where an issue is, below the value that was validated. */
export function pathOfIssue({ path = [] }: StandardIssue): TreePath {
  return Array.from(path, (step) => (typeof step === "object" ? step.key : step));
}
